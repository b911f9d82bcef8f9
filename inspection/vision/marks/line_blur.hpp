#pragma once

#include <map>

#include "inspection/vision/quality/edges.hpp"

namespace lcdqc {

/// How the light rises across a sharp edge: as a Gaussian's does, but for a lens's wider skirts.
class EdgeShape {
public:
    /// From the samples on one side of many edges, each scaled to rise from a half toward 1. With none it is Gaussian.
    explicit EdgeShape(double sigma_px, const std::vector<EdgeSample>& half_edges = {});

    /// From 0 to 1, which it is from `reach_px` on.
    [[nodiscard]] double rise_at(double distance_px) const;
    [[nodiscard]] double reach_px() const;
    [[nodiscard]] double sigma_px() const { return sigma_px_; }

private:
    double sigma_px_;
    std::vector<double> rise_;  ///< At even steps from the edge to its reach.
};

/// The blur that a fine line has at each place on one unit, read from the edges of the nearest dots.
/// The rig's will not do: a unit may lie askew, and a lens is softer toward its corners.
class LineBlur {
public:
    LineBlur(cv::Mat checker_luma, const GridMap& map, const Glass& glass, double rig_blur_px);

    /// The rig's where few edges show.
    [[nodiscard]] EdgeShape at(cv::Point2d mm);

private:
    /// The driven side of an edge, rising from a half at the edge to 1. On the other side lie a gap and an idle dot.
    struct HalfEdge {
        double sigma_px = 0;
        std::vector<EdgeSample> rise;
    };

    /// Fitted when first asked for, since most units have no line.
    const std::optional<HalfEdge>& half_edge(std::size_t index);

    cv::Mat checker_luma_;
    GridMap map_;
    std::vector<Edge> edges_;
    double rig_blur_px_;
    std::map<std::size_t, std::optional<HalfEdge>> fitted_;
};

}  // namespace lcdqc
