#pragma once

#include <vector>

#include "inspection/standard/standard.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"

namespace lcdqc {

/// `unresolved`: the limit lies within the measurement's resolution.
enum class Conformity { meets, fails, unresolved };

struct ContrastPoint {
    std::optional<double> drive_v;  ///< As measured. Empty for a module with no pin for it.
    double ratio = 0;
};

/// From the last byte of the pattern to nine tenths of the swing.
struct Response {
    double ms = 0;
    double resolution_ms = 0;  ///< Either way.
    double limit_ms = 0;

    [[nodiscard]] Conformity conformity() const;
};

struct FirstArticle {
    ContrastPoint typical;
    double least_ratio = 0;
    std::vector<ContrastPoint> curve;  ///< By rising voltage, and never past the datasheet's highest.
    Response rise;
    Response fall;

    [[nodiscard]] Conformity contrast() const {
        return typical.ratio >= least_ratio ? Conformity::meets : Conformity::fails;
    }
};

/// Throws StationFault if the camera cannot find the dots.
FirstArticle characterize(Bench& bench, const Module& module, const Standard& standard);

}  // namespace lcdqc
