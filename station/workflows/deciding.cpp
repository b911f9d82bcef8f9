#include "station/workflows/deciding.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "db/lot_log.hpp"
#include "inspection/lots/decision.hpp"
#include "inspection/lots/reliability.hpp"
#include "station/workflows/admission.hpp"
#include "station/workflows/by_eye.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

/// Refuses to void an entry that something later rests on.
struct VoidingRules {
    const Lot& lot;
    const Entry& entry;
    Admission admission{lot};

    [[noreturn]] void refuse(std::string_view why) const {
        throw std::invalid_argument(fmt::format("entry {} cannot be voided: {}", entry.id, why));
    }

    [[nodiscard]] bool is_later(const Entry* other) const { return other != nullptr && other->order > entry.order; }

    /// Striking out what the decision counted takes a reopened lot.
    void about_unit(const std::string& serial) const {
        if (admission.units().find(serial) != nullptr) {
            if (is_later(lot.closing().entry)) {
                require_open(lot);
            }
            admission.for_rework(serial);
        }
    }

    void operator()(const UnitTest& test) const {
        if (test.judgement.verdict == Verdict::retake) {
            refuse("a retake counts for nothing as it is");
        }
        if (test.occasion == Occasion::stressed) {
            return;
        }
        about_unit(test.serial);
        const auto& unit = admission.unit(test.serial);
        if (test.occasion == Occasion::first && (unit.tests.size() > 1 || unit.overridden)) {
            refuse("void the unit's later tests and overrides first");
        }
    }

    void operator()(const EyeCheck& check) const {
        for (const auto& serial : check.serials) {
            about_unit(serial);
        }
    }

    void operator()(const Shipment& shipment) const {
        if (std::ranges::any_of(lot.all<Return>(), [&](const auto& one) { return one->shipment == shipment.number; })) {
            refuse("a unit has been returned from that shipment");
        }
    }

    void operator()(const ChamberIn& /*in*/) const {
        for (const auto& trial : trials_of(lot, admission.units())) {
            if (trial.in.entry == &entry && trial.out) {
                refuse("void the end of that reliability test first");
            }
        }
    }

    void operator()(const ChamberOut& out) const {
        for (const auto& trial : trials_of(lot, admission.units())) {
            const bool tested =
                std::ranges::any_of(trial.specimens, [](const auto& one) { return static_cast<bool>(one.after); });
            if ((trial.out.entry == &entry && tested) || (trial.in->test == out.test && is_later(trial.in.entry))) {
                refuse("void the function tests and the runs that followed it first");
            }
        }
    }

    void operator()(const Override& word) const { about_unit(word.serial); }
    void operator()(const Repair& repair) const { about_unit(repair.serial); }
    void operator()(const Confirmation& /*confirmation*/) const {}
    void operator()(const PackingList& /*list*/) const {}
    void operator()(const Return& /*returned*/) const {}
    void operator()(const Room& /*room*/) const {}
    void operator()(const auto& /*other*/) const { refuse("reopen, hold or void the lot instead"); }
};

Grade grade_for(const Lot& lot, const Unit& unit, const OverrideRequest& request) {
    if (!request.take_retest) {
        return grade_of(
            defects_named(standard_of(lot), request.item ? std::vector{*request.item} : std::vector<std::string>{}));
    }
    if (unit.tests.back()->occasion != Occasion::retest) {
        throw std::invalid_argument(fmt::format("serial {} has not been retested", unit.serial));
    }
    return grade_of(*unit.tests.back());
}

}  // namespace

void refuse_if_resubmitted(const db::Store& store, const Lot& lot) {
    for (const auto& successor : db::find_lots(store, {.resubmits_id = lot.id()})) {
        if (successor.state() != State::voided) {
            throw std::invalid_argument(fmt::format("lot {} has been resubmitted as {}", lot.name(), successor.name()));
        }
    }
}

Lot close_lot(Session& session, const std::string& lot_name) {
    Change change(session, Need::operate);
    const auto lot = find_lot(session.store, lot_name);
    require_open(lot);
    const auto tally = tally_of(lot);
    const auto state = decide(lot.terms(), tally);
    if (!state) {
        throw std::invalid_argument(
            fmt::format("lot {} cannot close: its sample is short, with {} of {} units inspected", lot.name(),
                        tally.inspected, lot.terms().sample_size()));
    }
    change.record(lot, Closing{*state, tally});
    return change.commit(lot);
}

Lot rule_on_lot(Session& session, const std::string& lot_name, Act act, const std::string& reason) {
    const Ruling ruling{act, required_text(reason, "the reason")};
    Change change(session, Need::supervise);
    const auto lot = find_lot(session.store, lot_name);
    if (!state_after(lot.state(), act)) {
        throw std::invalid_argument(
            fmt::format("cannot {} lot {}: its state is {}", name_of(act), lot.name(), name_of(lot.state())));
    }
    refuse_if_resubmitted(session.store, lot);
    if ((act == Act::reopen || act == Act::cancel) && lot.last<Shipment>()) {
        throw std::invalid_argument(fmt::format("cannot {} lot {}: some of it has shipped", name_of(act), lot.name()));
    }
    if (lot.terms().mode == Mode::past && act != Act::cancel) {
        throw std::invalid_argument(
            fmt::format("lot {} came from a sheet of past lots, and can only be voided", lot.name()));
    }
    change.record(lot, ruling);
    return change.commit(lot);
}

Lot override_verdict(Session& session, const OverrideRequest& request) {
    const auto reason = required_text(request.reason, "the reason");
    Change change(session, Need::supervise);
    const auto lot = find_lot(session.store, request.lot);
    const Admission admission(lot);
    const auto& unit = admission.for_amendment(request.serial);
    const auto grade = grade_for(lot, unit, request);
    change.record(lot, Override{unit.serial, grade.verdict, grade.item, reason});
    return change.commit(lot);
}

Lot void_entry(Session& session, const std::string& lot_name, const std::string& entry_id, const std::string& reason) {
    const Voiding voiding{key_of(entry_id), required_text(reason, "the reason")};
    Change change(session, Need::supervise);
    const auto lot = find_lot(session.store, lot_name);
    require_not_void(lot);
    const auto entry = std::ranges::find(lot.entries(), voiding.entry, &Entry::id);
    if (entry == lot.entries().end()) {
        throw NotFound(
            fmt::format("lot {0} has no entry \"{1}\"; `lcdqc lot log {0}` lists them", lot.name(), voiding.entry));
    }
    const VoidingRules rules{lot, **entry};
    if (lot.voiding_of(**entry)) {
        rules.refuse("it is void already");
    }
    std::visit(rules, (*entry)->fact);
    change.record(lot, voiding);
    return change.commit(lot);
}

}  // namespace lcdqc::workflows
