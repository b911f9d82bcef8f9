#include "inspection/aim/seed_search.hpp"

#include <algorithm>
#include <cstdint>
#include <opencv2/core/hal/intrin.hpp>
#include <opencv2/imgproc.hpp>

#include "inspection/vision/geometry/dot_grid.hpp"

namespace lcdqc::aiming {
namespace {

constexpr std::size_t most_seeds = 4;
constexpr std::size_t seed_patches = 3;
constexpr int most_probes = 40;  // of each kind
constexpr int stroke_steps = 3;  // strokes are rounded to this many steps each way, so that a sum fits in a byte
static_assert(most_probes * 2 * stroke_steps <= 255);
constexpr float least_probe = 0.05F;
constexpr int tile_px = 16;    // one lead for each seed in each tile
constexpr int run_tiles = 4;   // summed side by side
constexpr int border_px = 48;  // further than any probe reaches
constexpr double least_score = 0.3;
constexpr std::size_t first_probes = 12;  // the plainest: nearly every place is ruled out by them alone
constexpr double least_first_score = 0.45;
constexpr double least_activity = 0.2;  // mean stroke in a tile that is worth searching

Seed make_seed(const Glass& glass, const cv::Mat1f& drive, std::span<const Patch> patches) {
    Seed seed{patches, (patches.front().middle_mm(glass) + patches.back().middle_mm(glass)) / 2};
    // One sample to a dot, in step with the middle patch, over the patches and a dot beyond.
    const auto middle = patches[patches.size() / 2].dots();
    const cv::Point2d pitch(glass.x.dot_pitch_mm, glass.y.dot_pitch_mm);
    const auto dots_to = [&](int column) {
        return cvRound((glass.x.centre_mm(column) - glass.x.centre_mm(middle.x)) / pitch.x);
    };
    const int first = dots_to(patches.front().dots().x) - 1;
    const int last = dots_to(patches.back().dots().br().x - 1) + 1;
    const Raster raster{{glass.x.centre_mm(middle.x) + first * pitch.x, glass.y.centre_mm(middle.y) - pitch.y},
                        pitch,
                        {last - first + 1, middle.height + 2}};
    const cv::Mat1f detail = draw_dots(drive, glass, raster, patch_blur_dots * pitch.x) -
                             draw_dots(drive, glass, raster, ground_dots * pitch.x);
    cv::Mat1i order;
    cv::sortIdx(detail.reshape(1, 1), order, cv::SORT_EVERY_ROW);
    const auto place = [&](int index) {
        const auto mm =
            raster.at(index % detail.cols, std::floor(index / static_cast<double>(detail.cols))) - seed.anchor_mm;
        return cv::Vec2d(mm.x / pitch.x, mm.y / pitch.y);
    };
    for (int rank = 0; rank < std::min(most_probes, order.cols); ++rank) {
        const int low = order(rank);
        const int high = order(order.cols - 1 - rank);
        if (detail(high) > least_probe && detail(low) < -least_probe) {
            seed.lit.push_back(place(high));
            seed.unlit.push_back(place(low));
        }
    }
    return seed;
}

/// A seed in one shape, as offsets into the picture of strokes.
struct Stencil {
    const Pose* shape = nullptr;
    std::vector<int> lit;
    std::vector<int> unlit;

