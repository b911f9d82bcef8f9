#include <set>
#include <sstream>

#include "inspection/sampling/spelling.hpp"
#include "reports/sheets/lot_sheets.hpp"
#include "reports/sheets/reference_sheet.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/fuzz/workbook.hpp"

namespace lcdqc::fuzz {
namespace {

using Seeds = std::vector<std::string>;

const std::string rows = R"(<row r="3"><c r="A3" s="1"><v>7</v></c><c t="b"><v>1</v></c></row>)"
                         R"(<row><c s="2"><v>46085.5</v></c><c t="inlineStr"><is><t>ok</t></is></c></row>)";

void results(const std::string& input) {
    std::set<std::string> serials;
    for (const auto& row : reports::read_results({"sheet", input})) {
        ensure(!row.serial.empty() && serials.insert(key_of(row.serial)).second, "each row has its own serial");
        ensure(tidy(row.serial) == row.serial && tidy(row.note) == row.note, "what is stored is tidy UTF-8");
    }
    ensure(!serials.empty(), "an empty sheet is refused");
}

Seeds results_seeds() {
    return {"serial,result,item,note\r\n007,pass,,\r\n=\"8\",NG,\"1, 3\",\"5\"\" long\"\r\n",
            "\xEF\xBB\xBF批號 7;;\n序號;結果;項目\n'1;不合格;８\n2;合格;-\n",
            "serial\tresult\tnote\n1\tok\t\xA8\xED\xB6\xCB\n", zipped(workbook_parts(rows), true)};
}

void past_lots(const std::string& input) {
    for (const auto& lot : reports::read_past_lots({"sheet", input})) {
        ensure(lot.size >= 0 && lots::parse_date(lot.date, "the date") == lot.date, "counts and dates are plain");
    }
}

Seeds past_lots_seeds() {
    return {
        "lot,module,supplier,date,size,result,inspected,major,minor\nL-1,M,Acme,2026-03-04,\"1,200\",pass,80,0,1\n"
        "L-2,M,,2026年3月14日,480.0,fail,-,n/a,\nL-3,M,,14.03.2026 12:30,1 200,ok,,,\n"};
}

void serials(const std::string& input) {
    std::set<std::string> keys;
    for (const auto& serial : reports::read_serials({"sheet", input})) {
        ensure(!serial.empty() && keys.insert(key_of(serial)).second, "no serial is empty or repeated");
    }
}

void references(const std::string& input) {
    for (const auto& [row, unit] : reports::read_references({"sheet", input})) {
        ensure(unit.item == 0 || (unit.item > 0 && !unit.good), "only a bad unit names an item");
        for (const auto& [quantity, value] : unit.known) {
            ensure(value > 0 && value <= 1000, "a known value is a plain number");
        }
    }
}

Seeds references_seeds() {
    return {
        "serial;result;item;spot (mm);line length;line width;contrast;uniformity %\n"
        "R1;OK;;0,21 mm;-;;4.5;88 %\nR2;NG;#3;;3,5;0.04;;\n"};
}

/// The parts' XML, each ended by a form feed. A change to the ZIP file itself would only break a checksum.
void workbook_xml(const std::string& input) {
    auto parts = workbook_parts("");
    std::istringstream texts(input);
    for (auto& [name, text] : parts) {
        std::getline(texts, text, '\f');
    }
    results(zipped(parts, false));
}

Seeds workbook_xml_seeds() {
    std::string seed;
    for (const auto& [name, text] : workbook_parts(rows)) {
        seed += text + '\f';
    }
    return {seed};
}

}  // namespace

std::vector<Target> sheet_targets() {
    return {{"results", results, results_seeds, 2000},
            {"past-lots", past_lots, past_lots_seeds},
            {"serials", serials,
             [] {
                 return Seeds{"serial\n007\n=\"8\"\n", "Box,SN\r\n1,A-1\r\n1,A-2\r\n"};
             }},
            {"references", references, references_seeds},
            {"workbook-xml", workbook_xml, workbook_xml_seeds}};
}

}  // namespace lcdqc::fuzz
