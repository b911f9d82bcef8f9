#include "inspection/vision/aim/dot_levels.hpp"

#include <opencv2/imgproc.hpp>

#include "inspection/vision/dot_grid.hpp"
#include "inspection/vision/statistics.hpp"

// The model: value = ground + contrast * response. Ground and contrast change slowly over the glass. The response
// depends on the dot's level and on its eight neighbours, differently for each level because bloom saturates.

namespace lcdqc::aiming {
namespace {

constexpr int rounds = 8;
constexpr int first_reach_dots = 6;   // a stuck cell fills under half of such a window
constexpr int first_reach_share = 8;  // on larger glass, this part of the shorter side
constexpr std::size_t least_samples = 12;
constexpr double ground_quantile = 0.35;    // low, since neighbours and unexpected dots only raise a value
constexpr double contrast_quantile = 0.75;  // high, since dead dots only lower it
constexpr double least_contrast_share = 0.35;
constexpr double ground_blur_dots = 2;
constexpr double contrast_blur_dots = 4;
constexpr double ground_inertia = 0.02;  // the weight of the last estimate, where few dots speak
constexpr double contrast_inertia = 0.02;
constexpr double gap_weight = 0.7;  // against an unlit dot's
constexpr float most_gap_bleed = 0.4F;
constexpr double bleed_caution = 2;  // in dots: pulls a response that the pattern leaves open towards no bleed

using Around = cv::Vec<double, 9>;

/// A quantile of the values where `mask` is set, in a window about each dot that widens until it holds enough.
cv::Mat1f local_quantile(const cv::Mat1f& values, const cv::Mat1b& mask, double share) {
    const int reach = std::max(first_reach_dots, std::min(values.rows, values.cols) / first_reach_share);
    const cv::Rect all({}, values.size());
    cv::Mat1f coarse(2 * values.rows / reach + 1, 2 * values.cols / reach + 1);
    for (int row = 0; row < coarse.rows; ++row) {
        for (int column = 0; column < coarse.cols; ++column) {
            const cv::Point at(cvFloor((column + 0.5) * values.cols / coarse.cols),
                               cvFloor((row + 0.5) * values.rows / coarse.rows));
            cv::Rect window;
            for (int wide = reach; window != all; wide += wide / 2) {
                window = cv::Rect(at.x - wide, at.y - wide, 2 * wide + 1, 2 * wide + 1) & all;
                if (static_cast<std::size_t>(cv::countNonZero(mask(window))) >= least_samples) {
                    break;
                }
            }
            coarse(row, column) = quantile(values_of(values(window), mask(window)), share);
        }
    }
    cv::Mat1f smooth;
    cv::resize(coarse, smooth, values.size());
    return smooth;
}

/// The local weighted mean of what `field` falls short by, added to it.
void adjust(cv::Mat1f& field, const cv::Mat1f& weighted_shortfall, const cv::Mat1f& weights, double blur_dots,
            double inertia) {
    cv::Mat1f sum;
    cv::Mat1f weight;
    cv::GaussianBlur(weighted_shortfall, sum, {}, blur_dots, blur_dots, cv::BORDER_CONSTANT);
    cv::GaussianBlur(weights, weight, {}, blur_dots, blur_dots, cv::BORDER_CONSTANT);
    field += sum / (weight + inertia);
}

class Model {
public:
    Model(const Samples& samples, const Bitmap& expected, const Glass& glass)
        : glass_(glass),
          values_(samples.dots),
          gaps_(samples.gaps),
          dots_(glass.rows(), glass.columns()),
          responses_(glass.levels) {
        const cv::Mat1f drive = drive_of(expected, glass);
        double least = 0;
        double most = 0;
        cv::minMaxLoc(drive, &least, &most);
        const cv::Mat1b lit = drive > (least + most) / 2;
        ground_ = local_quantile(values_, drive < least + 0.5 / glass.levels, ground_quantile);
        const cv::Mat1f rise = (values_ - ground_) / cv::max(drive - least, 1.0 / glass.levels);
        constexpr double tiny = 1e-3;
        least_contrast_ =
            least_contrast_share * std::max<double>(quantile(values_of(rise, lit), contrast_quantile), tiny);
        contrast_ = cv::max(local_quantile(rise, lit, contrast_quantile), least_contrast_);
        ground_ -= contrast_ * least;
        for (int level = 0; level < glass.levels; ++level) {
            responses_[level] = without_bleed(level);
        }
    }

    /// Gives each dot the level whose response is nearest to its value.
    void decide() {
        const cv::Mat1f seen = (values_ - ground_) / contrast_;
        each_dot([&](int row, int column) {
            const auto neighbours = around(row, column);
            const auto miss = [&](const Around& response) {
                return std::abs(response.dot(neighbours) - seen(row, column));
            };
            dots_.set(row, column,
                      static_cast<int>(std::ranges::min_element(responses_, {}, miss) - responses_.begin()));
        });
    }

    /// Fits the model to the levels last decided.
    void learn() {
        learn_responses();
        const cv::Mat1f response = responses();
        const cv::Mat1f drive = drive_of(dots_, glass_);
        cv::Mat1f unlit = cv::max(1 - response, 0).mul(1 - drive);
        cv::Mat1f pull = unlit.mul(shortfall(response));
        add_gaps(drive, pull, unlit);
        adjust(ground_, pull, unlit, ground_blur_dots, ground_inertia);
        adjust(contrast_, drive.mul(shortfall(response)), drive.mul(response), contrast_blur_dots, contrast_inertia);
        contrast_ = cv::max(contrast_, least_contrast_);
    }

