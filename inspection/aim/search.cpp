#include "inspection/aim/search.hpp"

#include <algorithm>
#include <numbers>

#include "inspection/aim/growth.hpp"
#include "inspection/aim/seed_search.hpp"
#include "inspection/vision/image/statistics.hpp"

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
constexpr double same_place_dots = 0.8;
constexpr std::size_t looks_per_size = 3;
constexpr double strong_lead = 0.7;  // it is looked at at once; weaker ones wait until each size has been tried
constexpr double near_perfect_lead = 0.9;
constexpr int weak_looks_per_sweep = 4;
constexpr int most_looks = 12;
constexpr std::size_t large_glass_dots = 5000;  // it gets half as many
constexpr double even_samples = 300;

// What it takes to be found.
constexpr double least_confirmed_share = 0.4;
constexpr int convincing_patches = 4;  // with fewer, the rest of the glass must be as expected too
constexpr double stray_share = 0.5;
constexpr double least_clarity = 5;
// When to stop looking for better.
constexpr double good_share = 0.8;
constexpr int unmistakable_patches = 5;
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

/// The share of the pattern's even areas that are in the frame and look as they should. Its patches show only edges,
/// and a plain pattern has the same edges as a bezel.
double even_share(const View& grey, const Pattern& pattern, const Placement& placement, double sign) {
    const auto& glass = placement.glass;
    const auto map = grey.map_of(placement.map);
    const int stride = std::max(cvRound(std::sqrt(static_cast<double>(pattern.drive.total()) / even_samples)), 1) | 1;
    std::array<std::vector<float>, 2> by_state;
    std::vector<std::pair<float, float>> even;
    int outside = 0;
    for (int row = stride / 2; row < glass.rows(); row += stride) {
        for (int column = stride / 2; column < glass.columns(); column += stride) {
            const cv::Point pixel = map.to_pixel({glass.x.centre_mm(column), glass.y.centre_mm(row)});
            const float drive = pattern.drive(row, column);
            if (!cv::Rect({}, grey.image.size()).contains(pixel)) {
                ++outside;
                continue;
            }
            const auto value = static_cast<float>(sign * grey.image.at<float>(pixel));
            if (drive == 0 || drive == 1) {
                by_state[drive == 1 ? 1 : 0].push_back(value);
            }
            if (pattern.edges(row, column) == 0) {
                even.emplace_back(value, drive);
            }
        }
    }
    constexpr double plain_lit_quantile = 0.8;  // where the pose is still loose, many samples of text miss their dots
    const float unlit = median(by_state[0]);
    const float contrast = quantile(by_state[1], plain_lit_quantile) - unlit;
    const auto wrong = std::ranges::count_if(even, [&](const auto& sample) {
        return std::abs(sample.first - unlit - sample.second * contrast) > contrast / 2;
    });
    const auto all = static_cast<double>(std::max(by_state[0].size() + by_state[1].size(), even.size()) + outside);
    return 1 - static_cast<double>(wrong + outside) / all;
}

/// The leads that grow over a fair part of the pattern, best first, each scored by its support.
std::vector<Lead> follow(std::vector<Lead> leads, const View& grey, const Pattern& pattern) {
    cv::parallel_for_({0, static_cast<int>(leads.size())}, [&](const cv::Range& range) {
        for (auto& lead : std::span(leads).subspan(range.start, range.size())) {
            Growth growth(lead.pose, lead.sign);
            growth.settle(grey, lead.seed->patches);
            lead.score = 0;
            if (growth.support() >= seed_correlation * worth_of(lead.seed->patches)) {
                const auto patches = patches_near(*lead.seed, pattern.lit);
                growth.spread(grey, patches, lit_correlation);
                lead.pose = growth.pose();
                const double support = growth.support() / worth_of(patches);
                if (support >= least_support_share) {
                    lead.score = support * even_share(grey, pattern, lead.pose.placement(), lead.sign);
                }
            }
        }
    });
    std::erase_if(leads, [](const Lead& lead) { return lead.score <= 0; });
    std::ranges::stable_sort(leads, std::greater{}, &Lead::score);
    return leads;
}

/// Whether a lead puts its seed just where a placement has it.
bool coincides(const Lead& lead, const Placement& placement) {
    const auto& patch = lead.seed->patches[lead.seed->patches.size() / 2];
    const Affine apart = patch.affine(lead.pose.placement()) - patch.affine(placement);
    return cv::norm(apart) < same_place_dots * placement.dot_px();
}

/// How far the dots that were read bear a placement out.
struct Agreement {
    int confirmed = 0;
    int distinctive = 0;  ///< Of those.
    double confirmed_share = 0;
    double wrong_share = 0;        ///< Misfits for each lit dot of the pattern's outline,
    double unexplained_share = 0;  ///< and the same without broken lines.
    double clarity = 0;
    bool counted = false;  ///< A plain pattern, at the size that its dots bear out.

