#include "inspection/lots/checklist.hpp"

#include <cmath>

namespace lcdqc::lots {

std::vector<Check> unnumbered_checks() {
    return {{"frame", "Metal frame (zone B), if it has one", "鐵框（B 區，如有）"},
            {"legibility", "Legible 30° off axis", "偏 30° 視角可辨讀"}};
}

Check electrical_check() {
    return {"electrical", "Electrical tests", "電性測試", Level::major};
}

Check check_of(const Item& item) {
    return {std::to_string(item.number), item.title, item.title_zh, item.level};
}

std::vector<Check> checklist_of(const Standard& standard) {
    std::vector<Check> checks;
    for (const auto& item : standard.items) {
        if (item.method == Method::eye) {
            checks.push_back(check_of(item));
        }
    }
    const auto unnumbered = unnumbered_checks();
    checks.insert(checks.end(), unnumbered.begin(), unnumbered.end());
    return checks;
}

std::optional<Check> check_named(const Standard& standard, std::string_view item) {
    const auto key = key_of(item);
    for (const auto& numbered : standard.items) {
        if (std::to_string(numbered.number) == key) {
            return check_of(numbered);
        }
    }
    for (const auto& check : unnumbered_checks()) {
        if (check.item == key) {
            return check;
        }
    }
    return key == electrical_check().item ? std::optional(electrical_check()) : std::nullopt;
}

std::vector<Condition> room_conditions(bool backlit) {
    const double under_70 = std::nextafter(70.0, 0.0);
    return {{&Room::temperature_c, "temperature_c", "Temperature", "溫度", "°C", 20, 26},
            {&Room::humidity_percent, "humidity_percent", "Humidity", "相對濕度", "%RH", 0, under_70},
            {&Room::appearance_lux, "appearance_lux", "Light for appearance", "外觀檢驗照度", "lux", 304, 456},
            {&Room::electrical_lux, "electrical_lux", "Light for electrical tests", "電性檢驗照度", "lux",
             backlit ? 5.0 : 60.0, 300}};
}

}  // namespace lcdqc::lots
