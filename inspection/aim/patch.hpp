#pragma once

#include <opencv2/core.hpp>
#include <span>
#include <vector>

#include "inspection/aim/pose.hpp"
#include "inspection/aim/view.hpp"

namespace lcdqc::aiming {

/// From dots, counted from a patch's middle, to the photograph's pixels. A patch is too small to show perspective.
using Affine = cv::Matx23d;

/// At the middle of a block of dots.
Affine affine_at(cv::Rect dots, const Placement& placement);

/// Where a patch was seen.
struct Sighting {
    Affine looked;
    cv::Vec6d offset;    ///< From `looked` to the patch, in dots: an Affine's six terms.
    cv::Matx66d weight;  ///< The inverse covariance of `offset`. A bare stroke says nothing along its length.
    double correlation = 0;
    double contrast = 0;

    /// How far an Affine is from what was seen, in the terms of `offset`.
    [[nodiscard]] cv::Vec6d miss(const Affine& affine) const;
};

/// One character, or as much of a graphic module, as it should look.
class Patch {
public:
    enum class Kind {
        lit,    ///< Dots of the pattern.
        unlit,  ///< The faint block of a blank cell, or the faint edge of a graphic module's dots.
    };

    Patch(const Glass& glass, const cv::Mat1f& drive, cv::Rect dots, Kind kind);

    [[nodiscard]] cv::Rect dots() const { return dots_; }
    [[nodiscard]] cv::Point2d middle_mm(const Glass& glass) const;
    /// How much there is to place it by, across and down: together about the number of dots in its strokes.
    [[nodiscard]] cv::Vec2d detail() const { return {normal_(3, 3), normal_(6, 6)}; }
    /// It has corners, and so does not match every straight edge.
    [[nodiscard]] bool distinctive() const;
    /// What finding it counts for.
    [[nodiscard]] double worth() const;
    [[nodiscard]] Kind kind() const { return kind_; }
    [[nodiscard]] Affine affine(const Placement& placement) const { return affine_at(dots_, placement); }

    /// Looks where the patch should be, within about half a dot. `signal` rises with drive if `sign` is 1.
    [[nodiscard]] Sighting sight(const View& signal, double sign, const Affine& affine) const;
    /// The likeliest place for it, where `doubt` is the covariance of its place in dots.
    [[nodiscard]] Affine search(const View& signal, double sign, const Affine& affine, const cv::Matx22d& doubt) const;
    void add_to(ColourMix& mix, const View& colour, const Affine& affine) const;

private:
    // Each sample's part in: the picture; its change with the six terms of an Affine; what the light may add.
    static constexpr int shape_terms = 7;
    static constexpr int light_terms = 5;
    using Terms = cv::Vec<float, shape_terms + light_terms>;
    struct Sums {
        Terms terms;
        double unexplained = 0;  ///< The sum of squares that light does not account for.
    };

    [[nodiscard]] cv::Mat sample(const View& view, const Affine& affine, cv::Size border = {}) const;
    [[nodiscard]] Sums sums(const cv::Mat1f& seen) const;
    [[nodiscard]] double correlation(const Sums& sums) const;

    cv::Rect dots_;
    Kind kind_;
    cv::Size samples_;
    std::vector<Terms> terms_;
    cv::Matx<double, shape_terms, shape_terms> normal_;
};

/// The blur that patches are drawn with, and that a view should have.
inline constexpr double patch_blur_dots = 0.38;

double worth_of(std::span<const Patch> patches);

/// The glass cut into characters, or blocks of a character's size, in reading order.
std::vector<cv::Rect> cells_of(const Glass& glass);

/// The patches of a pattern that have something to match, and its blank cells. Both in reading order.
std::vector<Patch> lit_patches(const Glass& glass, const cv::Mat1f& drive);
std::vector<Patch> unlit_patches(const Glass& glass, const cv::Mat1f& drive);

}  // namespace lcdqc::aiming
