#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspection/lots/facts.hpp"

namespace lcdqc::lots {

/// Something that a unit can be failed for.
struct Check {
    std::string item;  ///< The standard's number, or a name.
    std::string title;
    std::string title_zh;
    Level level = Level::minor;
};

Check check_of(const Item& item);

/// The datasheets ask for these without giving them a number.
std::vector<Check> unnumbered_checks();

/// The fixture's tests, as one row: the standards do not number them.
Check electrical_check();

/// What a person looks at, since the camera cannot.
std::vector<Check> checklist_of(const Standard& standard);

/// Any numbered item of the standard, a named row of the checklist, or the electrical tests.
std::optional<Check> check_named(const Standard& standard, std::string_view item);

/// One of the room's conditions, and its range.
struct Condition {
    std::optional<double> Room::*reading;
    const char* key;
    const char* title;
    const char* title_zh;
    const char* unit;
    double least;
    double most;

    [[nodiscard]] bool allows(double value) const { return value >= least && value <= most; }
};

std::vector<Condition> room_conditions(bool backlit);

}  // namespace lcdqc::lots
