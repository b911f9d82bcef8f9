#include "inspection/aim/lattice.hpp"

#include <complex>
#include <numbers>
#include <opencv2/imgproc.hpp>

#include "inspection/aim/patch.hpp"
#include "inspection/vision/image/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr int samples_per_dot = 4;
constexpr double most_pitch_change = 1.25;
constexpr double pitch_step = 1.015;
constexpr double near_dots = 20;  // from the anchor: perspective hardly changes the pitch within this
constexpr std::array reaches_dots{20, 20, 35, 60, 100, 1000, 1000};
/// The ripple of one dot's period, over that of other periods.
constexpr double least_prominence = 3;
constexpr double most_miss_dots = 0.2;
constexpr double least_locked_share = 0.7;
constexpr double same_pitch = 0.05;  // less than half a dot in a character's height
constexpr std::size_t ties_for_perspective = 8;

/// A cell of evenly driven dots, as its mean profiles across and down.
struct Tile {
    cv::Point2d middle_mm;
    std::array<cv::Mat1f, 2> profiles;

    Tile(const View& signal, const Placement& placement, cv::Rect dots) {
        const auto& [x, y] = std::pair(placement.glass.x, placement.glass.y);
        const cv::Point2d step_mm(x.dot_pitch_mm / samples_per_dot, y.dot_pitch_mm / samples_per_dot);
        const cv::Point2d first_mm(x.centre_mm(dots.x), y.centre_mm(dots.y));
        const Raster raster{first_mm, step_mm, (dots.size() - cv::Size(1, 1)) * samples_per_dot + cv::Size(1, 1)};
        middle_mm = raster.at((raster.size.width - 1) / 2.0, (raster.size.height - 1) / 2.0);
        const cv::Mat1f seen = rectify(signal.image, signal.map_of(placement.map), raster);
        cv::reduce(seen, profiles[0], 0, cv::REDUCE_AVG);
        cv::reduce(seen, profiles[1], 1, cv::REDUCE_AVG);
    }

    /// Its phase is 0 where dots of this pitch have their middles just where the grid has.
    [[nodiscard]] std::complex<double> ripple(int axis, double pitch_dots = 1) const {
        const auto& profile = profiles[axis];
        const auto last = static_cast<double>(profile.total() - 1);
        const double mean = cv::mean(profile)[0];
        std::complex<double> sum;
        for (int at = 0; at <= last; ++at) {
            const double taper = std::sin(std::numbers::pi * at / last);
            const double dots = last / 2 / samples_per_dot + (at - last / 2) / samples_per_dot / pitch_dots;
            sum += std::polar(taper * (profile(at) - mean) / last, -2 * std::numbers::pi * dots);
        }
        return sum;
    }

    /// How far the dots lie from the grid, in dots.
    [[nodiscard]] cv::Point2d shift() const {
        return cv::Point2d(std::arg(ripple(0)), std::arg(ripple(1))) / (-2 * std::numbers::pi);
    }

    [[nodiscard]] double noise(int axis) const {
        constexpr std::array other_pitches{0.55, 0.62, 0.7};
        double sum = 0;
        for (const double pitch : other_pitches) {
            sum += std::norm(ripple(axis, pitch));
        }
        return std::sqrt(sum / other_pitches.size());
    }

    [[nodiscard]] bool shows_lines() const {
        return std::abs(ripple(0)) > least_prominence * noise(0) && std::abs(ripple(1)) > least_prominence * noise(1);
    }
};

std::vector<cv::Rect> even_cells(const cv::Mat1f& drive, const Glass& glass) {
    auto cells = cells_of(glass);
    const auto whole = cells.front().size();
    std::erase_if(cells, [&](const cv::Rect& cell) {
        return cell.size() != whole || cv::countNonZero(drive(cell) != drive(cell.tl())) > 0;
    });
    return cells;
}

double apart_dots(const cv::Rect& cell, cv::Point anchor) {
    return cv::norm((cell.tl() + cell.br()) / 2 - anchor);
}

