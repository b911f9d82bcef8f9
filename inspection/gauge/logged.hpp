#pragma once

#include <string>

#include "inspection/lots/dates.hpp"

namespace lcdqc::gauge {

/// A check, a waiver or a study, with who recorded it, where and when.
template <typename Value>
struct Logged {
    std::string id;
    std::string station;
    lots::Time at;
    std::string by;
    Value value;
};

}  // namespace lcdqc::gauge
