#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <thread>

#include "db/audit.hpp"
#include "db/sql.hpp"
#include "station/workflows/accounts.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/golden_copy.hpp"
#include "station/workflows/switching.hpp"
#include "station/workflows/upkeep.hpp"
#include "tests/plant/works.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using Catch::Contains;
using sampling::Severity;

TEST_CASE_METHOD(Works, "lots count in the order that the server got them and a plan once drawn stands") {
    sync();
    three.open("C-1");
    // By the clocks, and in the second bench's own log, five good lots lie between the two rejections.
    one.now -= std::chrono::years(1);
    one.decide("A-1", {{3, a_major}});
    for (const auto* name : {"B-1", "B-2", "B-3", "B-4", "B-5"}) {
        two.decide(name);
    }
    two.sync();
    one.sync();
    two.decide("B-6", {{3, a_major}});
    CHECK(standing_of(two.store, "Acme", character_model).major.severity() == Severity::normal);
    sync();

    for (const auto* station : {&one, &two, &three}) {
        const auto standing = standing_of(station->store, "Acme", character_model);
        CHECK(standing.major.severity() == Severity::tightened);
        CHECK(standing.major.grounds().lots == std::vector<std::string>{"A-1", "B-6"});
    }
    CHECK(three.lot("C-1").terms().major.severity == Severity::normal);
    CHECK(three.open("C-2").terms().major.severity == Severity::tightened);
    CHECK(review_of(three.store, three.catalog, {}).card.scores.at(0).rejected == 2);
    CHECK(history_of(three.store, three.catalog, {.serial = "U3"}).lots.size() == 7);

    one.promote();
    order_switch(one.session, one.catalog, {.supplier = "Other", .module = character_model, .reason = "audit"});
    sync();
    CHECK(two.open("B-7", 480, "Other").terms().minor.severity == Severity::tightened);
}

TEST_CASE_METHOD(Works, "a lot is held by one station at a time and so never ships twice") {
    one.decide("L-1");
    one.ship("L-1", 400);
    one.decide("L-2", {{3, a_major}});
    sync();
    CHECK_THROWS_WITH(two.ship("L-1", 1), Contains("held by bench1"));
    CHECK_THROWS_WITH(record_room(two.session, "L-1", {23}), Contains("held by bench1"));
    CHECK_THROWS_WITH(
        open_lot(two.session, two.catalog, {.lot = "R", .module = character_model, .size = 9, .resubmits = "L-2"}),
        Contains("held by bench1"));
    CHECK_THROWS_WITH(hand_over(two.session, two.url, "L-1", "bench3", ""), Contains("held by bench1"));
    CHECK_THROWS_WITH(hand_over(one.session, one.url, "L-1", "bench9", ""), Contains("are bench2, bench3"));

    server.kill();
    CHECK(one.lcdqc({"lot", "hand-over", "L-1", "--to", "bench2", "--plant", one.url}).exit_code == 3);
    one.ship("L-1", 30);
    server.start();
    one.sync();

    {
        INFO("the server dies at the last step");
        const Turnstile turnstile(server);
        const std::jthread killer([&] {
            turnstile.await(1);
            server.kill();
        });
        CHECK_FALSE(hand_over(one.session, one.url, "L-1", "Bench2", "to pack").delivered);
    }
    server.start();
    two.sync();
    CHECK_THROWS_WITH(one.ship("L-1", 1), Contains("held by bench2"));
    CHECK_THROWS_WITH(two.ship("L-1", 1), Contains("held by bench1"));
    sync();
    CHECK_THROWS_WITH(two.ship("L-1", 51), Contains("only 50 left"));
    two.ship("L-1", 20);
    CHECK(two.lcdqc({"lot", "hand-over", "L-1", "--to", "bench1", "--plant", two.url, "--json"}).json()["station"] ==
          "bench1");
    one.sync();
    CHECK(one.ship("L-1", 30).last<lots::Shipment>()->number == 4);
    sync();
    check_agreement();
    CHECK(server.value("SELECT shipped FROM lcdqc.lots WHERE lot = 'L-1'") == "480");
}