double strongest_pitch(const std::vector<Tile>& tiles, int axis) {
    double best = 1;
    double most = 0;
    for (double pitch = 1 / most_pitch_change; pitch < most_pitch_change; pitch *= pitch_step) {
        double power = 0;
        for (const auto& tile : tiles) {
            power += std::norm(tile.ripple(axis, pitch));
        }
        if (power > most) {
            most = power;
            best = pitch;
        }
    }
    return best;
}

}  // namespace

std::vector<cv::Rect> solid_cells(const cv::Mat1f& drive, const Glass& glass) {
    auto cells = even_cells(drive, glass);
    std::erase_if(cells, [&](const cv::Rect& cell) { return drive(cell.tl()) == 0; });
    return cells;
}

std::optional<Placement> lock_to_lattice(const View& signal, const cv::Mat1f& drive, const Placement& start,
                                         cv::Point anchor) {
    const auto& glass = start.glass;
    const auto cells = even_cells(drive, glass);
    auto placement = start;
    const auto tiles_within = [&](double reach_dots, bool lit_only) {
        std::vector<Tile> tiles;
        for (const auto& cell : cells) {
            if (apart_dots(cell, anchor) <= reach_dots && (!lit_only || drive(cell.tl()) > 0)) {
                tiles.emplace_back(signal, placement, cell);
            }
        }
        return tiles;
    };
    const auto near = tiles_within(near_dots, true);
    const cv::Point2d pitch(strongest_pitch(near, 0), strongest_pitch(near, 1));
    const auto most_show_lines = [](const std::vector<Tile>& tiles, double miss_dots) {
        const auto locked = std::ranges::count_if(
            tiles, [&](const Tile& tile) { return tile.shows_lines() && cv::norm(tile.shift()) < miss_dots; });
        return !tiles.empty() && static_cast<double>(locked) >= least_locked_share * static_cast<double>(tiles.size());
    };
    if (glass.is_character()) {
        // The gaps between cells have placed the columns already.
        return std::abs(pitch.y - 1) < same_pitch && most_show_lines(near, 1) ? std::optional(start) : std::nullopt;
    }

    const cv::Point2d anchor_mm(glass.x.centre_mm(anchor.x), glass.y.centre_mm(anchor.y));
    const cv::Matx33d stretch(pitch.x, 0, anchor_mm.x * (1 - pitch.x), 0, pitch.y, anchor_mm.y * (1 - pitch.y), 0, 0,
                              1);
    placement.map = {start.map.perspective() * stretch, start.map.lens()};
    for (const double reach_dots : reaches_dots) {
        auto tiles = tiles_within(reach_dots, false);
        std::erase_if(tiles, [](const Tile& tile) { return !tile.shows_lines(); });
        // Shifts are known only to a whole dot, so each is taken as near to the common one as it can be.
        std::array<std::complex<double>, 2> sums;
        for (const auto& tile : tiles) {
            sums = {sums[0] + tile.ripple(0), sums[1] + tile.ripple(1)};
        }
        const auto common = cv::Point2d(std::arg(sums[0]), std::arg(sums[1])) / (-2 * std::numbers::pi);
        std::vector<Tie> ties;
        for (const auto& tile : tiles) {
            const auto own = tile.shift() - common;
            const auto shift = common + own - cv::Point2d(std::round(own.x), std::round(own.y));
            const cv::Point2d shift_mm(shift.x * glass.x.dot_pitch_mm, shift.y * glass.y.dot_pitch_mm);
            ties.push_back({tile.middle_mm, placement.map.to_pixel(tile.middle_mm + shift_mm)});
        }
        placement.map =
            fit_map(placement.map, ties, ties.size() < ties_for_perspective ? Freedom::seating : Freedom::perspective);
    }
    auto lit = tiles_within(INFINITY, true);
    // Dead dots and pale greys show no lines, but those that do must all lie on the grid.
    const auto all = lit.size();
    std::erase_if(lit, [](const Tile& tile) { return !tile.shows_lines(); });
    return 4 * lit.size() >= all && most_show_lines(lit, most_miss_dots) ? std::optional(placement) : std::nullopt;
}

}  // namespace lcdqc::aiming
