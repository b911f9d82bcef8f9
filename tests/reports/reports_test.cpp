#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <opencv2/core.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "reports/sheets/grid.hpp"
#include "reports/sheets/xml_package.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/documents.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;

namespace {

const std::string supplier = "=1+1 <b>&";

/// A rejected lot, released and partly shipped.
void tell_story(Floor& floor) {
    floor.promote();
    floor.open("L-1", 480, supplier);
    floor.record("L-1", 1, 80, {{5, a_minor}});
    override_verdict(floor.session, {.lot = "L-1", .serial = "U9", .item = "1", .reason = "seen on a second look"});
    close_lot(floor.session, "L-1");
    record_room(floor.session, "L-1", {.temperature_c = 26.5, .humidity_percent = 50, .appearance_lux = 380});
    rule_on_lot(floor.session, "L-1", lots::Act::release, "line is down");
    floor.ship("L-1", 100);
}

/// With every run of white space made one space, since lines wrap.
std::string text_of(const Floor& floor, const std::string& pdf, const std::string& page = "0") {
    return floor.scratch.run({"sh", "-c", "pdftotext -raw -f $1 -l $1 $0 - | tr -s '[:space:]' ' '", pdf, page}).out;
}

reports::RowTaker collect(std::vector<std::string>& cells) {
    return [&cells](int /*row*/, const std::vector<std::string>& row) {
        std::ranges::copy_if(row, std::back_inserter(cells), [](const auto& cell) { return !cell.empty(); });
        return true;
    };
}

}  // namespace

TEST_CASE("the first page of a report has all that a signer needs") {
    Floor floor;
    tell_story(floor);
    REQUIRE(floor.lcdqc({"report", "L-1", "--out", "r.pdf"}).exit_code == 0);
    const auto page = text_of(floor, "r.pdf", "1");
    for (const auto& wanted : std::vector<std::string>{
             "RELEASED", "concession by Mei", "Rejected at inspection: 2 minor found in 80, 1 allowed (U5, U9)",
             supplier, character_model, "0 by camera, 80 by a person", "Temperature was out of range: 26.5",
             "not recorded: light for electrical", "Signature and date", floor.store.head().hash, "Page 1 of "}) {
        CHECK_THAT(page, Contains(wanted));
    }
    CHECK_THAT(text_of(floor, "r.pdf"), Contains("Item 8 Stuck dot") && Contains("Item 1 Spot") &&
                                            Contains("Operating characteristic") && !Contains("SIMULATED"));
    REQUIRE(
        floor.scratch.run({"pdftoppm", "-r", "150", "-l", "1", "-singlefile", "-gray", "r.pdf", "page"}).exit_code ==
        0);
    CHECK(floor.scratch.run({"zbarimg", "--nodbus", "-q", "--raw", "page.pgm"}).out ==
          "Lot L-1\n" + floor.store.head().hash + "\n");
}

TEST_CASE("a report takes its language and paper and letterhead and is marked on every page if simulated") {
    Floor floor(db::Reality::simulated);
    floor.decide("L-1", {{5, a_minor}});
    write_file(floor.scratch / "logo.png", encode_png(cv::Mat3b(20, 61, cv::Vec3b(200, 90, 0))));
    write_file(floor.scratch / "cut.png", "\x89PNG and no more");
    CHECK(floor.lcdqc({"settings", "logo", "cut.png"}).refused_for("whole PNG"));
    for (const auto& [name, value] : {std::pair{"logo", "logo.png"}, {"plant", "新竹廠"}, {"paper", "letter"}}) {
        REQUIRE(floor.lcdqc({"settings", name, value}).exit_code == 0);
    }
    REQUIRE(floor.lcdqc({"report", "L-1", "--out", "r.pdf", "--language", "zh-tw"}).exit_code == 0);
    const auto info = floor.scratch.run({"pdfinfo", "r.pdf"}).out;
    CHECK_THAT(info, Contains("(letter)"));
    const int pages = std::stoi(info.substr(info.find("Pages:") + 6));
    CHECK(pages > 1);
    for (int page = 1; page <= pages; ++page) {
        CHECK_THAT(text_of(floor, "r.pdf", std::to_string(page)),
                   Contains("SIMULATED") && Contains("新竹廠") && Contains("批次檢驗報告"));
    }
    CHECK_THAT(text_of(floor, "r.pdf"), Contains("允收") && Contains("亮點、暗點"));
    CHECK_THAT(floor.scratch.run({"pdfimages", "-list", "r.pdf"}).out, Contains(" 61 "));
    CHECK_THAT(lot_report(floor.store, "L-1", {Format::csv}), Contains("SIMULATED"));
}

