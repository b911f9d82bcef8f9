#pragma once

#include <filesystem>

#include "db/audit.hpp"
#include "station/workflows/session.hpp"

namespace lcdqc::workflows {

struct Demo {
    std::filesystem::path store;
    std::vector<lots::Lot> earlier;  ///< One supplier, who slips into tightened inspection and recovers.
    lots::Lot lot;                   ///< Today's, inspected on the virtual bench.
    std::string study;  ///< The id of a small gauge study. It and a start-of-shift check came before that lot.
    std::vector<std::string> planted;
    std::vector<std::filesystem::path> reports;
};

/// Makes a simulated store, demo.db, and its reports in `folder`, replacing those of an earlier demo.
Demo run_demo(const std::filesystem::path& folder, const std::string& inspector, const db::Progress& progress = {});

}  // namespace lcdqc::workflows
