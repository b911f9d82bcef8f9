#include "reports/document.hpp"

#include <fmt/format.h>

#include <cmath>

namespace lcdqc::reports {

Cell decimal(double number, int places, Tone tone) {
    Cell cell(fmt::format("{:.{}f}", number, places), tone);
    const double scale = std::pow(10, places);
    cell.number = std::round(number * scale) / scale;
    return cell;
}

std::string simulated_notice(Language language) {
    return Say{language}("SIMULATED: no real module was inspected", "模擬資料 SIMULATED：未檢驗任何實體模組");
}

std::vector<std::pair<std::string, Table>> tables_of(const Document& document) {
    const auto& letterhead = document.letterhead;
    const Say say{letterhead.language};
    Table summary{{{document.title}, {document.subject}}};
    const auto add = [&](const std::string& label, const Cell& value) {
        if (!value.text.empty()) {
            summary.rows.push_back({label, value});
        }
    };
    add(say("Plant", "工廠"), letterhead.plant);
    add(say("Verdict", "判定"), document.verdict);
    add(say("Reason", "理由"), document.reason);
    std::vector<std::pair<std::string, Table>> tables;
    for (const auto& [title, body, footnote, medium] : document.sections) {
        if (medium == Medium::paper) {
            continue;
        }
        if (const auto* facts = std::get_if<Facts>(&body)) {
            for (const auto& [label, value] : facts->pairs) {
                add(label, value);
            }
        } else if (const auto* notes = std::get_if<Notes>(&body)) {
            for (const auto& line : notes->lines) {
                add(title, line);
            }
        } else if (const auto* table = std::get_if<Table>(&body)) {
            tables.emplace_back(title, *table);
            add(title, footnote);
        }
    }
    add(say("Printed", "列印時間"), letterhead.printed);
    add(say("Head hash of the log", "紀錄鏈雜湊值"), letterhead.head_hash);
    tables.emplace(tables.begin(), say("Summary", "摘要"), std::move(summary));
    return tables;
}

}  // namespace lcdqc::reports
