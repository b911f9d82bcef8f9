#include "station/cli/lot_text.hpp"

#include <fmt/format.h>

#include "inspection/lots/stock.hpp"
#include "reports/content/wording.hpp"

namespace lcdqc {
namespace {

using namespace lots;

std::size_t columns_of(const std::string& text) {
    std::size_t columns = 0;
    for (const char32_t point : code_points(text)) {
        columns += point >= U'\u2E80' ? 2 : 1;
    }
    return columns;
}

std::string severities(const Opening& terms) {
    if (terms.mode != Mode::sampling) {
        return std::string(name_of(terms.mode));
    }
    return terms.major.severity == terms.minor.severity
               ? std::string(name_of(terms.major.severity))
               : fmt::format("major {}, minor {}", name_of(terms.major.severity), name_of(terms.minor.severity));
}

std::string station_text(const Lot& lot) {
    const auto& where = lot.whereabouts();
    return where.station +
           (where.namesakes.empty() ? "" : fmt::format(", as {}: another lot has the same name", lot.id()));
}

}  // namespace

std::string table_text(const reports::Table& table) {
    std::vector<std::vector<reports::Cell>> rows(1);
    for (const auto& column : table.columns) {
        rows.front().emplace_back(column.title);
    }
    rows.insert(rows.end(), table.rows.begin(), table.rows.end());
    std::vector<std::size_t> widths(table.columns.size());
    for (const auto& row : rows) {
        for (std::size_t at = 0; at < row.size(); ++at) {
            widths.at(at) = std::max(widths.at(at), columns_of(row[at].text));
        }
    }
    std::string text;
    for (const auto& row : rows) {
        for (std::size_t at = 0; at < row.size(); ++at) {
            text += row[at].text + std::string(widths[at] + 2 - columns_of(row[at].text), ' ');
        }
        text.erase(text.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

std::string lot_line(const Lot& lot) {
    return fmt::format("Lot {}, {}: {}\n", lot.name(), name_of(lot.state()),
                       reports::reason_for({}, lot, tally_of(lot)));
}

std::string lot_text(const Lot& lot) {
    const auto& terms = lot.terms();
    const auto labelled = [](const char* label, const std::string& value) {
        return value.empty() ? "" : label + value;
    };
    auto text = lot_line(lot) + fmt::format("{} of {}{}{}, dated {}{}\n", terms.size, terms.module,
                                            labelled(" from ", terms.supplier), labelled(", order ", terms.order),
                                            terms.date, labelled(", resubmitting ", terms.resubmits));
    if (!lot.whereabouts().station.empty()) {
        text += "Held by " + station_text(lot) + "\n";
    }
    if (terms.mode == Mode::sampling) {
        const auto tally = tally_of(lot);
        reports::Table table{{{"Class"}, {"AQL"}, {"n"}, {"Ac"}, {"Re"}, {"Found"}, {"Severity"}}};
        for (const auto level : {Level::major, Level::minor}) {
            const auto& [aql, severity, grounds, plan] = terms.of(level);
            table.rows.push_back({std::string(name_of(level)), sampling::aql_text(aql), plan.n, plan.ac, plan.re,
                                  tally.of(level).found,
                                  fmt::format("{}: {}", name_of(severity), reports::grounds_text({}, grounds))});
        }
        text += table_text(table);
    }
    if (may_ship(lot.state()) || lot.last<Shipment>()) {
        const Units units(lot);
        const Stock stock(lot, units);
        text += fmt::format("{} shipped, {} withheld, {} left\n", stock.shipped(), stock.withheld(), stock.left());
    }
    return text;
}

std::string lots_text(const std::vector<Lot>& lots) {
    reports::Table table{
        {{"Lot"}, {"Date"}, {"Module"}, {"Supplier"}, {"Size"}, {"Inspected"}, {"Failed"}, {"State"}, {"Inspection"}}};
    const bool in_plant = !lots.empty() && !lots.front().whereabouts().station.empty();
    if (in_plant) {
        table.columns.push_back({"Station"});
    }
    for (const auto& lot : lots) {
        const auto& terms = lot.terms();
        const auto tally = tally_of(lot);
        table.rows.push_back({terms.lot, terms.date, terms.module, terms.supplier, terms.size, tally.inspected,
                              tally.failed, std::string(name_of(lot.state())), severities(terms)});
        if (in_plant) {
            table.rows.back().emplace_back(station_text(lot));
        }
    }
    return lots.empty() ? "No lots\n" : table_text(table);
}

}  // namespace lcdqc
