#include "station/workflows/admission.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "inspection/lots/reliability.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

template <typename... Values>
[[noreturn]] void refuse(fmt::format_string<Values...> why, Values&&... values) {
    throw std::invalid_argument(fmt::format(why, std::forward<Values>(values)...));
}

bool could_be_lint(const Finding& finding) {
    return finding.kind == Kind::spot || finding.kind == Kind::bubble || finding.kind == Kind::line;
}

}  // namespace

const Unit& Admission::unit(const std::string& serial) const {
    const auto* found = units_.find(serial);
    if (found == nullptr) {
        throw NotFound(fmt::format("serial \"{}\" has not been inspected in lot {}", tidy(serial), lot_.name()));
    }
    return *found;
}

void Admission::for_test(const std::string& serial, Occasion occasion, Time now) {
    switch (occasion) {
        case Occasion::first: for_first_test(serial); break;
        case Occasion::cleaned: for_cleaning(serial); break;
        case Occasion::stressed: for_function_test(serial, now); break;
        case Occasion::retest:
            // Shipments by quantity name nobody, but no more good units can be on the bench than are left.
            if (for_rework(serial).standing.verdict == Verdict::pass && ++good_reworked_ > stock_.left()) {
                refuse("only {} good units of lot {} have not shipped", stock_.left(), lot_.name());
            }
            break;
    }
}

const Unit& Admission::for_amendment(const std::string& serial) const {
    if (lot_.terms().mode != Mode::production) {
        require_open(lot_);
    }
    return for_rework(serial);
}

const Unit& Admission::for_rework(const std::string& serial) const {
    require_held(lot_);
    require_not_void(lot_);
    const auto& found = unit(serial);
    if (stock_.shipment_of(serial) || stock_.is_stressed(serial)) {
        refuse("serial {} {}", found.serial, stock_.obstacle(serial));
    }
    return found;
}

std::string Admission::next_sample_number() const {
    int number = units_.size() + 1;
    while (units_.find(fmt::format("#{}", number)) != nullptr) {
        ++number;
    }
    return fmt::format("#{}", number);
}

void Admission::for_first_test(const std::string& serial) {
    require_open(lot_);
    if (const auto* earlier = units_.find(serial)) {
        refuse("serial {} is repeated: it is already unit {} of lot {} ({}); to test it again, use --retest", serial,
               earlier->number, lot_.name(), name_of(earlier->counted.verdict));
    }
    if (!stock_.may_hold(serial)) {
        refuse("serial {} is not on the packing list of lot {}", serial, lot_.name());
    }
    if (units_.size() + ++admitted_ > lot_.terms().size) {
        refuse("lot {} has only {} units", lot_.name(), lot_.terms().size);
    }
}

void Admission::for_cleaning(const std::string& serial) const {
    require_open(lot_);
    const auto& found = for_rework(serial);
    if (found.tests.size() > 1 || found.overridden || !found.repairs.empty()) {
        refuse("a unit is cleaned and retaken only once, straight after its first test, and {} has had its turn",
               serial);
    }
    const auto& judgement = found.deciding->judgement;
    if (found.deciding->judge != Judge::camera || judgement.verdict == Verdict::pass ||
        std::ranges::any_of(judgement.findings,
                            [](const Finding& one) { return one.rejects && !could_be_lint(one); })) {
        refuse(
            "cleaning is only for a unit that the camera failed for spots, bubbles or lines alone, and {} is not one",
            serial);
    }
}

void Admission::for_function_test(const std::string& serial, Time now) const {
    require_held(lot_);
    require_not_void(lot_);
    for (const auto& trial : trials_of(lot_, units_)) {
        for (const auto& specimen : trial.specimens) {
            if (key_of(specimen.serial) != key_of(serial)) {
                continue;
            }
            if (!trial.out) {
                refuse("serial {} is still in reliability test {}", serial, trial.in->test);
            }
            if (const auto ready = trial.out->since + recovery; now < ready) {
                refuse("serial {} needs {} hours to recover; test it from {}", serial, recovery.count(),
                       local_text(ready));
            }
            if (specimen.after) {
                refuse("serial {} has had its function test", serial);
            }
            return;
        }
    }
    refuse("serial {} is in no reliability test of lot {}", serial, lot_.name());
}

}  // namespace lcdqc::workflows
