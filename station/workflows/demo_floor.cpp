#include "station/workflows/demo_floor.hpp"

#include <fmt/format.h>

#include "db/digest.hpp"
#include "station/workflows/accounts.hpp"
#include "station/workflows/opening.hpp"

namespace lcdqc::workflows {
namespace {

constexpr int small_lot_size = 5;
constexpr const char* model_with_keys = "GFR1602GE-BNFEJT5";

std::string random_pin() {
    return fmt::format("{:06}", std::stoull(db::random_hex(6), nullptr, 16) % 1'000'000);
}

}  // namespace

DemoFloor open_demo_floor(const Demo& demo, const std::string& inspector) {
    auto store = db::Store::open(demo.store);
    const auto catalog = Catalog::load();
    const auto& today = demo.lot.terms();
    Session session{store, Person::sign_in(store, inspector, {})};
    DemoFloor floor;
    for (const OpenRequest& request : {OpenRequest{"DEMO-12", today.module, today.size, today.supplier},
                                       OpenRequest{"DEMO-13", model_with_keys, small_lot_size, today.supplier}}) {
        floor.open_lots.push_back(open_lot(session, catalog, request).name());
    }
    for (const auto& [name, role] : {std::pair{"Supervisor", db::Role::supervisor},
                                     {"Operator", db::Role::line_operator},
                                     {"Auditor", db::Role::auditor}}) {
        const auto pin = floor.accounts.emplace_back(DemoAccount{name, random_pin()}).pin;
        add_account(session, name, role, pin);
        if (role == db::Role::supervisor) {
            session.person = Person::sign_in(store, name, [&] { return pin; });
        }
    }
    return floor;
}

}  // namespace lcdqc::workflows
