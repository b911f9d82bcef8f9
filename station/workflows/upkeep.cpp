#include "station/workflows/upkeep.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include <algorithm>

#include "db/backup.hpp"
#include "db/digest.hpp"
#include "db/log_time.hpp"
#include "db/lot_log.hpp"
#include "db/plant/membership.hpp"
#include "db/structure.hpp"
#include "inspection/lots/stock.hpp"
#include "station/workflows/settings.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

constexpr std::size_t min_hash_digits = 16;

/// A lot that was closed while the clock was behind is not older for that.
bool has_expired(const db::Store& store, const std::string& lot_id, int days) {
    const auto lot = db::read_outline(store, lot_id);
    const auto due = store.now() - std::chrono::days(days);
    return lot.whereabouts().here && lot.closing() && lot.state() != State::hold && lot.closing().entry->at <= due &&
           db::latest_time(store, lot.closing().entry->order) <= due;
}

/// A unit that came back, or went into a chamber, may yet need its first pictures.
std::vector<Noted<UnitTest>> droppable_tests(const Lot& lot) {
    const Units units(lot);
    const Stock stock(lot, units);
    std::unordered_set<std::string> returned;
    for (const auto& one : lot.all<Return>()) {
        returned.insert(key_of(one->serial));
    }
    std::vector<Noted<UnitTest>> tests;
    for (const auto& unit : units) {
        if (!unit.ever_failed() && !stock.is_stressed(unit.serial) && !returned.contains(key_of(unit.serial))) {
            std::ranges::copy_if(unit.tests, std::back_inserter(tests),
                                 [](const auto& test) { return !test->frames.empty(); });
        }
    }
    return tests;
}

/// A program that is killed while it stores a picture leaves a part of it. Nobody takes an hour over one.
void sweep_drafts(const db::Store& store) {
    namespace fs = std::filesystem;
    const auto abandoned = fs::file_time_type::clock::now() - std::chrono::hours(1);
    std::error_code ignored;
    for (const auto& file : fs::directory_iterator(fs::weakly_canonical(store.path()) += ".evidence", ignored)) {
        if (file.path().extension() == ".part" && file.last_write_time(ignored) < abandoned) {
            fs::remove(file, ignored);
        }
    }
}

}  // namespace

db::Audit verify(const std::filesystem::path& store, const std::optional<std::string>& printed_hash,
                 const db::Progress& progress) {
    const auto hash = key_of(printed_hash.value_or(""));
    if (printed_hash && (hash.size() < min_hash_digits || hash.size() > db::digest_digits ||
                         hash.find_first_not_of("0123456789abcdef") != std::string::npos)) {
        throw std::invalid_argument(fmt::format("a head hash is {} to {} hexadecimal digits, not \"{}\"",
                                                min_hash_digits, db::digest_digits, hash));
    }
    return db::audit(store, hash, progress);
}

nlohmann::json audit_json(const db::Audit& audit) {
    return {{"intact", audit.intact()},
            {"events", audit.events},
            {"files", audit.files},
            {"head", audit.head},
            {"problem_count", audit.problem_count},
            {"problems", audit.problems},
            {"simulated", audit.simulated}};
}

Restored restore(Session& session, const std::filesystem::path& backup, const std::string& reason,
                 const db::Progress& progress) {
    auto& store = session.store;
    const auto why = optional_text(reason, "the reason");
    const auto source = db::Store::open(backup);
    if (!store.path().empty() && std::filesystem::equivalent(backup, store.path())) {
        throw std::invalid_argument(fmt::format("{} is the store itself", backup.string()));
    }
    const db::Snapshot snapshot(source);
    const auto checked = db::audit(source, "", progress);
    if (!checked.intact()) {
        throw std::invalid_argument(fmt::format("the backup fails its audit: {}", checked.problems.front()));
    }
    if (store.path().empty()) {
        return {checked.events};  // A blank store is only asked whether it would refuse.
    }
    // Only the rows are replaced, so this damage would outlive the restore.
    if (const auto faults = db::structure_faults(store); !faults.empty()) {
        throw std::invalid_argument(fmt::format("{} is damaged ({}); move it aside, or restore to another --db",
                                                store.path().string(), faults.front()));
    }
    Change change(session, Need::configure);
    const bool unused = store.event_count() == 1;
    if (!unused && source.simulated() != store.simulated()) {
        throw std::invalid_argument("one of the store and the backup is simulated, and the other is real");
    }
    if (db::plant::would_lose_shipment(store, source)) {
        throw std::invalid_argument(
            "the store has a shipment that neither the backup nor the plant has; sync first, or restore to another "
            "--db");
    }
    Restored restored{checked.events, unused ? 0 : db::events_missing_from(source, store)};
    if (restored.set_aside > 0) {
        if (why.empty()) {
            throw std::invalid_argument(
                fmt::format("the store has {} records that the backup has not; give a --reason to set them aside, or "
                            "restore to another --db",
                            restored.set_aside));
        }
        restored.kept_as = fmt::format("{}.before-restore-{}", store.path().string(), store.head().hash.substr(0, 8));
        db::back_up(db::Store::open(store.path()), restored.kept_as);
    }
    db::replace_log(store, source, session.person.name(), why);
    change.commit();
    return restored;
}

int prune_frames(Session& session) {
    auto& store = session.store;
    std::vector<FileName> files;
    int count = 0;
    Change change(session, Need::operate);
    const auto days = settings_of(store).keep_frames_days;
    for (const auto& id : days ? db::lots_with_all_frames(store) : std::vector<std::string>{}) {
        if (!has_expired(store, id, *days)) {
            continue;
        }
        const auto lot = db::read_lot(store, id);
        FramesDropped dropped;
        for (const auto& test : droppable_tests(lot)) {
            dropped.entries.push_back(test.entry->id);
            for (const auto& [step, file] : test->frames) {
                files.push_back(file);
            }
            ++count;
        }
        change.record(lot, dropped);
    }
    change.commit();

    // Files go only once the log says so, and while no writer can be naming one of them anew.
    const db::Transaction alone(store);
    for (const auto& file : files) {
        if (std::error_code ignored; !db::is_file_kept(store, file)) {
            std::filesystem::remove(store.evidence().path_of(file), ignored);
        }
    }
    sweep_drafts(store);
    return count;
}

void prune_after_closing(Session& session) {
    try {
        prune_frames(session);
    } catch (const std::exception& fault) {
        fmt::print(stderr, "lcdqc: the lot is closed, but old frames could not be dropped: {}\n", fault.what());
    }
}

}  // namespace lcdqc::workflows
