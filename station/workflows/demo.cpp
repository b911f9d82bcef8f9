#include "station/workflows/demo.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fixtures/virtual/planting.hpp"
#include "inspection/vision/golden_format.hpp"
#include "station/bench/open_bench.hpp"
#include "station/cycle/cycle.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/by_eye.hpp"
#include "station/workflows/deciding.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/inspecting.hpp"
#include "station/workflows/opening.hpp"
#include "station/workflows/shift_check.hpp"
#include "station/workflows/virtual_study.hpp"

namespace lcdqc::workflows {
namespace {

namespace fs = std::filesystem;
using lots::Lot;

constexpr const char* model = "GFC1602AB-YPAEEPB07";
constexpr const char* supplier = "Example Displays";
constexpr int earlier_lot_size = 480;
constexpr int todays_lot_size = 160;
constexpr lots::Room room{23.4, 52, 385, 120};

/// The items that an inspector failed units for, week by week. Two minors reject a lot of this size.
const std::vector<std::vector<int>> earlier_defects{{1}, {}, {8, 1, 8}, {3}, {8, 1, 8, 17}, {8}, {}, {1}, {}, {}};

/// By the unit's place in the sample. Only the virtual bench is told.
const std::map<int, sim::Fault> planted_faults{
    {5, sim::Fault::dark_spot}, {11, sim::Fault::dead_dot}, {17, sim::Fault::scratch}, {26, sim::Fault::open_column}};

void clear_earlier_demo(const fs::path& store) {
    if (const auto earlier = db::Store::open_or_blank(store); !earlier.path().empty() && !earlier.simulated()) {
        throw std::invalid_argument(fmt::format("{} holds real records; choose another --out", store.string()));
    }
    std::error_code error;
    if (fs::create_directories(store.parent_path(), error); error) {
        throw std::invalid_argument(
            fmt::format("cannot make the folder {}: {}", store.parent_path().string(), error.message()));
    }
    for (const auto* suffix : {"", "-wal", "-shm", ".evidence"}) {
        fs::remove_all(store.string() + suffix);
    }
}

std::string serial_of(std::size_t lot_number, int unit) {
    return fmt::format("S{:02}-{:04}", lot_number, unit);
}

Lot open_numbered(Session& session, const Catalog& catalog, std::size_t number, int size) {
    const auto lot = open_lot(session, catalog,
                              {.lot = fmt::format("DEMO-{:02}", number),
                               .module = model,
                               .size = size,
                               .supplier = supplier,
                               .order = fmt::format("PO-{}", 7400 + number)});
    return record_room(session, lot.name(), room);
}

Lot judge_by_eye(Session& session, const Catalog& catalog, std::size_t number, const std::vector<int>& items) {
    constexpr int units_apart = 17;
    const auto lot = open_numbered(session, catalog, number, earlier_lot_size);
    std::string sheet = "serial,result,item\n";
    for (int unit = 1; unit <= lot.terms().sample_size(); ++unit) {
        const auto defect = static_cast<std::size_t>(unit / units_apart);
        const bool fails = unit % units_apart == 9 && defect < items.size();
        sheet += serial_of(number, unit) + (fails ? fmt::format(",fail,{}\n", items[defect]) : ",pass,\n");
    }
    record_sheet(session, lot.name(), {"the demo's sheet", sheet});
    const auto closed = close_lot(session, lot.name());
    if (!may_ship(closed.state())) {
        return closed;
    }
    return ship(
        session,
        {.lot = lot.name(), .customer = number % 2 == 0 ? "Example Meters" : "Example Controls", .quantity = 400});
}

/// A real study takes 50 units and an hour or two. This one is only large enough to show its report.
std::string vouch_for_station(Session& session, const LotRecipe& recipe, Bench& bench) {
    constexpr int good_units = 2;
    constexpr int bad_units = 3;
    const StudyPlan plan{.trials = 2};
    auto units = draw_references(recipe.recipe, good_units, bad_units, plan.seed);
    // Among so few decisions, one toss-up on a unit that is right at its limit would decide the study.
    std::erase_if(units, [](const VirtualReference& unit) { return unit.reference.marginal; });
    const auto study = record_study(session, recipe, study_virtually(session, recipe, plan, units, bench));
    const auto test = [&](Known which, const char* serial) {
        seat_virtual_reference(bench, recipe.recipe.module, which);
        return test_reference(session, recipe, bench, serial);
    };
    const auto good = test(Known::good, "REF-GOOD");
    record_check(session, recipe, good, test(Known::bad, "REF-BAD"));
    return study.id;
}

Lot judge_on_bench(Session& session, const Catalog& catalog, Demo& demo, const db::Progress& progress) {
    const auto number = demo.earlier.size() + 1;
    const auto lot = open_numbered(session, catalog, number, todays_lot_size);
    const auto module = module_of(lot);
    const int sample = lot.terms().sample_size();
    auto bench = virtual_bench(module);
    const AbortOnSignal interruptible(bench);
    const auto recipe = recipe_for(session.store, lot, golden_to_text(teach_on_bench(bench, module, standard_of(lot))));
    demo.study = vouch_for_station(session, recipe, bench);
    for (int unit = 1; unit <= sample; ++unit) {
        const auto serial = serial_of(number, unit);
        const auto fault = planted_faults.find(unit);
        if (fault != planted_faults.end()) {
            demo.planted.push_back(fmt::format("{} in {}", name_of(fault->second), serial));
        }
        bench.simulation->seat(fault != planted_faults.end() ? sim::faulty_unit(module.glass, fault->second, unit)
                                                             : sim::good_unit(unit));
        inspect_on_bench(session, {lot.name(), serial}, recipe, bench);
        if (progress) {
            progress(unit, sample);
        }
    }
    return close_lot(session, lot.name());
}

}  // namespace

Demo run_demo(const fs::path& folder, const std::string& inspector, const db::Progress& progress) {
    Demo demo{.store = folder / "demo.db"};
    const auto name = required_text(inspector, "the inspector's name");
    clear_earlier_demo(fs::absolute(demo.store));
    auto store = db::Store::open_or_create(demo.store, db::Reality::simulated, name);
    Session session{store, Person::sign_in(store, name, {})};
    const auto catalog = Catalog::load();

    const auto today = store.now();
    const auto started = std::chrono::steady_clock::now();
    std::chrono::weeks ago(earlier_defects.size());
    store.set_clock([&] {
        return today - ago + std::chrono::floor<std::chrono::seconds>(std::chrono::steady_clock::now() - started);
    });
    set_setting(session, Setting::plant, "Demo plant");
    for (const auto& items : earlier_defects) {
        demo.earlier.push_back(judge_by_eye(session, catalog, demo.earlier.size() + 1, items));
        --ago;
    }
    demo.lot = judge_on_bench(session, catalog, demo, progress);

    const auto write = [&](const char* file, const std::string& bytes) {
        write_file(demo.reports.emplace_back(folder / file), bytes);
    };
    write("report.pdf", lot_report(store, demo.lot.name(), {}));
    write("scorecard.pdf", scorecard(store, catalog, {.supplier = supplier}, {}));
    write("certificate.pdf", certificate(store, shipment_name(demo.earlier.back(), 1), {}));
    write("study.pdf", study_report(store, demo.study, {}));
    return demo;
}

}  // namespace lcdqc::workflows