TEST_CASE_METHOD(Works, "one lot number opened at two stations is kept twice and flagged") {
    const auto first = one.decide("L-1").id();
    const auto second = two.decide("l-1", {{3, a_major}}).id();
    one.ship("L-1", 5);
    sync();
    check_agreement();
    CHECK(one.lot("L-1").id() == first);
    CHECK(two.lot("L-1").id() == second);
    CHECK(three.lcdqc({"lot", "show", "L-1"}).refused_for(second + " (at bench2)"));
    CHECK(three.lot("L-1@bench2").id() == second);
    CHECK(find_shipment(three.store, "L-1@bench1/1").shipment->quantity == 5);
    CHECK(three.lcdqc({"lot", "show", first, "--json"}).json()["namesakes"] == nlohmann::json::array({second}));
    CHECK_THAT(three.lcdqc({"lot", "list"}).out, Contains("same name"));
    CHECK_THAT(lot_report(three.store, first, {Format::json}), Contains("has this number too"));
    CHECK_THAT(lot_report(three.store, first, {Format::json}), Contains(one.store.events_about(first).back().hash));
    CHECK_THROWS_WITH(three.open("L-1"), Contains("already exists"));
    CHECK(server.value("SELECT count(*) FROM lcdqc.lots WHERE has_namesake") == "2");

    two.promote();
    rule_on_lot(two.session, "L-1", lots::Act::cancel, "entered twice");
    sync();
    CHECK(three.lot("L-1").whereabouts().namesakes.empty());
    CHECK(server.value("SELECT count(*) FROM lcdqc.lots WHERE has_namesake") == "0");
}

TEST_CASE_METHOD(Works, "accounts and locks and settings stay at their own station") {
    one.promote();
    set_setting(one.session, Setting::plant, "Hall One");
    for (int tries = 0; tries < 2; ++tries) {
        CHECK_THROWS_WITH(Person::sign_in(one.store, "Mei", [] { return "0000"; }), Contains("wrong PIN"));
    }
    one.decide("L-1");
    sync();
    check_agreement();
    CHECK(db::read_accounts(two.store).empty());
    CHECK(db::read_wrong_pins(two.store, "Mei").empty());
    CHECK(settings_of(two.store).plant.empty());
    CHECK(two.scratch.run({"grep", "-rE", "argon2|Hall One", "."}).exit_code == 1);
    db::plant::Postgres as_two{db::plant::Address(two.url)};
    CHECK_THROWS_WITH(as_two.query("SELECT body FROM lcdqc_log.events"), Contains("permission denied"));

    // Only another station's event may stand as withheld.
    one.store.connection().exec(
        "UPDATE events SET type = 'withheld', subject = 'withheld', at = '', actor = '', body = '{}' WHERE subject = "
        "'settings'");
    CHECK_FALSE(db::audit(one.store).intact());
}

TEST_CASE_METHOD(Works, "pictures reach the server and those that a report shows reach every station") {
    one.open("L-1", 2);
    const auto good = one.photograph("L-1", "S1", Verdict::pass);
    const auto bad = one.photograph("L-1", "S2", Verdict::minor);
    {
        // The events come before their pictures.
        db::plant::Meeting meeting(one.store, db::plant::Address(one.url));
        meeting.introduce();
        meeting.push();
    }
    CHECK(two.sync().pictures_received == 0);
    CHECK(db::audit(two.store).intact());
    CHECK(one.status().pictures_behind == 4);
    CHECK(one.sync().pictures_sent == 4);
    CHECK(two.sync().pictures_received == 2);
    const auto& evidence = two.store.evidence();
    CHECK((evidence.get(bad.view) && evidence.get(bad.crops[0]) && !evidence.get(good.view)));
    CHECK(sync_with_plant(two.store, two.url, "L-1").pictures_received == 2);
    CHECK((evidence.get(good.view) && evidence.get(bad.frames.at("bare"))));

    // The new holder has its own rig, and says when the frames go, wherever they lie.
    close_lot(one.session, "L-1");
    Change change(one.session, Need::operate);
    change.record(one.lot("L-1"), lots::GoldenCopy{one.store.evidence().put("the first rig's", ".golden")});
    change.commit();
    hand_over(one.session, one.url, "L-1", "bench2", "");
    two.sync();
    CHECK_THROWS_WITH(recipe_for(two.store, two.lot("L-1"), {}), Contains("no golden sample yet"));
    one.now = two.now += std::chrono::years(1);
    CHECK(prune_frames(one.session) == 0);
    CHECK(prune_frames(two.session) == 1);
    sync();
    check_agreement();
    CHECK_FALSE(one.store.evidence().get(good.frames.at("bare")));
    std::filesystem::remove(one.store.evidence().path_of(good.view));
    CHECK_FALSE(db::audit(one.store).intact());
}