    Stencil(const Seed& seed, const Pose& pose, double scale, int stride) : shape(&pose) {
        const cv::Matx22d axes = pose.axes() * scale;
        const auto offset = [&](const cv::Vec2d& dots) {
            const cv::Vec2d px = axes * dots;
            const auto whole = [](double value) { return std::clamp(cvRound(value), -border_px, border_px); };
            return whole(px[1]) * stride + whole(px[0]);
        };
        std::ranges::transform(seed.lit, std::back_inserter(lit), offset);
        std::ranges::transform(seed.unlit, std::back_inserter(unlit), offset);
    }
};

using Run = std::array<cv::v_uint8x16, run_tiles>;

inline void add_probes(Run& sums, const std::uint8_t* at, std::span<const int> offsets) {
    for (const int offset : offsets) {
#pragma GCC unroll 4
        for (std::ptrdiff_t tile = 0; tile < run_tiles; ++tile) {
            sums[tile] += cv::v_load(at + offset + tile * tile_px);
        }
    }
}

/// Whether the two sums are this far apart anywhere in the run.
inline bool differ(const Run& lit, const Run& unlit, int by) {
    auto most = cv::v_setzero_u8();
#pragma GCC unroll 4
    for (int tile = 0; tile < run_tiles; ++tile) {
        most = cv::v_max(most, cv::v_absdiff(lit[tile], unlit[tile]));
    }
    return cv::v_check_any(most >= cv::v_setall_u8(static_cast<std::uint8_t>(by)));
}

struct Best {
    int difference = 0;
    double sign = 0;
    cv::Point at;
    const Stencil* stencil = nullptr;
};

/// The best place in each of a run of tiles. Nearly all of the search's time is spent here.
std::array<Best, run_tiles> search_run(const cv::Mat1b& strokes, cv::Point corner, const std::vector<Stencil>& stencils,
                                       Polarity polarity) {
    std::array<Best, run_tiles> best;
    for (const auto& stencil : stencils) {
        const std::span<const int> lit_probes = stencil.lit;
        const std::span<const int> unlit_probes = stencil.unlit;
        const auto first = std::min(first_probes, lit_probes.size());
        const int first_difference = cvRound(least_first_score * 2 * stroke_steps * static_cast<double>(first));
        for (int y = corner.y; y < corner.y + tile_px; ++y) {
            const auto* at = &strokes(y, corner.x);
            Run lit{cv::v_setzero_u8(), cv::v_setzero_u8(), cv::v_setzero_u8(), cv::v_setzero_u8()};
            Run unlit = lit;
            add_probes(lit, at, lit_probes.first(first));
            add_probes(unlit, at, unlit_probes.first(first));
            if (!differ(lit, unlit, first_difference)) {
                continue;
            }
            add_probes(lit, at, lit_probes.subspan(first));
            add_probes(unlit, at, unlit_probes.subspan(first));
            for (int tile = 0; tile < run_tiles; ++tile) {
                // Subtraction stops at 0.
                const auto brighter = polarity == Polarity::positive ? cv::v_setzero_u8() : lit[tile] - unlit[tile];
                const auto darker = polarity == Polarity::negative ? cv::v_setzero_u8() : unlit[tile] - lit[tile];
                if (const int most = cv::v_reduce_max(brighter | darker); most > best[tile].difference) {
                    const auto level = cv::v_setall_u8(static_cast<std::uint8_t>(most));
                    const bool bright = cv::v_check_any(brighter == level);
                    const int lane = cv::v_scan_forward((bright ? brighter : darker) == level);
                    best[tile] = {most, bright ? 1.0 : -1.0, {corner.x + tile * tile_px + lane, y}, &stencil};
                }
            }
        }
    }
    return best;
}

/// The corner of each run of tiles that is not blank.
std::vector<cv::Point> busy_runs(const cv::Mat1b& strokes, cv::Size size) {
    std::vector<cv::Point> corners;
    for (int y = border_px; y < border_px + size.height; y += tile_px) {
        for (int x = border_px; x < border_px + size.width; x += tile_px * run_tiles) {
            for (int tile = 0; tile < run_tiles; ++tile) {
                int sum = 0;
                for (int row = y; row < y + tile_px; ++row) {
                    sum += static_cast<int>(
                        cv::v_reduce_sad(cv::v_load(&strokes(row, x + tile * tile_px)), cv::v_setall_u8(stroke_steps)));
                }
                if (sum > least_activity * stroke_steps * tile_px * tile_px) {
                    corners.emplace_back(x, y);
                    break;
                }
            }
        }
    }
    return corners;
}

}  // namespace

std::vector<Seed> choose_seeds(const Glass& glass, const cv::Mat1f& drive, std::span<const Patch> patches) {
    std::vector<bool> used(patches.size());
    std::vector<Seed> seeds;
    while (seeds.size() < most_seeds) {
        std::span<const Patch> best;
        double best_worth = 0;
        for (std::size_t first = 0; first < patches.size(); ++first) {
            const auto start = patches[first].dots();
            const cv::Rect span(start.tl(), cv::Size(start.width * static_cast<int>(seed_patches), 1));
            std::size_t count = 0;
            cv::Vec2d detail;
            for (; first + count < patches.size() && span.contains(patches[first + count].dots().tl()); ++count) {
                // A patch may serve twice, but only where the pattern has little else.
                constexpr double reuse_share = 0.2;
                detail += patches[first + count].detail() * (used[first + count] ? reuse_share : 1);
            }
            // Of equals, take the most central: wherever a repeating pattern matches, much of the rest then does.
            constexpr double edge_cost = 0.1;
            const auto middle = active_corners(glass)[2] / 2;
            const auto centre = (patches[first].middle_mm(glass) + patches[first + count - 1].middle_mm(glass)) / 2;
            // A dead row or a dead half must not take every seed with it.
            constexpr double crowding_cost = 0.7;
            int crowding = 0;
            for (const auto& seed : seeds) {
                crowding += seed.patches.front().dots().y == start.y ? 1 : 0;
                crowding += std::abs(seed.anchor_mm.x - centre.x) < middle.x / 2 ? 1 : 0;
            }
            // A straight line has much detail, and yet matches every other line.
            constexpr double one_way_share = 0.1;
            const double worth = (std::sqrt(detail[0] * detail[1]) + one_way_share * (detail[0] + detail[1])) *
                                 (1 - edge_cost * cv::norm(centre - middle) / cv::norm(middle)) *
                                 std::pow(crowding_cost, crowding);
            const auto same = [&](const Seed& seed) { return seed.patches.data() == &patches[first]; };
            if (worth > best_worth && std::ranges::none_of(seeds, same)) {
                best_worth = worth;
                best = patches.subspan(first, count);
            }
        }
        if (best.empty()) {
            break;
        }
        std::fill_n(used.begin() + (best.data() - patches.data()), best.size(), true);
        seeds.push_back(make_seed(glass, drive, best));
    }
    std::erase_if(seeds, [](const Seed& seed) { return seed.lit.empty(); });
    return seeds;
}

std::vector<Lead> find_leads(const View& grey, const std::vector<Seed>& seeds, const std::vector<Pose>& shapes,
                             std::size_t count) {
    cv::Mat1b rounded;
    strokes_of(grey.image, search_dot_px).convertTo(rounded, CV_8U, stroke_steps, stroke_steps);
    cv::Mat1b strokes;
    cv::copyMakeBorder(rounded, strokes, border_px, border_px + tile_px, border_px, border_px + tile_px * run_tiles,
                       cv::BORDER_CONSTANT, stroke_steps);
    const auto corners = busy_runs(strokes, rounded.size());

    std::vector<Lead> leads;
    for (const auto& seed : seeds) {
        std::vector<Stencil> stencils;
        stencils.reserve(shapes.size());
        for (const auto& shape : shapes) {
            stencils.emplace_back(seed, shape, grey.scale, strokes.cols);
        }
        std::vector<Best> bests(corners.size() * run_tiles);
        cv::parallel_for_({0, static_cast<int>(corners.size())}, [&](const cv::Range& range) {
            for (std::ptrdiff_t run = range.start; run < range.end; ++run) {
                std::ranges::copy(search_run(strokes, corners[run], stencils, shapes.front().glass.polarity),
                                  bests.begin() + run * run_tiles);
            }
        });
        std::ranges::stable_sort(bests, std::greater{}, &Best::difference);
        bests.resize(std::min(bests.size(), count / seeds.size()));
        for (const auto& best : bests) {
            const double score = best.difference / (2.0 * stroke_steps * static_cast<double>(seed.lit.size()));
            if (score >= least_score) {
                auto pose = *best.stencil->shape;
                pose.anchor_mm = seed.anchor_mm;
                pose.terms[Pose::x_px] = (best.at.x - border_px - grey.origin.x) / grey.scale;
                pose.terms[Pose::y_px] = (best.at.y - border_px - grey.origin.y) / grey.scale;
                leads.push_back({&seed, pose, best.sign, score});
            }
        }
    }
    std::ranges::stable_sort(leads, std::greater{}, &Lead::score);
    return leads;
}

}  // namespace lcdqc::aiming
