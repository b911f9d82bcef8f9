#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <catch2/catch.hpp>
#include <set>

#include "db/audit.hpp"
#include "inspection/lots/stock.hpp"
#include "station/workflows/reliability.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::workflows;
using lots::Act;
using lots::Occasion;
using lots::State;

namespace {

// At level II these give a major sample of 3 with Ac 0, and a minor one of 5 with Ac 1.
constexpr int lot_size = 8;
constexpr int major_n = 3;
constexpr int minor_n = 5;
const Terms small_plans{.major_aql = 4.0, .minor_aql = 10};

/// What a clerk would keep on one sheet of paper. Each move returns whether it is allowed.
struct Model {
    struct Unit {
        int serial = 0;
        Verdict counted = Verdict::pass;
        bool failed = false;
        bool repaired = false;
    };
    bool production = false;
    State state = State::open;
    std::vector<Unit> units;
    std::set<int> gone;  ///< Shipped by serial, or in a chamber.
    int stressed = 0;
    int shipped = 0;

    Unit* here(int serial) {
        const auto found = std::ranges::find(units, serial, &Unit::serial);
        return found == units.end() || gone.contains(serial) ? nullptr : &*found;
    }

    [[nodiscard]] int left() const {
        return static_cast<int>((production ? std::ssize(units) : lot_size) -
                                std::ranges::count_if(units, &Unit::failed)) -
               stressed - shipped;
    }

    bool inspect(int serial, Verdict verdict) {
        if (state != State::open || here(serial) != nullptr || gone.contains(serial)) {
            return false;
        }
        units.push_back({serial, verdict, verdict != Verdict::pass});
        return true;
    }

    bool retest(int serial, Verdict verdict) {
        auto* unit = here(serial);
        if (unit == nullptr || (!unit->failed && left() == 0)) {
            return false;
        }
        unit->failed = verdict != Verdict::pass || (unit->failed && !unit->repaired);
        unit->repaired = false;
        return true;
    }

    bool repair(int serial) {
        auto* unit = here(serial);
        return production && unit != nullptr && unit->failed && (unit->repaired = true);
    }

    bool overrule(int serial, Verdict verdict) {
        auto* unit = here(serial);
        if (unit == nullptr || (!production && state != State::open)) {
            return false;
        }
        *unit = {serial, verdict, verdict != Verdict::pass};
        return true;
    }

    bool stress(int serial) {
        const auto* unit = here(serial);
        if (unit == nullptr || unit->failed || left() == 0 || stressed > 0) {
            return false;
        }
        gone.insert(serial);
        ++stressed;
        return true;
    }

    [[nodiscard]] long found(Verdict verdict, long among) const {
        return std::ranges::count(std::span(units).first(std::min(among, std::ssize(units))), verdict, &Unit::counted);
    }

    bool close() {
        const bool rejected = !production && (found(Verdict::major, major_n) > 0 || found(Verdict::minor, minor_n) > 1);
        if (state != State::open || (!rejected && std::ssize(units) < (production ? lot_size : minor_n))) {
            return false;
        }
        state = rejected                                             ? State::rejected
                : !production && found(Verdict::major, lot_size) > 0 ? State::hold
                                                                     : State::accepted;
        return true;
    }

    [[nodiscard]] bool cleared() const { return state == State::accepted || state == State::released; }

    bool rule(Act act) {
        const std::array allowed{cleared(), state == State::hold || state == State::rejected, state == State::hold,
                                 state != State::open && shipped == 0};
        const auto at = static_cast<std::size_t>(act);
        state = allowed.at(at) ? std::array{State::hold, State::released, State::rejected, State::open}.at(at) : state;
        return allowed.at(at);
    }

    bool ship(int quantity) {
        if (!cleared() || quantity > left()) {
            return false;
        }
        shipped += quantity;
        for (const auto& unit : units) {
            quantity -= production && quantity > 0 && !unit.failed && gone.insert(unit.serial).second ? 1 : 0;
        }
        return true;
    }

