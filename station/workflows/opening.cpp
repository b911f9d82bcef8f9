#include "station/workflows/opening.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "db/lot_log.hpp"
#include "db/plant/membership.hpp"
#include "inspection/lots/stock.hpp"
#include "inspection/sampling/draw.hpp"
#include "reports/content/wording.hpp"
#include "reports/sheets/lot_sheets.hpp"
#include "station/workflows/deciding.hpp"
#include "station/workflows/golden_copy.hpp"
#include "station/workflows/switching.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;
using sampling::Outcome;
using sampling::Severity;

constexpr std::size_t max_name_characters = 100;  // It must fit the report's QR code.

std::string new_name(const db::Store& store, const std::string& typed) {
    auto name = required_text(typed, "the lot's name");
    if (code_points(name).size() > max_name_characters) {
        throw std::invalid_argument(fmt::format("the lot's name is over {} characters long", max_name_characters));
    }
    for (const auto& lot : db::find_lots(store, {.name = name})) {
        if (lot.state() != State::voided) {
            throw std::invalid_argument(fmt::format("lot {} already exists ({})", lot.name(), name_of(lot.state())));
        }
    }
    return name;
}

void draw_plans(Opening& lot, const Terms& terms, const Standing& standing) {
    lot.level = *terms.level;
    lot.zero_acceptance = *terms.zero_acceptance;
    for (const auto level : {Level::major, Level::minor}) {
        auto& own = level == Level::major ? lot.major : lot.minor;
        own = {terms.aql(level), standing.of(level).severity(), standing.of(level).grounds()};
        if (own.severity == Severity::reduced && !lot.resubmits.empty()) {
            own = {own.aql, Severity::normal, {sampling::Cause::resubmitted}};
        }
        own.plan = single_plan(lot.size, lot.level, own.severity, own.aql);
        own.plan = lot.zero_acceptance ? zero_acceptance(own.plan) : own.plan;
        own.plan.n = lot.mode == Mode::production ? lot.size : own.plan.n;
    }
}

void refuse_if_discontinued(const Opening& lot, const Standing& standing) {
    for (const auto level : {Level::major, Level::minor}) {
        if (const auto& switching = standing.of(level); switching.discontinued()) {
            throw std::invalid_argument(fmt::format(
                "inspection of {}{} is discontinued for {} defects, since {}; after corrective action a supervisor "
                "runs `lcdqc switching resume`",
                lot.module, lot.supplier.empty() ? "" : " from " + lot.supplier, name_of(level),
                reports::grounds_text({}, switching.grounds())));
        }
    }
}

void link_to_original(const db::Store& store, Opening& lot, const std::string& name) {
    const auto original = find_lot(store, name);
    require_held(original);
    const auto& was = original.terms();
    if (original.state() != State::rejected) {
        throw std::invalid_argument(
            fmt::format("only a rejected lot can be resubmitted, and {} is {}", was.lot, name_of(original.state())));
    }
    refuse_if_resubmitted(store, original);
    if (key_of(lot.module) != key_of(was.module) ||
        (!lot.supplier.empty() && key_of(lot.supplier) != key_of(was.supplier))) {
        throw std::invalid_argument(fmt::format("lot {} was of another module or supplier", was.lot));
    }
    const Units units(original);
    const Stock stock(original, units);
    if (lot.size > was.size - stock.shipped()) {
        throw std::invalid_argument(
            fmt::format("lot {} has only {} units to resubmit", was.lot, was.size - stock.shipped()));
    }
    lot.supplier = was.supplier;
    lot.resubmits = was.lot;
    lot.resubmits_id = original.id();
    lot.barred = was.barred;
    for (const auto& unit : units) {
        lot.barred.push_back(unit.serial);
    }
    for (const auto& shipment : original.all<Shipment>()) {
        lot.barred.insert(lot.barred.end(), shipment->serials.begin(), shipment->serials.end());
    }
    std::erase_if(lot.barred, [&](const std::string& serial) { return stock.obstacle(serial).empty(); });
}

/// Other limits or AQLs in a catalog folder of one's own must not be a way round the supervisor.
void require_approved_papers(const Session& session, const Catalog& catalog, const std::string& model) {
    if (session.person.role(session.store).value_or(db::Role::supervisor) == db::Role::supervisor) {
        return;
    }
    // Each station of a plant has its own catalog and its own supervisors.
    auto earlier = db::find_lots(session.store, {.module = model});
    std::erase_if(earlier, [own = db::plant::membership_of(session.store).name](const Lot& lot) {
        return lot.whereabouts().opened_at != own;
    });
    const auto& module = catalog.module(model);
    const auto& standard = catalog.standard(module.value.standard);
    bool approved = module.file.starts_with("built-in ") && standard.file.starts_with("built-in ");
    if (!earlier.empty()) {
        const auto last = db::read_lot(session.store, earlier.back().id());
        const auto papers = last.last<Papers>();
        approved = papers->module_toml == module.toml && papers->standard_toml == standard.toml;
    }
    if (!approved) {
        throw NotAllowed(fmt::format(
            "the catalog's file for {} or its standard is new or changed, so a supervisor opens the first lot under it",
            model));
    }
}

