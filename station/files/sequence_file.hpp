#pragma once

#include <filesystem>

#include "patterns/sequence.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc {

/// Writes `folder`/sequence.json. Captures from the virtual bench are marked as simulated.
void write_sequence_file(const std::filesystem::path& folder, const Module& module, bool simulated = false);

struct SequenceFile {
    Sequence sequence;
    bool simulated = false;
};

/// Reads `folder`/sequence.json. Throws std::invalid_argument unless it holds this module's own steps.
SequenceFile read_sequence_file(const std::filesystem::path& folder, const Module& module);

/// Whether the image lies in a capture folder of the virtual bench.
bool is_simulated_frame(const std::filesystem::path& image);

}  // namespace lcdqc