    [[nodiscard]] Reading reading(const Bitmap& expected) const {
        const cv::Mat1f off = (values_ - ground_) / contrast_ - drive_of(expected, glass_);
        const double scatter = cv::norm(shortfall(responses()) / contrast_) / std::sqrt(values_.total());
        constexpr double least_scatter = 1e-3;
        return {dots_, (responses_.back()[0] - responses_.front()[0]) / std::max(scatter, least_scatter),
                cv::sum(cv::min(cv::Mat(off.mul(off)), 1))[0]};
    }

private:
    template <typename Visit>
    void each_dot(Visit visit) const {
        for (int row = 0; row < values_.rows; ++row) {
            for (int column = 0; column < values_.cols; ++column) {
                visit(row, column);
            }
        }
    }

    [[nodiscard]] Around without_bleed(int level) const {
        Around response;
        response[0] = level / (glass_.levels - 1.0);
        return response;
    }

    /// 1, and then the drive of each neighbour in the same cell.
    [[nodiscard]] Around around(int row, int column) const {
        const auto same_cell = [](const Axis& axis, int dot, int step) {
            const int place = dot % axis.dots_per_cell + step;
            return place >= 0 && place < axis.dots_per_cell;
        };
        Around terms(1);
        int term = 1;
        for (int down = -1; down <= 1; ++down) {
            for (int across = -1; across <= 1; ++across) {
                if (down != 0 || across != 0) {
                    const bool near = same_cell(glass_.y, row, down) && same_cell(glass_.x, column, across);
                    terms[term++] = near ? dots_.at(row + down, column + across) / (glass_.levels - 1.0) : 0;
                }
            }
        }
        return terms;
    }

    /// Glare taken for lit dots leaves no unlit ones to correct the ground by. But it covers the gaps as well.
    void add_gaps(const cv::Mat1f& drive, cv::Mat1f& pull, cv::Mat1f& weights) const {
        if (gaps_.empty()) {
            return;
        }
        const auto column_after = [&](int gap) { return (gap + 1) * glass_.x.dots_per_cell; };
        cv::Mat1f rise(gaps_.size());
        cv::Mat1f beside(gaps_.size());
        for (int gap = 0; gap < gaps_.cols; ++gap) {
            const int column = column_after(gap);
            rise.col(gap) = (gaps_.col(gap) - ground_.col(column)) / contrast_.col(column);
            beside.col(gap) = drive.col(column - 1) + drive.col(column);
        }
        const float bare = median(values_of(rise, beside == 0));
        const float bleed = quantile(values_of(cv::Mat1f((rise - bare) / beside), beside > 0), ground_quantile);
        const cv::Mat1f excess = rise - bare - beside * std::clamp(bleed, 0.0F, most_gap_bleed);
        for (int gap = 0; gap < gaps_.cols; ++gap) {
            for (const int column : {column_after(gap) - 1, column_after(gap)}) {
                const cv::Mat1f weight = drive.col(column) * gap_weight;
                pull.col(column) += weight.mul(excess.col(gap)).mul(contrast_.col(column));
                weights.col(column) += weight;
            }
        }
    }

    void learn_responses() {
        using Normal = cv::Matx<double, Around::channels, Around::channels>;
        auto caution = Normal::eye() * bleed_caution;
        caution(0, 0) = 0.1;
        std::vector<Normal> normals(glass_.levels, caution);
        std::vector<Around> pulls(glass_.levels);
        const cv::Mat1f seen = (values_ - ground_) / contrast_;
        each_dot([&](int row, int column) {
            const int level = dots_.at(row, column);
            const auto neighbours = around(row, column);
            normals[level] += neighbours * neighbours.t();
            pulls[level] += neighbours * (seen(row, column) - without_bleed(level)[0]);
        });
        for (int level = 0; level < glass_.levels; ++level) {
            responses_[level] = without_bleed(level) + normals[level].solve(pulls[level], cv::DECOMP_CHOLESKY);
        }
    }

    [[nodiscard]] cv::Mat1f responses() const {
        cv::Mat1f all(values_.size());
        each_dot([&](int row, int column) {
            all(row, column) = static_cast<float>(responses_[dots_.at(row, column)].dot(around(row, column)));
        });
        return all;
    }

    [[nodiscard]] cv::Mat1f shortfall(const cv::Mat1f& response) const {
        return values_ - ground_ - contrast_.mul(response);
    }

    Glass glass_;
    cv::Mat1f values_;
    cv::Mat1f gaps_;
    cv::Mat1f ground_;
    cv::Mat1f contrast_;
    double least_contrast_ = 0;
    Bitmap dots_;
    std::vector<Around> responses_;
};

}  // namespace

Reading decide_dots(const Samples& samples, const Bitmap& expected, const Glass& glass) {
    Model model(samples, expected, glass);
    model.decide();
    for (int round = 0; round < rounds; ++round) {
        model.learn();
        model.decide();
    }
    return model.reading(expected);
}

}  // namespace lcdqc::aiming