TEST_CASE("the spreadsheet formats hold the same facts and never a formula") {
    Floor floor;
    tell_story(floor);
    const auto language = GENERATE(reports::Language::english, reports::Language::chinese);
    const auto xlsx = lot_report(floor.store, "L-1", {Format::xlsx, language});
    std::vector<std::string> in_xlsx;
    std::vector<std::string> in_csv;
    reports::read_xlsx(xlsx, [&] { return collect(in_xlsx); });
    reports::read_csv(lot_report(floor.store, "L-1", {Format::csv, language}), ',', collect(in_csv));
    CHECK(std::ranges::count(in_xlsx, supplier) == 1);
    CHECK(std::ranges::count(in_csv, "'" + supplier) == 1);
    for (const auto& cell : in_xlsx) {
        CAPTURE(cell);
        CHECK((cell == supplier || std::ranges::count(in_csv, cell) + std::ranges::count(in_csv, cell + ".0") +
                                           std::ranges::count(in_csv, cell + "0") >
                                       0));
    }
    int formulas = 0;
    REQUIRE(reports::XmlPackage(xlsx).read(
        "xl/worksheets/sheet1.xml", {[&](auto name, const auto& /*attributes*/) { formulas += name == "f" ? 1 : 0; }}));
    CHECK(formulas == 0);

    const auto facts = nlohmann::json::parse(lot_report(floor.store, "L-1", {Format::json}));
    CHECK((facts["supplier"] == supplier && facts["decision"] == "rejected" && facts["state"] == "released"));
    CHECK(facts["room"]["temperature_c"][0]["in_range"] == false);
    CHECK(std::ranges::count(in_xlsx, facts["head"].get<std::string>()) == 1);
    for (const auto& unit : facts["units"]) {
        CHECK(std::ranges::count(in_xlsx, unit["serial"].get<std::string>()) > 0);
    }
}

TEST_CASE("a certificate gives the warranty and never passes off a concession as conforming") {
    Floor floor;
    tell_story(floor);
    floor.decide("L-2");
    ship(floor.session, {.lot = "L-2", .customer = "Controls", .date = "2026-03-04", .serials = {"U1", "X-77"}});
    REQUIRE(floor.lcdqc({"certificate", "L-2/1", "--out", "c.pdf"}).exit_code == 0);
    CHECK_THAT(text_of(floor, "c.pdf"),
               Contains("CONFORMS") && Contains("2027-03-04") && Contains("X-77") && Contains("Controls"));
    CHECK_THAT(certificate(floor.store, "L-1/1", {Format::csv}), !Contains("CONFORMS") && Contains("concession"));
    rule_on_lot(floor.session, "L-2", lots::Act::hold, "a complaint");
    CHECK_THROWS_WITH(certificate(floor.store, "L-2/1", {}), Contains("hold"));
}

TEST_CASE("printing hands the file to lp and reports its failure") {
    Floor floor;
    floor.open("L-1");
    const auto print_with = [&](const std::string& script) {
        write_file(floor.scratch / "bin/lp", "#!/bin/sh\n" + script);
        std::filesystem::permissions(floor.scratch / "bin/lp", std::filesystem::perms::owner_all);
        return floor.scratch.run({"PATH=" + (floor.scratch / "bin").string(), program_path(), "--db", "qc.db", "report",
                                  "L-1", "--out=-a $b.pdf", "--print", "--json"});
    };
    CHECK(print_with("printf '%s|' \"$@\" > job; echo request id is 1").json()["file"] == "-a $b.pdf");
    CHECK(read_file(floor.scratch / "job", megabyte) == (floor.scratch / "-a $b.pdf").string() + "|");
    const auto failed = print_with("echo no default destination >&2; exit 1");
    CHECK(failed.exit_code == 3);
    CHECK_THAT(failed.err, Contains("was not printed: no default destination"));
}
