#include "inspection/vision/aim/search.hpp"

#include <algorithm>
#include <numbers>

#include "inspection/vision/aim/growth.hpp"
#include "inspection/vision/aim/seed_search.hpp"
#include "inspection/vision/statistics.hpp"

namespace lcdqc::aiming {
namespace {

constexpr double size_step = 1.15;  // a seed's ends then lie within about half a dot
constexpr double search_blur_dots = 0.25;
constexpr double least_dot_px = 2.5;
constexpr double most_frame_share = 1.25;  // the near end of a glass that fills the frame looks this much larger
constexpr std::size_t leads_per_size = 120;
constexpr double seed_correlation = 0.68;
constexpr double least_support_share = 0.2;
constexpr std::size_t most_followed_patches = 80;
constexpr double same_place_dots = 0.5;
constexpr std::size_t looks_per_size = 3;
constexpr int most_looks = 12;

// What it takes to be found.
constexpr double least_confirmed_share = 0.4;
constexpr int convincing_patches = 4;  // with fewer, the rest of the glass must be as expected too
constexpr double stray_share = 0.5;
constexpr double least_clarity = 5;
// When to stop looking for better.
constexpr double good_share = 0.8;
constexpr double good_wrong_share = 0.14;
constexpr double same_size = 0.3;
constexpr double flawless_share = 0.05;

/// A family of views, tried at each size of dot whose copy of the photograph is within a range of megapixels.
struct Sweep {
    std::vector<double> quarter_turns;
    std::vector<double> turns_degrees;
    std::vector<double> aspects;
    std::vector<double> shears;
    double from_megapixels;
    double to_megapixels;
};

std::vector<Sweep> sweeps() {
    const std::vector<double> turns{0, -7, 7, -14, 14, -21, 21};
    const std::vector<double> aspects{1, 0.8, 1.25};
    return {{{0}, turns, aspects, {0}, 0, 1},
            {{2, 1, 3}, turns, {0.9, 1.12}, {0}, 0, 0.5},
            {{0}, {0, -8, 8, -16, 16, -24, 24, -32, 32}, {0.66, 0.85, 1.1, 1.45}, {-0.27, 0.27}, 0, 0.3},
            {{0}, turns, {0.9, 1.12}, {0}, 1, 10}};
}

std::vector<Pose> shapes_of(const Sweep& sweep, Pose pose) {
    std::vector<Pose> shapes;
    for (const double quarters : sweep.quarter_turns) {
        for (const double degrees : sweep.turns_degrees) {
            for (const double aspect : sweep.aspects) {
                for (const double shear : sweep.shears) {
                    pose.terms[Pose::turn] = (quarters / 2 + degrees / 180) * std::numbers::pi;
                    pose.terms[Pose::log_aspect] = std::log(aspect);
                    pose.terms[Pose::shear] = shear;
                    shapes.push_back(pose);
                }
            }
        }
    }
    return shapes;
}

/// The patches that a lead is tried on before it earns a close look: all of them, on a character module.
std::span<const Patch> patches_near(const Seed& seed, std::span<const Patch> all) {
    const auto count = std::min(all.size(), most_followed_patches);
    const std::size_t middle = std::max<std::size_t>(seed.patches.data() - all.data(), count / 2);
    return all.subspan(std::min(middle - count / 2, all.size() - count), count);
}

/// The leads that grow over a fair part of the pattern, best first, each scored by its support.
std::vector<Lead> follow(std::vector<Lead> leads, const View& grey, const Pattern& pattern) {
    cv::parallel_for_({0, static_cast<int>(leads.size())}, [&](const cv::Range& range) {
        for (auto& lead : std::span(leads).subspan(range.start, range.size())) {
            Growth growth(lead.pose, lead.sign);
            growth.settle(grey, lead.seed->patches);
            lead.score = 0;
            if (growth.support() >= seed_correlation * static_cast<double>(lead.seed->patches.size())) {
                const auto patches = patches_near(*lead.seed, pattern.lit);
                growth.spread(grey, patches, lit_correlation);
                lead.pose = growth.pose();
                lead.score = growth.support() / static_cast<double>(patches.size());
            }
        }
    });
    std::erase_if(leads, [](const Lead& lead) { return lead.score < least_support_share; });
    std::ranges::stable_sort(leads, std::greater{}, &Lead::score);
    return leads;
}

/// Whether two placements put two opposite corners on the same dots.
bool coincide(const Placement& one, const Placement& other) {
    const auto apart_px = [&](double share) {
        return cv::norm(one.map.to_pixel(active_corners(one.glass)[2] * share) -
                        other.map.to_pixel(active_corners(other.glass)[2] * share));
    };
    return std::max(apart_px(0), apart_px(1)) < same_place_dots * one.dot_px();
}

/// How far the dots that were read bear a placement out.
struct Agreement {
    int confirmed = 0;
    double confirmed_share = 0;
    double wrong_share = 0;  ///< Differences for each dot that should be lit.
    double clarity = 0;

