#include <catch2/catch.hpp>

#include "inspection/lots/decision.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/accounts.hpp"
#include "station/workflows/history.hpp"
#include "station/workflows/switching.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::lots;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;
using sampling::Order;
using sampling::Severity;

namespace {

const Failures two_minors{{1, a_minor}, {2, a_minor}};

Standing standing(const Floor& floor) {
    return standing_of(floor.store, "Acme", character_model);
}

void order(Floor& floor, Order what) {
    order_switch(floor.session, floor.catalog,
                 {.supplier = "acme", .module = character_model, .order = what, .reason = "agreed"});
}

Session signed_in(Floor& floor, const std::string& name, const std::string& pin) {
    return {floor.store, Person::sign_in(floor.store, name, [&] { return pin; })};
}

}  // namespace

TEST_CASE("switching runs for each supplier and class and says why") {
    Floor floor;
    floor.decide("L-1", two_minors);
    floor.decide("L-2", two_minors, " ACME ");
    const auto terms = floor.open("L-3").terms();
    CHECK(terms.minor.severity == Severity::tightened);
    CHECK(terms.minor.plan.n == 125);
    CHECK(terms.minor.grounds.lots == std::vector<std::string>{"L-1", "L-2"});
    CHECK(terms.major.severity == Severity::normal);
    CHECK(floor.open("O-1", 480, "Other").terms().minor.severity == Severity::normal);
    CHECK(standing_of(floor.store, "Acme", grey_model).minor.severity() == Severity::normal);
}

TEST_CASE("a resubmission or a hold or a release does not move the severity") {
    Floor floor;
    floor.promote();
    floor.decide("L-1", two_minors);
    open_lot(floor.session, floor.catalog, {.lot = "L-1R", .module = character_model, .size = 480, .resubmits = "L-1"});
    floor.record("L-1R", 1, 80, two_minors);
    close_lot(floor.session, "L-1R");
    for (const auto* name : {"H-1", "H-2"}) {
        floor.decide(name, {{50, a_major}});
        rule_on_lot(floor.session, name, Act::reject, "sorted");
    }
    CHECK(standing(floor).minor.severity() == Severity::normal);
    CHECK(standing(floor).major.severity() == Severity::normal);
    floor.decide("L-2", two_minors);
    rule_on_lot(floor.session, "L-2", Act::release, "needed");
    CHECK(standing(floor).minor.severity() == Severity::tightened);
}

TEST_CASE("a class left undecided by an early rejection is skipped") {
    Floor floor;
    floor.open("L-1");
    floor.record("L-1", 1, 3, {{3, a_major}});
    const auto lot = close_lot(floor.session, "L-1");
    CHECK(switching_result(lot, Level::major)->outcome == sampling::Outcome::rejected);
    CHECK(switching_result(lot, Level::minor)->outcome == sampling::Outcome::undecided);
}

TEST_CASE("no lot opens while inspection is discontinued") {
    Floor floor;
    for (int number = 1; number <= 7; ++number) {
        floor.decide("L-" + std::to_string(number), {{1, a_major}});
    }
    CHECK_THROWS_WITH(floor.open("L-8"), Contains("discontinued for major") && Contains("L-3, L-4, L-5, L-6, L-7"));
    floor.promote();
    order(floor, Order::resume);
    CHECK(floor.open("L-8").terms().major.severity == Severity::tightened);
}

TEST_CASE("reduced inspection waits for a supervisor and for each class's limit number") {
    Floor floor;
    floor.promote();
    for (int number = 1; number <= 10; ++number) {
        CHECK_THROWS_WITH(order(floor, Order::reduce), Contains("10 lots in a row"));
        floor.decide("L-" + std::to_string(number));
    }
    CHECK(standing(floor).minor.severity() == Severity::normal);
    order(floor, Order::reduce);
    const auto lot = floor.decide("L-11", {{1, a_minor}});
    CHECK(lot.terms().minor.plan == sampling::Plan{'H', 32, 0, 2});
    CHECK(lot.terms().major.severity == Severity::normal);
    CHECK(lot.state() == State::accepted);
    CHECK(standing(floor).minor.severity() == Severity::normal);
}

TEST_CASE("a part keeps its buyer's own terms and a lot may have others") {
    Floor floor;
    set_terms(floor.session, floor.catalog, character_model,
              {.level = sampling::InspectionLevel::three, .minor_aql = 2.5}, false);
    CHECK(floor.open("L-1").terms().minor.plan == sampling::Plan{'J', 80, 5, 6});
    OpenRequest strict{.lot = "L-2", .module = character_model, .size = 480, .terms = {.zero_acceptance = true}};
    CHECK(open_lot(floor.session, floor.catalog, strict).terms().minor.plan == sampling::Plan{'J', 80, 0, 1});
    CHECK_THROWS_WITH(set_terms(floor.session, floor.catalog, character_model, {.major_aql = 25}, false),
                      Contains("10 or less"));
    set_terms(floor.session, floor.catalog, character_model, {}, true);
    CHECK(floor.open("L-3").terms().minor.plan == sampling::Plan{'H', 80, 1, 2});
}

