#pragma once

#include <functional>

#include "station/bench/sighting.hpp"
#include "station/cli/command.hpp"
#include "station/cycle/cycle.hpp"

// What the verbs that work on a bench share.
namespace lcdqc {

Argument bench_argument();

/// Opens the bench that `--bench` names.
Bench bench_for(const Invocation& call, const Module& module);

/// Asks the operator for each of `--units` good units in turn.
Golden teach_live(const Invocation& call, const Module& module, const Standard& standard);

/// Shows the dots and hands `report` one sight of them, or with `--watch` one after another until Ctrl-C.
Exit look_live(const Invocation& call, const Module& module, const Bitmap& dots,
               const std::function<Exit(const Sight&)>& report);

}  // namespace lcdqc