    Agreement() = default;
    Agreement(const CloseLook& look, const Pattern& pattern, cv::Size frame)
        : clarity(look.reading.clarity), counted(pattern.is_plain() && look.counted) {
        const auto& seen = look.reading.dots;
        const cv::Mat1b broken = pattern.differences_from(seen) & pattern.even_lines(seen);
        const cv::Mat1b strokes = (pattern.drive > 0) & ~broken;
        double unbroken = 0;
        for (const auto& patch : pattern.lit) {
            unbroken +=
                cv::countNonZero(strokes(patch.dots())) > cv::countNonZero(broken(patch.dots())) ? patch.worth() : 0;
        }
        const auto patches = pattern.confirmed_by(seen);
        confirmed = static_cast<int>(patches.size());
        distinctive = static_cast<int>(std::ranges::count_if(patches, &Patch::distinctive));
        confirmed_share = worth_of(patches) / std::max(unbroken, 1.0);
        const double lit = cv::countNonZero(pattern.edges & (pattern.drive > 0));
        // Any rectangle passes for a solid block whose dots do not show.
        wrong_share = look.misfits(pattern, frame) / lit + (look.counted ? 0 : 1);
        unexplained_share = wrong_share - cv::countNonZero(broken) / lit;
    }

    /// A plain pattern's edges are confirmed at any size.
    [[nodiscard]] bool convincing() const {
        return confirmed_share >= good_share &&
               (distinctive >= unmistakable_patches || wrong_share <= stray_share || counted);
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

    std::optional<CloseLook> run(Effort effort) {
        const auto frame = colour_.size();
        const auto& across = pattern_.glass.x;
        const double most_dot_px =
            most_frame_share * std::max(frame.width, frame.height) * across.dot_pitch_mm / across.active_mm();
        for (const auto& sweep : sweeps()) {
            std::vector<Lead> weak;
            for (double dot_px = most_dot_px; dot_px >= least_dot_px; dot_px /= size_step) {
                const double megapixels = frame.area() * square(search_dot_px / dot_px) / 1e6;
                // A grid that was found may yet be upside down or a cell out, but it is of the right size.
                const bool other_size =
                    convinced_ && std::abs(std::log(dot_px / best_->placement.dot_px())) > same_size;
                if (other_size || megapixels <= sweep.from_megapixels || megapixels > sweep.to_megapixels) {
                    continue;
                }
                // After a good answer, one more size is tried: it may be the truer one.
                const bool last = good();
                for (const auto& lead : leads_at(sweep, dot_px)) {
                    lead.score >= strong_lead ? look_at(lead) : weak.push_back(lead);
                }
                if (last || done()) {
                    return best_;
                }
            }
            std::ranges::stable_sort(weak, std::greater{}, &Lead::score);
            weak.resize(std::min<std::size_t>(weak.size(), convinced_ ? 0 : weak_looks_per_sweep));
            for (const auto& lead : weak) {
                look_at(lead);
            }
            if (good() || done() || effort == Effort::upright_only) {
                return best_;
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

    [[nodiscard]] bool good() const { return convinced_ && agreement_.unexplained_share <= good_wrong_share; }

    [[nodiscard]] std::vector<Lead> leads_at(const Sweep& sweep, double dot_px) const {
        const double scale = search_dot_px / dot_px;
        constexpr double least_side_px = 8;
        if (std::min(grey_.size().width, grey_.size().height) * scale < least_side_px) {
            return {};
        }
        const auto grey = grey_.view(scale, cv::Rect({}, grey_.size())).blurred(search_blur_dots * search_dot_px);
        Pose pose{pattern_.glass, grey_.size()};
        pose.terms[Pose::log_dot_px] = std::log(dot_px);
        auto leads = follow(find_leads(grey, seeds_, shapes_of(sweep, pose), leads_per_size), grey, pattern_);
        leads.resize(std::min(leads.size(), looks_per_size));
        return leads;
    }

    void look_at(const Lead& lead) {
        // Once many looks have failed, only a lead better than them all is worth another.
        if (done() ||
            (looks_ >= (pattern_.drive.total() > large_glass_dots ? most_looks / 2 : most_looks) &&
             lead.score <= best_lead_) ||
            (best_ && coincides(lead, best_->placement))) {
            return;
        }
        ++looks_;
        best_lead_ = std::min(std::max(best_lead_, lead.score), near_perfect_lead);
        if (auto look = look_closely(colour_, pattern_, lead.pose, lead.sign)) {
            const Agreement agreement(*look, pattern_, colour_.size());
            if (agreement.found() && (!best_ || agreement.wrong_share < agreement_.wrong_share)) {
                best_ = std::move(look);
                agreement_ = agreement;
                convinced_ = agreement.convincing();
            }
        }
    }

    const Pattern& pattern_;
    std::vector<Seed> seeds_;
    Pyramid colour_;
    Pyramid grey_;
    std::optional<CloseLook> best_;
    Agreement agreement_;
    bool convinced_ = false;
    int looks_ = 0;
    double best_lead_ = 0;
};

}  // namespace

std::optional<CloseLook> search_photograph(const cv::Mat3b& photograph, const Pattern& pattern, Effort effort) {
    return Search(photograph, pattern).run(effort);
}

}  // namespace lcdqc::aiming
