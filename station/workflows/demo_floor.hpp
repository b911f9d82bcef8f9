#pragma once

#include "station/workflows/demo.hpp"

namespace lcdqc::workflows {

struct DemoAccount {
    std::string name;
    std::string pin;
};

struct DemoFloor {
    std::vector<DemoAccount> accounts;  ///< One for each role. No two demos have the same PINs.
    std::vector<std::string> open_lots;
};

/// Readies a demo's store for someone at the console.
DemoFloor open_demo_floor(const Demo& demo, const std::string& inspector);

}  // namespace lcdqc::workflows
