#include "station/workflows/reliability.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inspection/lots/reliability.hpp"
#include "station/workflows/admission.hpp"
#include "station/workflows/clock.hpp"

namespace lcdqc::workflows {
namespace {

using namespace lots;

const ReliabilityTest& test_numbered(int number) {
    if (number < 1 || number > std::ssize(reliability_tests)) {
        throw std::invalid_argument(
            fmt::format("the reliability tests are 1 to {}, not {}", reliability_tests.size(), number));
    }
    return reliability_tests.at(number - 1);
}

Time time_of(const db::Store& store, const ChamberRequest& request) {
    const auto time = request.at ? *request.at : trusted_now(store, "--at");
    if (time > store.now()) {
        throw std::invalid_argument(fmt::format("{} is in the future", local_text(time)));
    }
    return time;
}

Noted<ChamberIn> running(const Lot& lot, const Units& units, int test) {
    for (const auto& trial : trials_of(lot, units)) {
        if (trial.in->test == test && !trial.out) {
            return trial.in;
        }
    }
    return {};
}

}  // namespace

Lot start_reliability(Session& session, const ChamberRequest& request, const std::vector<std::string>& serials,
                      const std::string& condition) {
    const auto& test = test_numbered(request.test);
    const auto own_condition = optional_text(condition, "the condition");
    ChamberIn in{request.test, own_condition.empty() ? test.condition : own_condition,
                 test.hours,   test.cycles,
                 {},           time_of(session.store, request)};
    Change change(session, Need::operate);
    const auto lot = find_lot(session.store, request.lot);
    const Admission admission(lot);
    if (running(lot, admission.units(), request.test)) {
        throw std::invalid_argument(
            fmt::format("reliability test {} of lot {} is already running", request.test, lot.name()));
    }
    for (const auto& serial : serials) {
        const auto& unit = admission.for_rework(serial);
        if (unit.standing.verdict != Verdict::pass || std::ranges::count(in.serials, unit.serial) > 0) {
            throw std::invalid_argument(fmt::format("serial {} has failed, or is given twice", unit.serial));
        }
        in.serials.push_back(unit.serial);
    }
    if (serials.empty() || std::ssize(serials) > admission.stock().left()) {
        throw std::invalid_argument(
            fmt::format("name from 1 to the {} units that lot {} has left", admission.stock().left(), lot.name()));
    }
    change.record(lot, in);
    return change.commit(lot);
}

Lot end_reliability(Session& session, const ChamberRequest& request, std::optional<double> hours,
                    std::optional<int> cycles) {
    const auto time = time_of(session.store, request);
    Change change(session, Need::operate);
    const auto lot = find_lot(session.store, request.lot);
    require_not_void(lot);
    const auto in = running(lot, Units(lot), request.test);
    if (!in) {
        throw std::invalid_argument(
            fmt::format("reliability test {} of lot {} is not running", request.test, lot.name()));
    }
    if ((in->cycles > 0) != cycles.has_value()) {
        throw std::invalid_argument(
            fmt::format("reliability test {} is counted in {}", request.test, cycles ? "hours" : "cycles; give them"));
    }
    const double elapsed = std::chrono::duration<double, std::ratio<3600>>(time - in->since).count();
    const double claimed = std::max(hours.value_or(0), cycles ? 1.0 * *cycles * in->hours / in->cycles : 0);
    if (claimed > elapsed) {
        throw std::invalid_argument(fmt::format("only {:.1f} hours have passed since the units went in, at {}", elapsed,
                                                local_text(in->since)));
    }
    change.record(lot,
                  ChamberOut{request.test, hours.value_or(std::floor(elapsed * 10) / 10), cycles.value_or(0), time});
    return change.commit(lot);
}

}  // namespace lcdqc::workflows
