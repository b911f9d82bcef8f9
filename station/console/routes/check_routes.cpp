#include "db/gauge_log.hpp"
#include "reports/content/check_content.hpp"
#include "reports/content/study_content.hpp"
#include "station/console/route.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;
using nlohmann::json;

constexpr std::size_t latest_checks = 30;

Response show(Call& call) {
    const auto model = model_in(call);
    auto out = reports::standing_json(check_standing(call.store, model), call.say);
    out.update({{"checks", json::array()}, {"studies", json::array()}});
    const auto checks = db::read_checks(call.store, model);
    for (auto check = checks.rbegin(); check != checks.rend() && out["checks"].size() < latest_checks; ++check) {
        out["checks"].push_back(reports::check_json(*check, call.say));
    }
    for (const auto& study : db::read_studies(call.store, model)) {
        out["studies"].push_back(reports::study_outline_json(study));
    }
    return call.answer(out);
}

Response waive(Call& call) {
    const auto standing = waive_check(*call.session, model_in(call), call.fields.text("reason"));
    return call.answer(reports::standing_json(standing, call.say));
}

}  // namespace

Routes check_routes() {
    return {
        {"GET", "/checks", {"module"}, show},
        {"POST", "/checks/waiver", {"module", "reason"}, waive},
    };
}

}  // namespace lcdqc::console