Lot record_opening(Session& session, const Catalog& catalog, const Opening& opening) {
    const auto& module = catalog.module(opening.module);
    Papers papers{module.toml, catalog.standard(module.value.standard).toml};
    if (opening.mode == Mode::sampling) {
        std::random_device random;
        papers.draw =
            sampling::draw_sample(opening.size, opening.sample_size(), std::uint64_t{random()} << 32 | random());
    }
    const auto id = db::record(session.store, session.person.name(), "", opening);
    db::record(session.store, session.person.name(), id, papers);
    return db::read_lot(session.store, id);
}

/// The sheet's own word decides the lot. A rejection is laid to the classes that its counts point to, or else to both.
Closing past_closing(const Opening& lot, const reports::PastLot& row) {
    const bool counted = row.majors || row.minors;
    Tally tally{.inspected = counted ? row.inspected.value_or(lot.sample_size()) : 0,
                .major = {row.majors.value_or(0)},
                .minor = {row.minors.value_or(0)}};
    if (row.inspected > lot.size || tally.major.found > tally.inspected - tally.minor.found) {
        throw std::invalid_argument("more units are defective than inspected, or more inspected than the lot has");
    }
    tally.failed = tally.major.found + tally.minor.found;
    if (tally.failed > 0) {
        tally.by_item[""] = tally.failed;
    }
    const bool any_at_re = tally.major.found >= lot.major.plan.re || tally.minor.found >= lot.minor.plan.re;
    for (const auto level : {Level::major, Level::minor}) {
        auto& own = level == Level::major ? tally.major : tally.minor;
        const auto by_plan = outcome_of(lot.of(level).plan, tally.inspected, own.found);
        const bool blamed = !any_at_re && (own.found > 0 || tally.failed == 0);
        own.outcome = row.accepted ? Outcome::accepted : blamed ? Outcome::rejected : by_plan;
    }
    return {row.accepted ? State::accepted : State::rejected, tally};
}

}  // namespace

Lot open_lot(Session& session, const Catalog& catalog, const OpenRequest& request) {
    auto& store = session.store;
    if (request.production && request.terms.any()) {
        throw std::invalid_argument("a production lot has every unit tested, so it takes no level or AQL");
    }
    Change change(session, request.terms.any() ? Need::configure : Need::operate);
    Opening opening{.lot = new_name(store, request.lot),
                    .module = catalog.module(request.module).value.model,
                    .supplier = optional_text(request.supplier, "the supplier"),
                    .order = optional_text(request.order, "the order"),
                    .date = request.date ? parse_date(*request.date, "the date") : local_date(store.now()),
                    .size = request.size,
                    .mode = request.production ? Mode::production : Mode::sampling};
    require_approved_papers(session, catalog, opening.module);
    if (request.resubmits) {
        link_to_original(store, opening, *request.resubmits);
    }
    const auto standing = request.production ? Standing{} : standing_of(store, opening.supplier, opening.module);
    refuse_if_discontinued(opening, standing);
    draw_plans(opening, terms_for(store, catalog, opening.module, request.terms), standing);
    const auto lot = record_opening(session, catalog, opening);
    if (request.golden) {
        keep_golden(store, change, lot, recipe_for(store, lot, request.golden));
    }
    return change.commit(lot);
}

std::vector<Lot> import_past_lots(Session& session, const Catalog& catalog, const reports::SheetFile& sheet) {
    auto& store = session.store;
    auto rows = reports::read_past_lots(sheet);
    std::ranges::stable_sort(rows, {}, &reports::PastLot::date);
    Change change(session, Need::configure);
    std::map<std::pair<std::string, std::string>, Standing> standings;
    const auto import = [&](const reports::PastLot& row) {
        Opening opening{new_name(store, row.lot),
                        catalog.module(row.module).value.model,
                        row.supplier,
                        row.order,
                        row.date,
                        row.size,
                        Mode::past};
        const auto [standing, is_new] = standings.try_emplace({key_of(row.supplier), opening.module});
        if (is_new) {
            standing->second = past_standing_of(store, row.supplier, opening.module);
        }
        draw_plans(opening, terms_for(store, catalog, opening.module), standing->second);
        const auto opened = record_opening(session, catalog, opening);
        change.record(opened, past_closing(opening, row));
        auto lot = db::read_outline(store, opened.id());
        standing->second.note(lot);
        return lot;
    };
    std::vector<Lot> imported;
    imported.reserve(rows.size());
    for (const auto& row : rows) {
        imported.push_back(at_row(sheet, row.row, [&] { return import(row); }));
    }
    change.commit();
    return imported;
}

}  // namespace lcdqc::workflows
