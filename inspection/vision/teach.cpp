#include "inspection/vision/teach.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "inspection/vision/geometry/window.hpp"
#include "inspection/vision/image/linear_light.hpp"
#include "inspection/vision/image/statistics.hpp"
#include "inspection/vision/judge.hpp"
#include "inspection/vision/light/blotches.hpp"
#include "inspection/vision/light/lighting.hpp"
#include "inspection/vision/marks/dust.hpp"
#include "inspection/vision/quality/focus.hpp"
#include "inspection/vision/quality/photography.hpp"

namespace lcdqc {
namespace {

constexpr double small_pixels_per_dot = 6;
constexpr double least_pixels_per_dot = 4;
constexpr double most_blur_dots = 0.2;      // more, and a dot's middle no longer reaches its own level
constexpr double most_blur_px = 3.6;        // no lens in focus is softer
constexpr double harmless_blur_mm = 0.035;  // unless its pixels are needlessly fine
constexpr double least_light = 0.01;        // of the camera's range
constexpr double reseated_mm = 0.15;

[[noreturn]] void refuse(const GoldenCapture& capture, const std::string& cause) {
    throw std::invalid_argument(fmt::format("{} cannot be a golden sample: {}", capture.name, cause));
}

void refuse_if(const GoldenCapture& capture, const Mishap& mishap) {
    if (mishap) {
        refuse(capture, *mishap);
    }
}

FrameSet frames_of(const GoldenCapture& capture, const Golden& golden) {
    try {
        return {prepare_frames(capture.images, golden), golden.glass};
    } catch (const std::invalid_argument& error) {
        refuse(capture, error.what());
    }
}

double dot_pitch_mm(const Glass& glass) {
    return std::min(glass.x.dot_pitch_mm, glass.y.dot_pitch_mm);
}

int shrink_for(double pixel_mm, const Glass& glass) {
    return std::max(cvFloor(dot_pitch_mm(glass) / pixel_mm / small_pixels_per_dot), 1);
}

/// The scale is not known until the grid is found, so this starts from the finest that the frame could hold.
void find_grid(const GoldenCapture& capture, Golden& golden) {
    const auto& glass = golden.glass;
    auto& rig = golden.rig;
    rig.frame = capture.images.empty() ? cv::Size() : capture.images.front().size();
    const double finest_mm =
        std::max(glass.x.view_mm, glass.y.view_mm) / std::max({rig.frame.width, rig.frame.height, 1});
    rig.shrink = shrink_for(finest_mm, glass);
    std::optional<FirstSight> sight;
    for (int round = 0; round < 4; ++round) {
        sight = find_first(frames_of(capture, golden), glass, rig.shrink);
        rig.map = sight ? sight->map : rig.map;
        const int shrink = sight ? shrink_for(golden.pixel_mm(), glass) : (rig.shrink + 1) / 2;
        if (std::exchange(rig.shrink, shrink) == shrink) {
            break;
        }
    }
    if (!sight) {
        refuse(capture,
               "the test patterns are not in the pictures; check the light, the focus and the framing, and that the "
               "module works");
    }
    if (sight->mirrored) {
        refuse(capture, "the patterns are mirrored; check the camera's flip setting and the module's scan direction");
    }
    if (const double pixels = dot_pitch_mm(glass) / golden.pixel_mm(); pixels < least_pixels_per_dot) {
        refuse(capture, fmt::format("a dot is {:.1f} pixels across and needs {}; move the camera closer", pixels,
                                    least_pixels_per_dot));
    }
    if (glass.polarity != Polarity::either && sight->bright_dots != (glass.polarity == Polarity::negative)) {
        refuse(capture, fmt::format("its dots are {} when driven, unlike this module's",
                                    sight->bright_dots ? "bright" : "dark"));
    }
    golden.look.bright_dots = sight->bright_dots;
}

void learn_rig(const GoldenCapture& capture, Golden& golden) {
    find_grid(capture, golden);
    const auto& glass = golden.glass;
    auto& rig = golden.rig;
    refuse_if(capture, framing_mishap(Registration{rig.map}, golden));
    rig.sharpening = measure_sharpening(
        dot_edge_profile(frames_of(capture, golden)[Purpose::checker].luma, rig.map, glass), golden.look.bright_dots);
    const auto frames = frames_of(capture, golden);
    rig.falloff = measure_falloff(frames, glass, rig, rig.map);
    const auto lighting = golden.look.lighting = measure_lighting(frames, glass, rig, rig.map);
    refuse_if(capture, exposure_mishap(frames, lighting, golden));
    for (const auto* zones :
         {&lighting.lamp, glass.backlight == Backlight::none ? &lighting.lamp : &lighting.backlight}) {
        if (luminance((*zones)[Lighting::centre]) < least_light) {
            refuse(capture, fmt::format("under-exposed by the {}; lengthen the exposure",
                                        zones == &lighting.lamp ? "lamp" : "backlight"));
        }
    }
    rig.monochrome = is_grey(lighting);

    const auto blur_px = dot_blur_px(frames[Purpose::checker].luma, rig.map, glass);
    if (!blur_px || *blur_px > std::min(std::max(most_blur_px * golden.pixel_mm(), harmless_blur_mm),
                                        most_blur_dots * dot_pitch_mm(glass)) /
                                   golden.pixel_mm()) {
        refuse(capture, "out of focus; refocus with `lcdqc aim`");
    }
    rig.blur_px = *blur_px;
    const auto& plain = frames[plain_step(glass)];
    rig.window = measure_window(plain.small, rig.map.shrunk(rig.shrink), glass);
    rig.window_blur_px = rig.window ? window_blur_px(plain.luma, rig.map, *rig.window).value_or(0) : 0;
}

/// One capture, found on the rig.
struct Sample {
    const GoldenCapture& capture;
    std::vector<Frame> frames;
    PlainView plain;
};

Sample seat(const GoldenCapture& capture, const Golden& golden) {
    const auto set = frames_of(capture, golden);
    const auto registration = register_unit(set, golden, false);
    refuse_if(capture, framing_mishap(registration, golden));
    const auto step = plain_step(golden.glass);
    const auto window = measure_window(set[step].small, registration->map.shrunk(golden.rig.shrink), golden.glass);
    return {capture,
            set.frames(),
            {set[step].luma, step, set.step(step).power, registration->map, open_area(window, golden.glass)}};
}

Look look_of(const Sample& sample, Golden golden) {
    const auto& glass = golden.glass;
    const FrameSet frames(sample.frames, glass);
    const auto levels = read_dot_levels(frames, glass, golden.rig, sample.plain.map, sample.plain.open_mm);
    auto& look = golden.look;
    look.on_over_off = median(values_of(levels.on() / levels.off()));
    look.swing = median(values_of(cv::abs(levels.on() - levels.off()) / levels.bare));
    if (std::abs(look.on_over_off - 1) < 0.1) {
        refuse(sample.capture, "most of its dots do not react");
    }
    look.lighting = measure_lighting(frames, glass, golden.rig, sample.plain.map);
    look.shading = measure_shading(measure_transmission(sample.plain, glass, golden.rig, Scale::marks), levels,
                                   measure_response(levels, frames, golden), golden);
    return look;
}

Look mean_look(const std::vector<Sample>& samples, const Golden& golden) {
    const double share = 1.0 / static_cast<double>(samples.size());
    Look mean{.bright_dots = golden.look.bright_dots, .on_over_off = 0};
    for (const auto& sample : samples) {
        const auto look = look_of(sample, golden);
        mean.on_over_off += share * look.on_over_off;
        mean.swing += share * look.swing;
        for (std::size_t zone = 0; zone < look.lighting.lamp.size(); ++zone) {
            mean.lighting.lamp.at(zone) += share * look.lighting.lamp.at(zone);
            mean.lighting.backlight.at(zone) += share * look.lighting.backlight.at(zone);
        }
        for (const auto& [step, light] : look.shading) {
            mean.shading.try_emplace(step, cv::Mat1f::zeros(light.size())).first->second += share * light;
        }
    }
    return mean;
}

/// Only a second seating tells a sharp speck on the sensor from one on the glass.
bool is_reseated(const std::vector<Sample>& samples, const Glass& glass) {
    const auto middle = active_corners(glass)[2] / 2;
    return std::ranges::any_of(samples, [&](const Sample& sample) {
        return cv::norm(samples.front().plain.map.to_mm(sample.plain.map.to_pixel(middle)) - middle) > reseated_mm;
    });
}

void require_good(const std::vector<Sample>& samples, const Standard& standard, const Golden& taught) {
    Golden golden{taught};
    const bool reseated = is_reseated(samples, golden.glass);
    // A sample must not vouch for its own blotches and marks.
    golden.look.shading.erase(plain_step(golden.glass));
    if (!reseated) {
        std::erase_if(golden.rig.dust, [&](const Dust& shadow) {
            return could_be_a_mark(shadow, golden.rig.blur_px, golden.pixel_mm());
        });
    }
    for (const auto& sample : samples) {
        const auto judgement = judge(sample.frames, standard, golden).judgement;
        if (judgement.verdict == Verdict::retake) {
            refuse(sample.capture, judgement.retake_reason);
        }
        if (judgement.verdict != Verdict::pass) {
            const auto& finding = judgement.findings.front();
            const bool may_be_dust = !reseated && finding.kind <= Kind::line;
            refuse(sample.capture,
                   fmt::format("it fails item {} at {:.1f}, {:.1f} mm: {}{}", finding.item, finding.place->x_mm,
                               finding.place->y_mm, finding.detail,
                               may_be_dust ? "; if that is dust on the optics, give a second capture, reseated" : ""));
        }
    }
}

}  // namespace

Golden teach_golden(const std::string& module, const Glass& glass, const Standard& standard,
                    const std::vector<GoldenCapture>& captures) {
    if (captures.empty()) {
        throw std::invalid_argument("a golden sample needs at least one capture");
    }
    Golden golden{.module = module, .glass = glass, .samples = static_cast<int>(captures.size())};
    learn_rig(captures.front(), golden);

    std::vector<Sample> samples;
    DustFinder dust(golden.rig.frame);
    for (const auto& capture : captures) {
        samples.push_back(seat(capture, golden));
        const auto& plain = samples.back().plain;
        dust.add(measure_transmission(plain, glass, golden.rig, Scale::dust));
        golden.rig.seen.push_back(plain.map.to_pixels(corners_of(plain.open_mm)));
    }
    golden.rig.dust = dust.shadows(golden.pixel_mm());
    golden.look = mean_look(samples, golden);
    require_good(samples, standard, golden);
    return golden;
}

}  // namespace lcdqc
