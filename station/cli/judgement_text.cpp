#include "station/cli/judgement_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

namespace lcdqc {
namespace {

std::string finding_line(const Finding& finding) {
    const auto item = finding.item > 0 ? fmt::format("item {}, ", finding.item) : "";
    const auto place =
        finding.place ? fmt::format(" at {:.1f}, {:.1f} mm", finding.place->x_mm, finding.place->y_mm) : "";
    return fmt::format("  {:<8}{}{}{}: {} ({}: {}){}\n", finding.rejects ? name_of(finding.level) : "allowed", item,
                       name_of(finding.kind), place, finding.detail, finding.measure.quantity,
                       limit_text(finding.measure), finding.marginal ? "; marginal, so confirm it by eye" : "");
}

}  // namespace

std::string judgement_text(const Judgement& judgement, bool simulated) {
    std::string text(name_of(judgement.verdict));
    std::ranges::transform(text, text.begin(), [](unsigned char letter) { return std::toupper(letter); });
    text += simulated ? " (simulated)" : "";
    text += judgement.retake_reason.empty() ? "\n" : ": " + judgement.retake_reason + "\n";
    for (const auto& finding : judgement.findings) {
        text += finding_line(finding);
    }
    if (const auto& tried = judgement.dots_tried) {
        text += fmt::format("Dots seen both on and off: {} of {} ({} on, {} off)\n", tried->both_ways, tried->dots,
                            tried->on, tried->off);
    }
    std::map<std::string, std::vector<int>> by_reason;
    for (const auto& [item, reason] : judgement.not_judged) {
        by_reason[reason].push_back(item);
    }
    for (const auto& [reason, items] : by_reason) {
        if (items.front() == 0) {
            text += fmt::format("Not judged: {}\n", reason);
            continue;
        }
        text +=
            fmt::format("Not judged: item{} {} ({})\n", items.size() > 1 ? "s" : "", fmt::join(items, ", "), reason);
    }
    for (const auto& note : judgement.notes) {
        text += fmt::format("Note: {}\n", note);
    }
    return text;
}

Exit exit_for(Verdict verdict) {
    switch (verdict) {
        case Verdict::pass: return Exit::done;
        case Verdict::retake: return Exit::no_verdict;
        default: return Exit::no;
    }
}

}  // namespace lcdqc
