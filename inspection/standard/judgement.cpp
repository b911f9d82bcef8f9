#include "inspection/standard/judgement.hpp"

#include <fmt/format.h>

namespace lcdqc {
namespace {

std::string with_unit(double number, const std::string& unit) {
    const auto digits = number >= 1000 ? fmt::format("{:.0f}", number) : fmt::format("{:.3g}", number);
    return unit.empty() ? digits : digits + " " + unit;
}

}  // namespace

Judgement retake(std::string reason) {
    return {.verdict = Verdict::retake, .retake_reason = std::move(reason)};
}

Finding charge(const Standard& standard, Kind kind, Measure measure, std::string detail) {
    const Item* item = standard.item_for(kind);
    return {.kind = kind,
            .item = item != nullptr ? item->number : 0,
            .level = item != nullptr ? item->level : Level::major,
            .measure = std::move(measure),
            .detail = std::move(detail)};
}

Verdict verdict_of(const std::vector<Finding>& findings) {
    auto verdict = Verdict::pass;
    for (const auto& finding : findings) {
        if (finding.rejects && verdict != Verdict::major) {
            verdict = finding.level == Level::major ? Verdict::major : Verdict::minor;
        }
    }
    return verdict;
}

std::string value_text(const Measure& measure) {
    return with_unit(measure.value, measure.unit);
}

std::string limit_text(const Measure& measure) {
    return (measure.bound == Bound::at_most ? "at most " : "at least ") + with_unit(measure.limit, measure.unit);
}

}  // namespace lcdqc