TEST_CASE("past lots count in the order of their dates and never ship") {
    Floor floor;
    const auto sheet = [](const std::string& rows) {
        return reports::SheetFile{"past.csv", "批號;型號;供應商;日期;批量;結果;主缺;次缺\n" + rows};
    };
    const auto row = [](const char* lot, const char* date, const char* result) {
        return std::string(lot) + ";gfc1602ab-ypaeep07;Acme;" + date + ";1,200;" + result + "\n";
    };
    CHECK_THROWS_WITH(import_past_lots(floor.session, floor.catalog,
                                       sheet(row("A", "2025/1/9", "OK;0;0") + row("B", "03/04/2025", "OK;0;0"))),
                      Contains("row 3") && Contains("\"03/04/2025\" is ambiguous"));
    const auto past = import_past_lots(floor.session, floor.catalog,
                                       sheet(row("C", "2025.03.01", "NG;0;5") + row("A", "2025/1/9", "不合格;0;3") +
                                             row("B", "2025-02-01", "合格;0;1")));
    CHECK(past.front().terms().size == 1200);
    CHECK(standing(floor).minor.grounds().lots == std::vector<std::string>{"A", "C"});
    CHECK(standing(floor).major.severity() == Severity::normal);
    CHECK_THROWS_WITH(floor.ship("B", 1), Contains("no stock"));
}

TEST_CASE("the scorecard ranks defects and draws three-sigma limits") {
    Floor floor;
    floor.decide("L-1", {{1, "1"}});
    floor.decide("L-2", {{1, "8"}, {2, "8"}, {3, "8"}, {4, "8"}, {5, "8"}, {6, "8"}, {7, "1"}, {8, "3"}});
    floor.decide("L-3");
    floor.decide("L-4");
    floor.decide("O-1", two_minors, "Other");
    const auto card = review_of(floor.store, floor.catalog, {.supplier = "acme"}).card;
    REQUIRE(card.scores.size() == 1);
    CHECK((card.scores[0].accepted == 3 && card.scores[0].rejected == 1));
    CHECK(card.scores[0].defective_ppm() == Approx(1e6 * 9 / 320));
    CHECK((card.pareto[0].item == "8" && card.pareto[0].units == 6 && card.pareto[1].item == "1"));
    CHECK(card.p_chart[0].upper_share == Approx(0.028125 + 3 * std::sqrt(0.028125 * 0.971875 / 80)));
    CHECK((!card.p_chart[0].out_of_control() && card.p_chart[1].out_of_control()));
}

TEST_CASE("each role may do only its own work") {
    Floor floor;
    floor.decide("L-1", two_minors);
    CHECK_THROWS_WITH(rule_on_lot(floor.session, "L-1", Act::release, "why"), Contains("account add"));
    CHECK_THROWS_WITH(add_account(floor.session, "Wen", db::Role::line_operator, "1111"), Contains("first account"));
    auto nameless = floor.session;
    floor.promote();
    add_account(floor.session, "Wen", db::Role::line_operator, "1111");
    add_account(floor.session, "Ada", db::Role::auditor, "2222");
    auto worker = signed_in(floor, "wen", "1111");
    auto auditor = signed_in(floor, "Ada", "2222");
    OpenRequest request{.lot = "L-2", .module = character_model, .size = 480};
    CHECK_THROWS_AS(open_lot(nameless, floor.catalog, request), NotAllowed);
    CHECK_THROWS_AS(open_lot(auditor, floor.catalog, request), NotAllowed);
    CHECK(open_lot(worker, floor.catalog, request).entries().front()->by == "Wen");
    request.lot = "L-3";
    auto lenient = floor.catalog.standard("COB").toml;
    write_file(floor.scratch / "mine/COB.toml",
               lenient.replace(lenient.find("minor_aql = 0.65"), 16, "minor_aql = 10"));
    CHECK_THROWS_WITH(open_lot(worker, Catalog::load(floor.scratch / "mine"), request), Contains("new or changed"));
    request.terms.minor_aql = 10;
    CHECK_THROWS_AS(open_lot(worker, floor.catalog, request), NotAllowed);
    CHECK_THROWS_AS(rule_on_lot(worker, "L-1", Act::release, "why"), NotAllowed);
    CHECK_THROWS_AS(override_verdict(worker, {.lot = "L-1", .serial = "U1", .reason = "why"}), NotAllowed);
    CHECK_THROWS_AS(void_entry(worker, "L-1", "x", "why"), NotAllowed);
    CHECK_THROWS_AS(set_setting(worker, Setting::keep_frames_days, "0"), NotAllowed);
    CHECK_THROWS_AS(change_account(worker, "Wen", {.role = db::Role::supervisor}), NotAllowed);
    CHECK_THROWS_WITH(change_account(floor.session, "Mei", {.disabled = true}), Contains("last supervisor"));
    change_account(floor.session, "Wen", {.disabled = true});
    CHECK_THROWS_AS(record_room(worker, "L-2", {23}), NotAllowed);
    CHECK(floor.scratch.lcdqc({"--db", "qc.db", "--inspector", "Mei", "lot", "release", "L-1", "--reason", "x"})
              .refused_for("PIN"));
    CHECK(floor.lcdqc({"lot", "release", "L-1", "--reason", "x"}).exit_code == 0);
}

TEST_CASE("a PIN is kept only as a hash and wrong ones lock the account for a while") {
    Floor floor;
    floor.promote();
    CHECK(db::read_accounts(floor.store).at(0).pin_hash.starts_with("$argon2id$"));
    for (int attempt = 0; attempt < 5; ++attempt) {
        CHECK_THROWS_WITH(signed_in(floor, "Mei", "0000"), Contains("wrong PIN for"));
    }
    CHECK_THROWS_WITH(signed_in(floor, "Mei", Floor::pin), Contains("too many"));
    floor.now += std::chrono::minutes(5);
    auto again = signed_in(floor, "Mei", Floor::pin);
    change_account(again, "Mei", {.pin = "13579"});
    CHECK_THROWS_WITH(floor.open("L-1"), Contains("sign in again"));
}
