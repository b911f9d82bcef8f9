#pragma once

#include <filesystem>
#include <optional>

#include "inspection/standard/standard.hpp"
#include "station/bench/check.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"

namespace lcdqc {

/// Whether the store's folder can be written, and has room.
Checks examine_host(const std::filesystem::path& store);

/// Everything from the fixture to the golden sample, with a good unit seated.
/// A check that an earlier failure rules out is listed as skipped.
Checks examine_bench(Bench bench, Module module, const Standard& standard,
                     const std::optional<std::filesystem::path>& golden_file);

}  // namespace lcdqc