    bool ship_serial(int serial) {
        const auto* unit = here(serial);
        if (!cleared() || left() == 0 || gone.contains(serial) || (unit != nullptr ? unit->failed : production)) {
            return false;
        }
        gone.insert(serial);
        ++shipped;
        return true;
    }
};

/// Makes one random move in both. The model says whether it is `allowed`, and the store throws if it is not.
void move(Model& model, Session& session, const std::string& lot, bool& allowed) {
    const auto below = [](int end) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); };
    const int number = below(lot_size);
    const auto serial = "U" + std::to_string(number);
    const int luck = below(10);
    const auto verdict = luck == 0 ? Verdict::major : luck == 1 ? Verdict::minor : Verdict::pass;
    const auto item = luck == 0 ? std::optional(a_major) : luck == 1 ? std::optional(a_minor) : std::nullopt;
    const Sight sight{item ? std::vector{*item} : std::vector<std::string>{}};
    const auto act = static_cast<Act>(below(4));
    switch (below(model.state == State::open ? 24 : 9)) {
        case 0:
            allowed = model.retest(number, verdict);
            record_unit(session, lot, serial, sight, Occasion::retest);
            break;
        case 1:
            allowed = model.repair(number);
            record_repair(session, lot, serial, "mended");
            break;
        case 2:
            allowed = model.overrule(number, verdict);
            override_verdict(session, {lot, serial, false, item, "why"});
            break;
        case 3:
            allowed = model.stress(number);
            start_reliability(session, {lot, 1}, {serial});
            break;
        case 4:
            allowed = model.close();
            close_lot(session, lot);
            break;
        case 5:
            allowed = model.rule(act);
            rule_on_lot(session, lot, act, "why");
            break;
        case 6:
            allowed = model.ship(luck / 2 + 1);
            ship(session, {.lot = lot, .customer = "C", .quantity = luck / 2 + 1});
            break;
        case 7:
            allowed = model.ship_serial(number);
            ship(session, {.lot = lot, .customer = "C", .serials = {serial}});
            break;
        default: allowed = model.inspect(number, verdict); record_unit(session, lot, serial, sight);
    }
}

void check_against(Model& model, const lots::Lot& lot) {
    const lots::Units units(lot);
    const lots::Stock stock(lot, units);
    RC_ASSERT(lot.state() == model.state);
    RC_ASSERT(stock.left() == model.left());
    RC_ASSERT(stock.shipped() == model.shipped);
    RC_ASSERT(stock.shipped() + stock.withheld() <= lot_size);
    for (const auto& unit : model.units) {
        RC_ASSERT(!unit.failed || !stock.shipment_of("U" + std::to_string(unit.serial)));
    }
}

}  // namespace

TEST_CASE("under any moves nothing ships unless accepted or released and no failed unit and never more than the lot") {
    Floor floor;
    floor.promote();
    const bool production = GENERATE(false, true);
    int lots = 0;
    int shipped = 0;
    const auto property = [&] {
        const auto name = "L-" + std::to_string(++lots);
        open_lot(floor.session, floor.catalog,
                 {.lot = name,
                  .module = character_model,
                  .size = lot_size,
                  .supplier = name,
                  .production = production,
                  .terms = production ? Terms{} : small_plans});
        Model model{production};
        for (int step = 0; step < 100; ++step) {
            const auto head = floor.store.head();
            bool allowed = false;
            try {
                move(model, floor.session, name, allowed);
                RC_ASSERT(allowed);
            } catch (const std::invalid_argument& refusal) {
                RC_LOG() << refusal.what() << '\n';
                RC_ASSERT(!allowed && floor.store.head() == head);
            }
            check_against(model, floor.lot(name));
        }
        shipped += model.shipped;
    };
    rc::detail::TestParams params;
    params.seed = 20'260'304;
    params.maxSuccess = 30;
    params.disableShrinking = true;
    rc::detail::TestListenerAdapter quiet;
    const auto result = rc::detail::checkProperty(rc::detail::toProperty(property), {}, params, quiet, {});
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    INFO(message.str());
    CHECK(result.is<rc::detail::SuccessResult>());
    CHECK(shipped > 60);  // So the moves did reach the loading dock.
    CHECK(db::audit(floor.store).intact());
}
