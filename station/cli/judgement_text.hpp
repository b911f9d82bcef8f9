#pragma once

#include <string>

#include "inspection/standard/judgement.hpp"
#include "station/cli/command.hpp"

namespace lcdqc {

/// The verdict, then a line for each finding, for what was not judged, and for each note.
std::string judgement_text(const Judgement& judgement, bool simulated);

Exit exit_for(Verdict verdict);

}  // namespace lcdqc
