#pragma once

#include <vector>

#include "inspection/vision/annotate.hpp"
#include "patterns/bitmap.hpp"

namespace lcdqc {

struct Photograph {
    cv::Mat image;    ///< As `aim` takes it.
    Bitmap expected;  ///< What the module was told to show.
};

struct PhotoInspection {
    Judgement judgement;
    Exhibit exhibit;
};

/// Judges one unit from photographs taken by hand, with no golden sample. A finding's `step` names the photograph that
/// shows it, as "photograph-1". Throws std::invalid_argument for a pattern that `aim` refuses.
PhotoInspection judge_photographs(const std::vector<Photograph>& photographs, const std::string& module,
                                  const Glass& glass, const Standard& standard);

}  // namespace lcdqc
