#include "inspection/aim/dot_levels.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/aim/first_levels.hpp"
#include "inspection/vision/geometry/dot_grid.hpp"
#include "inspection/vision/image/statistics.hpp"

// The model: value = ground + contrast * response. Ground and contrast change slowly over the glass. The response
// depends on a site's class (a dot's level, or a kind of bare glass) and on its eight neighbours, differently for each
// class because bloom saturates.

namespace lcdqc::aiming {
namespace {

constexpr int rounds = 8;
constexpr double ground_blur_dots = 2;
constexpr double contrast_blur_dots = 4;
constexpr double ground_inertia = 0.02;  // the weight of the last estimate, where few dots speak
constexpr double contrast_inertia = 0.02;
constexpr double gap_weight = 0.7;   // against an unlit dot's
constexpr double bleed_caution = 2;  // in dots: pulls a response that the pattern leaves open towards no bleed
constexpr double wild_miss = 0.5;    // of the contrast: a blot or a speck pulls the fit no harder than this

using Around = cv::Vec<double, 9>;

/// The local weighted mean of what `field` falls short by, added to it.
void adjust(cv::Mat1f& field, const cv::Mat1f& weighted_shortfall, const cv::Mat1f& weights, double blur_dots,
            double inertia) {
    cv::Mat1f sum;
    cv::Mat1f weight;
    cv::GaussianBlur(weighted_shortfall, sum, {}, blur_dots, blur_dots, cv::BORDER_CONSTANT);
    cv::GaussianBlur(weights, weight, {}, blur_dots, blur_dots, cv::BORDER_CONSTANT);
    field += sum / (weight + inertia);
}

cv::Mat1f as_weights(const cv::Mat1b& mask) {
    cv::Mat1f weights;
    mask.convertTo(weights, CV_32F, 1.0 / 255);
    return weights;
}

cv::Mat1f tamed(const cv::Mat1f& misses) {
    return cv::Mat(cv::min(cv::max(misses, -wild_miss), wild_miss));
}

class Model {
public:
    Model(const cv::Mat1f& values, const cv::Mat1b& hidden, const Sites& sites, const cv::Mat1f& expected, int levels)
        : sites_(sites),
          steps_(levels - 1),
          values_(values),
          dots_((sites.kinds() == Sites::dot) & ~hidden),
          gaps_((sites.kinds() != Sites::dot) & (sites.kinds() != Sites::rim) & ~hidden),
          levels_(first_levels(values, expected, dots_, steps_)),
          classes_(values.size(), 0),
          drive_(values.size(), 0.0F) {
        cv::add(sites.kinds(), steps_, classes_, sites.kinds() != Sites::dot);
        for (int kind = 0; kind <= steps_ + Sites::rim; ++kind) {
            responses_.push_back(without_bleed(kind));
        }
    }

    /// Gives each dot the level whose response is nearest to its value. Returns whether any changed.
    bool decide() {
        const auto seen = this->seen();
        bool changed = false;
        each_inner_site([&](cv::Point site) {
            if (classes_(site) <= steps_) {
                const int level = likeliest(around(site), seen(site));
                changed = changed || level != classes_(site);
                classes_(site) = static_cast<std::uint8_t>(level);
                drive_(site) = static_cast<float>(without_bleed(level)[0]);
            }
        });
        return changed;
    }

    /// Fits the model to the levels last decided.
    void learn() {
        learn_responses();
        const cv::Mat1f response = responses();
        const auto shortfall = [&] { return cv::Mat1f(tamed(seen() - response).mul(levels_.contrast)); };
        // Glare taken for lit dots leaves no unlit ones to correct the ground by. But it covers the gaps as well.
        cv::Mat1f lit_beside;
        cv::blur(drive_, lit_beside, {3, 3});
        const cv::Mat1f lit = drive_.mul(as_weights(dots_));
        const cv::Mat1f unlit =
            cv::max(1 - response, 0).mul(as_weights(dots_) - lit + gap_weight * lit_beside.mul(as_weights(gaps_)));
        adjust(levels_.ground, unlit.mul(shortfall()), unlit, ground_blur_dots, ground_inertia);
        adjust(levels_.contrast, lit.mul(shortfall()), lit.mul(response), contrast_blur_dots, contrast_inertia);
        levels_.contrast = cv::max(levels_.contrast, least_contrast_share * levels_.typical_contrast);
    }

