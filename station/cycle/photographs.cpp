#include "station/cycle/photographs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fixtures/cameras/image_file.hpp"
#include "patterns/font.hpp"
#include "station/catalog/names.hpp"

namespace lcdqc {

Sequence photographable_steps(const Glass& glass) {
    auto steps = make_sequence(glass);
    const Bitmap blank(glass.rows(), glass.columns());
    std::erase_if(steps, [&](const Step& step) { return step.dots == blank || step.dots == inverse_of(blank, glass); });
    return steps;
}

Bitmap dots_of(const Shown& shown, const Glass& glass) {
    if (int{shown.dots.has_value()} + int{!shown.text.empty()} + int{!shown.step.empty()} != 1) {
        throw std::invalid_argument("say what the module shows in one way: as dots, as text, or as a step");
    }
    if (shown.step.empty()) {
        return shown.dots ? *shown.dots : draw_text(shown.text, glass);
    }
    std::vector<std::string> names;
    for (const auto& step : photographable_steps(glass)) {
        if (same_name(names.emplace_back(step.name()), shown.step)) {
            return step.dots;
        }
    }
    throw std::invalid_argument(fmt::format("\"{}\" is not a step with both lit and unlit dots; those are {}",
                                            shown.step.substr(0, 100), fmt::join(names, ", ")));
}

PhotoInspection judge_photograph_files(const std::vector<PhotographFile>& files, const Module& module,
                                       const Standard& standard) {
    if (files.empty() || files.size() > most_photographs) {
        throw std::invalid_argument(fmt::format("a unit is judged from 1 to {} photographs", most_photographs));
    }
    std::vector<Photograph> photographs;
    for (const auto& file : files) {
        if (const auto& first = *std::ranges::find(files, file.bytes, &PhotographFile::bytes); &first != &file) {
            throw std::invalid_argument(fmt::format("{} and {} are the same photograph", first.name, file.name));
        }
        const auto expected = dots_of(file.shown, module.glass);
        photographs.push_back({decode_image(file.bytes, file.name, Channels::colour), expected});
    }
    auto inspection = judge_photographs(photographs, module.model, module.glass, standard);
    inspection.exhibit.simulated = std::ranges::any_of(files, &PhotographFile::simulated);
    return inspection;
}

}  // namespace lcdqc
