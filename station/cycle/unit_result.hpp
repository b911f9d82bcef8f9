#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "inspection/vision/annotate.hpp"
#include "station/cycle/recipe.hpp"

namespace lcdqc {

/// One test of one unit, from the bench or from a capture folder.
struct UnitResult {
    Inspection inspection;
    std::vector<Frame> frames;  ///< Empty after a retake that left no whole set.
    bool simulated = false;
};

/// Throws std::invalid_argument for a missing, truncated or wrongly sized frame.
UnitResult judge_capture(const std::filesystem::path& folder, const Recipe& recipe);

/// The pictures that explain a verdict, as JPEG.
struct Evidence {
    std::string view;                ///< The whole glass with every finding drawn on it. Empty if there are no frames.
    std::vector<std::string> crops;  ///< One for each finding, in order; empty for one that no picture shows.
};

Evidence evidence_of(const Exhibit& exhibit, const Judgement& judgement);
Evidence evidence_of(const UnitResult& result, const Recipe& recipe);

}  // namespace lcdqc
