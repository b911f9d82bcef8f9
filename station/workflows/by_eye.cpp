#include "station/workflows/by_eye.hpp"

#include <fmt/format.h>

#include "inspection/lots/checklist.hpp"
#include "reports/sheets/lot_sheets.hpp"
#include "station/workflows/admission.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

UnitTest seen_by_person(const Standard& standard, const std::string& serial, const Sight& sight, Occasion occasion) {
    if (occasion == Occasion::cleaned) {
        throw std::invalid_argument("the retake after cleaning is the camera's");
    }
    const auto seen = defects_named(standard, sight.failed_items);
    return {.serial = required_text(serial, "the serial"),
            .occasion = occasion,
            .judge = Judge::person,
            .judgement = {.verdict = grade_of(seen).verdict},
            .seen = seen,
            .note = optional_text(sight.note, "the note")};
}

/// Records the one fact that `make` draws from the lot.
template <typename Make>
Lot record_one(Session& session, const std::string& lot_name, Make make) {
    Change change(session, Need::operate);
    const auto lot = find_lot(session.store, lot_name);
    require_not_void(lot);
    Admission admission(lot);
    change.record(lot, make(lot, admission));
    return change.commit(lot);
}

}  // namespace

std::vector<Defect> defects_named(const Standard& standard, const std::vector<std::string>& items) {
    std::vector<Defect> defects;
    for (const auto& item : items) {
        const auto check = check_named(standard, item);
        if (!check) {
            throw std::invalid_argument(fmt::format("the standard {} has no item \"{}\"", standard.name, tidy(item)));
        }
        defects.push_back({check->item, check->level});
    }
    return defects;
}

Lot record_sheet(Session& session, const std::string& lot_name, const reports::SheetFile& sheet, Occasion occasion) {
    const auto rows = reports::read_results(sheet);
    Change change(session, Need::operate);
    const auto lot = find_lot(session.store, lot_name);
    if (occasion == Occasion::first) {
        require_open(lot);
    }
    const auto standard = standard_of(lot);
    Admission admission(lot);
    for (const auto& row : rows) {
        change.record(lot, at_row(sheet, row.row, [&] {
                          admission.for_test(row.serial, occasion, session.store.now());
                          return seen_by_person(standard, row.serial, {row.items, row.note}, occasion);
                      }));
    }
    return change.commit(lot);
}

Lot record_unit(Session& session, const std::string& lot_name, const std::string& serial, const Sight& sight,
                Occasion occasion) {
    return record_one(session, lot_name, [&](const Lot& lot, Admission& admission) {
        auto test = seen_by_person(standard_of(lot), serial, sight, occasion);
        admission.for_test(test.serial, occasion, session.store.now());
        return test;
    });
}

Lot record_checklist(Session& session, const std::string& lot_name, const std::vector<std::string>& serials,
                     const Sight& sight) {
    if (serials.empty() && !sight.failed_items.empty()) {
        throw std::invalid_argument("name the serial that failed");
    }
    return record_one(session, lot_name, [&](const Lot& lot, const Admission& admission) {
        EyeCheck check{serials, defects_named(standard_of(lot), sight.failed_items),
                       optional_text(sight.note, "the note")};
        for (const auto& unit : admission.units()) {
            if (serials.empty() && unit.deciding->judge == Judge::camera && unit.checks.empty() &&
                !admission.stock().is_stressed(unit.serial) && !admission.stock().shipment_of(unit.serial)) {
                check.serials.push_back(unit.serial);
            }
        }
        if (check.serials.empty()) {
            throw std::invalid_argument(fmt::format("no unit of lot {} is waiting for its checklist", lot.name()));
        }
        for (auto& serial : check.serials) {
            serial = admission.for_amendment(serial).serial;
        }
        return check;
    });
}

Lot confirm_marginal(Session& session, const std::string& lot_name, const std::string& serial) {
    return record_one(session, lot_name, [&](const Lot& /*lot*/, const Admission& admission) {
        const auto& unit = admission.unit(serial);
        if (!unit.has_marginal_finding() || unit.confirmed) {
            throw std::invalid_argument(fmt::format("serial {} has no marginal finding to confirm", unit.serial));
        }
        return Confirmation{unit.serial};
    });
}

Lot record_repair(Session& session, const std::string& lot_name, const std::string& serial, const std::string& note) {
    return record_one(session, lot_name, [&](const Lot& lot, const Admission& admission) {
        if (lot.terms().mode != Mode::production) {
            throw std::invalid_argument(
                fmt::format("lot {} is sampled, and repairs are for production lots", lot.name()));
        }
        const auto& unit = admission.for_rework(serial);
        if (unit.standing.verdict == Verdict::pass) {
            throw std::invalid_argument(fmt::format("serial {} has not failed", unit.serial));
        }
        return Repair{unit.serial, required_text(note, "the note of what was repaired")};
    });
}

Lot record_room(Session& session, const std::string& lot_name, const Room& room) {
    if (!room.temperature_c && !room.humidity_percent && !room.appearance_lux && !room.electrical_lux) {
        throw std::invalid_argument("give at least one reading of the room");
    }
    return record_one(session, lot_name, [&](const Lot& /*lot*/, const Admission& /*admission*/) { return room; });
}

Lot record_packing_list(Session& session, const std::string& lot_name, const reports::SheetFile& sheet) {
    const PackingList list{reports::read_serials(sheet)};
    return record_one(session, lot_name, [&](const Lot& lot, const Admission& admission) {
        if (lot.last<PackingList>()) {
            throw std::invalid_argument(fmt::format("lot {} has a packing list; a supervisor can void it", lot.name()));
        }
        if (std::ssize(list.serials) != lot.terms().size) {
            throw std::invalid_argument(fmt::format("{} lists {} serials, and lot {} has {} units", sheet.name,
                                                    list.serials.size(), lot.name(), lot.terms().size));
        }
        std::unordered_set<std::string> listed;
        for (const auto& serial : list.serials) {
            listed.insert(key_of(serial));
        }
        for (const auto& unit : admission.units()) {
            if (!listed.contains(key_of(unit.serial))) {
                throw std::invalid_argument(
                    fmt::format("{} lacks {}, which was inspected in this lot", sheet.name, unit.serial));
            }
        }
        return list;
    });
}

}  // namespace lcdqc::workflows
