#pragma once

#include <filesystem>
#include <string>

#include "fixtures/cameras/folder_camera.hpp"
#include "fixtures/cameras/stream_options.hpp"
#include "station/catalog/module.hpp"
#include "station/cycle/bench.hpp"

namespace lcdqc {

enum class CameraKind { uvc, genicam, folder };

/// One real bench, as its TOML file describes it.
struct BenchFile {
    std::filesystem::path port;
    CameraKind camera_kind = CameraKind::uvc;
    std::string camera_id;  ///< A path for a UVC camera.
    StreamOptions stream;
    FolderOptions folder;
    Exposures exposures;
};

/// `name` itself; if that is empty, LCDQC_BENCH; else bench.toml in the configuration folder.
std::string chosen_bench(const std::string& name);

/// The exposures are those for `module`, if one is given. Throws std::invalid_argument, naming file, line and key.
BenchFile read_bench_file(const std::filesystem::path& path, const Module* module);

}  // namespace lcdqc
