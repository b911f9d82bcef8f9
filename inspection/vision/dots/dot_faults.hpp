#pragma once

#include "inspection/standard/readings.hpp"
#include "inspection/vision/dots/dot_levels.hpp"

namespace lcdqc {

/// How the dots answer their drive. Each dot is measured against itself, so dust, marks and uneven light cancel.
struct DotResponse {
    Screen screen = Screen::reacts;
    double on_over_off = 1;  ///< Of the typical dot that reacts.
    double swing = 0;        ///< See `Look::swing`.
    cv::Mat1b sound;         ///< Dots that react and that no mark hides.
    cv::Mat1b stuck;
    cv::Mat1b lit_when_off;
    std::vector<FaultyDot> faults;
};

DotResponse measure_response(const DotLevels& levels, const FrameSet& frames, const Golden& golden);

/// Fills in the readings of the screen, its dots, contrast, crosstalk and grey levels.
void read_drive(const DotResponse& response, const DotLevels& levels, const FrameSet& frames, const Golden& golden,
                Readings& readings);

}  // namespace lcdqc