    [[nodiscard]] Reading reading() const {
        const cv::Mat1b levels = sites_.to_dots(classes_);
        Reading reading{.dots = Bitmap::draw(levels.rows, levels.cols, levels),
                        .seen = seen(),
                        .unexplained = seen() - responses(),
                        .separation = cv::Mat1f(values_.size(), 1.0F),
                        .margin = cv::Mat1f(values_.size(), 1.0F),
                        .contrast = levels_.contrast / levels_.typical_contrast};
        each_inner_site([&](cv::Point site) {
            if (const int level = classes_(site); level <= steps_) {
                const auto neighbours = around(site);
                const double own = responses_[level].dot(neighbours);
                const int next = likeliest(neighbours, reading.seen(site), level);
                const double other = responses_[next].dot(neighbours);
                const double toward = level > next ? 1 : -1;
                reading.separation(site) = static_cast<float>(toward * (own - other));
                reading.margin(site) = static_cast<float>(toward * (reading.seen(site) - (own + other) / 2));
            }
        });
        constexpr double least_scatter = 1e-3;
        const cv::Mat1f misses = tamed(reading.unexplained);
        const double scatter = std::sqrt(cv::mean(misses.mul(misses), dots_)[0]);
        reading.clarity = (responses_[steps_][0] - responses_[0][0]) / std::max(scatter, least_scatter);
        return reading;
    }

private:
    template <typename Visit>
    void each_inner_site(Visit visit) const {
        for (int row = 1; row + 1 < values_.rows; ++row) {
            for (int column = 1; column + 1 < values_.cols; ++column) {
                visit(cv::Point(column, row));
            }
        }
    }

    [[nodiscard]] cv::Mat1f seen() const { return (values_ - levels_.ground) / levels_.contrast; }

    [[nodiscard]] Around without_bleed(int kind) const {
        return Around(kind <= steps_ ? static_cast<double>(kind) / steps_ : 0);
    }

    /// 1, and then the drive of each neighbour.
    [[nodiscard]] Around around(cv::Point site) const {
        const float* above = &drive_(site.y - 1, site.x);
        const float* beside = &drive_(site);
        const float* below = &drive_(site.y + 1, site.x);
        return {1, above[-1], above[0], above[1], beside[-1], beside[1], below[-1], below[0], below[1]};
    }

    [[nodiscard]] int likeliest(const Around& neighbours, double seen, int but = -1) const {
        int best = 0;
        double least_miss = INFINITY;
        for (int level = 0; level <= steps_; ++level) {
            if (const double miss = std::abs(responses_[level].dot(neighbours) - seen);
                level != but && miss < least_miss) {
                best = level;
                least_miss = miss;
            }
        }
        return best;
    }

    void learn_responses() {
        using Normal = cv::Matx<double, Around::channels, Around::channels>;
        auto caution = Normal::eye() * bleed_caution;
        caution(0, 0) = 0.1;
        std::vector<Normal> normals(responses_.size(), caution);
        std::vector<Around> pulls(responses_.size());
        const auto seen = this->seen();
        each_inner_site([&](cv::Point site) {
            if ((dots_(site) | gaps_(site)) == 0) {
                return;
            }
            const int kind = classes_(site);
            const auto neighbours = around(site);
            const double so_far = responses_[kind].dot(neighbours);
            const double value = so_far + std::clamp(seen(site) - so_far, -wild_miss, wild_miss);
            for (int term = 0; term < Around::channels; ++term) {
                for (int other = 0; other < Around::channels && neighbours[term] != 0; ++other) {
                    normals[kind](term, other) += neighbours[term] * neighbours[other];
                }
            }
            pulls[kind] += neighbours * (value - without_bleed(kind)[0]);
        });
        for (int kind = 0; kind < std::ssize(responses_); ++kind) {
            responses_[kind] = without_bleed(kind) + normals[kind].solve(pulls[kind], cv::DECOMP_CHOLESKY);
        }
    }

    [[nodiscard]] cv::Mat1f responses() const {
        cv::Mat1f all(values_.size(), 0.0F);
        each_inner_site(
            [&](cv::Point site) { all(site) = static_cast<float>(responses_[classes_(site)].dot(around(site))); });
        return all;
    }

    const Sites& sites_;
    int steps_;
    cv::Mat1f values_;
    cv::Mat1b dots_;
    cv::Mat1b gaps_;
    Levels levels_;
    cv::Mat1b classes_;  ///< A dot's level; for bare glass, `steps_` and its kind.
    cv::Mat1f drive_;
    std::vector<Around> responses_;
};

}  // namespace

Reading decide_dots(const cv::Mat1f& values, const cv::Mat1b& hidden, const Sites& sites, const Bitmap& expected,
                    const Glass& glass) {
    constexpr int least_rounds = 3;
    const cv::Mat1f drive = sites.from_dots(drive_of(expected, glass));
    Model model(values, hidden, sites, drive, glass.levels);
    bool changed = model.decide();
    for (int round = 0; round < rounds && (changed || round < least_rounds); ++round) {
        model.learn();
        changed = model.decide();
    }
    return model.reading();
}

}  // namespace lcdqc::aiming