    Agreement() = default;
    Agreement(const Reading& reading, const Pattern& pattern) : clarity(reading.clarity) {
        confirmed = static_cast<int>(pattern.confirmed_by(reading.dots).size());
        confirmed_share = confirmed / static_cast<double>(pattern.lit.size());
        wrong_share = cv::countNonZero(pattern.differences_from(reading.dots)) /
                      static_cast<double>(cv::countNonZero(pattern.drive));
    }

    [[nodiscard]] bool found() const {
        return confirmed_share >= least_confirmed_share && clarity >= least_clarity &&
               (confirmed >= convincing_patches || (confirmed_share >= good_share && wrong_share <= stray_share));
    }
};

class Search {
public:
    Search(const cv::Mat3b& photograph, const Pattern& pattern)
        : pattern_(pattern),
          seeds_(choose_seeds(pattern.glass, pattern.drive, pattern.lit)),
          colour_(photograph),
          grey_(mean_of(photograph)) {}

    std::optional<CloseLook> run() {
        const auto frame = colour_.size();
        const auto& across = pattern_.glass.x;
        const double most_dot_px =
            most_frame_share * std::max(frame.width, frame.height) * across.dot_pitch_mm / across.active_mm();
        for (const auto& sweep : sweeps()) {
            for (double dot_px = most_dot_px; dot_px >= least_dot_px; dot_px /= size_step) {
                const double megapixels = frame.area() * square(search_dot_px / dot_px) / 1e6;
                // A grid that was found may yet be upside down or a cell out, but it is of the right size.
                const bool other_size = best_ && std::abs(std::log(dot_px / best_->placement.dot_px())) > same_size;
                if (other_size || megapixels <= sweep.from_megapixels || megapixels > sweep.to_megapixels) {
                    continue;
                }
                // After a good answer, one more size is tried: it may be the truer one.
                const bool last =
                    agreement_.confirmed_share >= good_share && agreement_.wrong_share <= good_wrong_share;
                try_size(sweep, dot_px);
                if (last || done()) {
                    return best_;
                }
            }
        }
        return best_;
    }

private:
    /// A lit dot moves every channel the same way unless it is clipped, so their plain mean always shows it.
    static cv::Mat1b mean_of(const cv::Mat3b& photograph) {
        cv::Mat1b grey;
        cv::transform(photograph, grey, cv::Matx13f::all(1.0F / 3));
        return grey;
    }

    [[nodiscard]] bool done() const { return best_ && agreement_.wrong_share <= flawless_share; }

    void try_size(const Sweep& sweep, double dot_px) {
        const double scale = search_dot_px / dot_px;
        constexpr double least_side_px = 8;
        if (std::min(grey_.size().width, grey_.size().height) * scale < least_side_px) {
            return;
        }
        const auto grey = grey_.view(scale, cv::Rect({}, grey_.size())).blurred(search_blur_dots * search_dot_px);
        Pose pose{pattern_.glass, grey_.size()};
        pose.terms[Pose::log_dot_px] = std::log(dot_px);
        auto leads = follow(find_leads(grey, seeds_, shapes_of(sweep, pose), leads_per_size), grey, pattern_);
        leads.resize(std::min(leads.size(), looks_per_size));
        for (const auto& lead : leads) {
            // Once many looks have failed, only a lead better than them all is worth another.
            if (done() || (looks_ >= most_looks && lead.score <= best_lead_)) {
                return;
            }
            if (best_ && coincide(best_->placement, lead.pose.placement())) {
                continue;
            }
            ++looks_;
            best_lead_ = std::max(best_lead_, lead.score);
            if (auto look = look_closely(colour_, pattern_, lead.pose, lead.sign)) {
                const Agreement agreement(look->reading, pattern_);
                if (agreement.found() && (!best_ || agreement.wrong_share < agreement_.wrong_share)) {
                    best_ = std::move(look);
                    agreement_ = agreement;
                }
            }
        }
    }

    const Pattern& pattern_;
    std::vector<Seed> seeds_;
    Pyramid colour_;
    Pyramid grey_;
    std::optional<CloseLook> best_;
    Agreement agreement_;
    int looks_ = 0;
    double best_lead_ = 0;
};

}  // namespace

std::optional<CloseLook> search_photograph(const cv::Mat3b& photograph, const Pattern& pattern) {
    return Search(photograph, pattern).run();
}

}  // namespace lcdqc::aiming
