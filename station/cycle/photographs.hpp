#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspection/photograph/judge_photographs.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc {

/// What a module was told to show: dots, rows of text, or a step of its sequence.
struct Shown {
    std::optional<Bitmap> dots;
    std::vector<std::string> text;
    std::string step;
};

/// Throws std::invalid_argument unless just one of the three is given, and it suits the glass.
Bitmap dots_of(const Shown& shown, const Glass& glass);

/// The steps that have both lit and unlit dots, and so can be found in a photograph.
Sequence photographable_steps(const Glass& glass);

/// A photograph's file, as a person hands it in.
struct PhotographFile {
    std::string name;  ///< Only for messages.
    std::string bytes;
    Shown shown;
    bool simulated = false;
};

inline constexpr std::size_t most_photographs = 8;
inline constexpr std::size_t most_photograph_bytes = 300'000'000;

/// Throws std::invalid_argument for a file that cannot be read, a pattern that does not suit, or one file given twice.
PhotoInspection judge_photograph_files(const std::vector<PhotographFile>& files, const Module& module,
                                       const Standard& standard);

}  // namespace lcdqc
