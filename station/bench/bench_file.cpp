#include "station/bench/bench_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "station/catalog/names.hpp"
#include "station/catalog/toml_table.hpp"
#include "station/cli/command.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

namespace fs = std::filesystem;

constexpr int max_side_px = 16384;

/// The kernel numbers these in the order that it finds them.
bool changes_between_boots(const fs::path& device) {
    const auto name = device.filename().string();
    return (device.parent_path() == "/dev" || !device.has_parent_path()) &&
           (name.starts_with("ttyACM") || name.starts_with("ttyUSB") || name.starts_with("video"));
}

/// A bare name is one of udev's, in `class_folder`/by-id.
fs::path read_device(const TomlTable& table, std::string_view key, const fs::path& class_folder, const fs::path& file) {
    const fs::path device = table.text(key);
    if (device.empty()) {
        table.refuse(key, "is blank");
    }
    if (changes_between_boots(device)) {
        std::error_code none;
        for (const auto& link : fs::directory_iterator(class_folder / "by-id", none)) {
            if (fs::equivalent(link, "/dev" / device, none)) {
                table.refuse(key, fmt::format("can change between boots; use \"{}\"", link.path().filename().string()));
            }
        }
        table.refuse(key, fmt::format("can change between boots; use its name in {0}/by-id or {0}/by-path",
                                      class_folder.string()));
    }
    return device.has_parent_path() ? fs::absolute(file).parent_path() / device : class_folder / "by-id" / device;
}

void read_settings(const TomlTable& table, CameraSettings& into) {
    constexpr double most = 100'000;
    for (const auto& [name, setting] : camera_setting_names) {
        if (table.has(name)) {
            into.*setting = table.number(name, setting == &CameraSettings::exposure_ms ? 0.01 : -most, most);
        }
    }
}

/// A setting holds for both lights unless it is under one of them.
void read_exposures(const TomlTable& table, Exposures& into) {
    for (const auto& [light, settings] : {std::pair("backlight", &into.backlight), std::pair("lamp", &into.lamp)}) {
        read_settings(table, *settings);
        if (table.has(light)) {
            read_settings(table.table(light), *settings);
        }
    }
}

StreamOptions read_stream(const TomlTable& camera) {
    StreamOptions stream{.pixel_format = camera.has("pixel_format") ? camera.text("pixel_format") : "",
                         .black_level = camera.has("black_level") ? camera.whole_number("black_level", 0, 16384) : 0};
    if (camera.has("width") || camera.has("height")) {
        stream.size = {camera.whole_number("width", 16, max_side_px), camera.whole_number("height", 16, max_side_px)};
    }
    if (camera.has("transfer")) {
        stream.transfer = camera.choice<Transfer>(
            "transfer", {{"linear", Transfer::linear}, {"srgb", Transfer::srgb}, {"bt709", Transfer::bt709}});
    }
    return stream;
}

FolderOptions read_folder(const TomlTable& camera, const fs::path& file) {
    FolderOptions options{.folder = fs::absolute(file).parent_path() / camera.text("folder")};
    if (camera.has("latency_s")) {
        options.latency = from_ms(1000 * camera.number("latency_s", 0, 60));
    }
    if (camera.has("patience_s")) {
        options.patience = from_ms(1000 * camera.number("patience_s", 1, 3600));
    }
    return options;
}

void read_module_exposures(const TomlTable& camera, const Module* module, Exposures& into) {
    for (const auto& table : camera.has("module") ? camera.tables("module") : std::vector<TomlTable>{}) {
        const auto is_named = [model = table.text("model")](const std::string& name) { return same_name(name, model); };
        const bool ours =
            module != nullptr && (is_named(module->model) || std::ranges::any_of(module->aliases, is_named));
        Exposures others;
        read_exposures(table, ours ? into : others);
    }
}

}  // namespace

std::string chosen_bench(const std::string& name) {
    const char* named = std::getenv("LCDQC_BENCH");
    return !name.empty()                        ? name
           : named != nullptr && *named != '\0' ? named
                                                : (configuration_folder() / "bench.toml").string();
}

BenchFile read_bench_file(const fs::path& path, const Module* module) {
    if (std::error_code unreadable; !fs::exists(path, unreadable)) {
        throw std::invalid_argument(fmt::format(
            "there is no bench file {}; write one, or give --bench FILE, or --bench virtual for the simulated bench",
            path.string()));
    }
    const auto root = TomlTable::parse(read_file(path, megabyte), path.string());
    const auto camera = root.table("camera");
    BenchFile bench{
        .port = read_device(root.table("fixture"), "port", "/dev/serial", path),
        .camera_kind = camera.choice<CameraKind>(
            "kind", {{"uvc", CameraKind::uvc}, {"genicam", CameraKind::genicam}, {"folder", CameraKind::folder}})};
    if (bench.camera_kind == CameraKind::folder) {
        bench.folder = read_folder(camera, path);
        root.refuse_unread_keys();
        return bench;
    }
    bench.camera_id =
        bench.camera_kind == CameraKind::uvc ? read_device(camera, "id", "/dev/v4l", path).string() : camera.text("id");
    if (bench.camera_id.empty()) {
        camera.refuse("id", "is blank");
    }
    bench.stream = read_stream(camera);
    read_exposures(camera, bench.exposures);
    read_module_exposures(camera, module, bench.exposures);
    root.refuse_unread_keys();
    // Left empty under one light, a setting would carry over from the other in some frames and not in others.
    for (const auto& [name, setting] : camera_setting_names) {
        if ((bench.exposures.backlight.*setting).has_value() != (bench.exposures.lamp.*setting).has_value()) {
            camera.refuse(name, "is given for one light only; give it for both");
        }
    }
    if (!bench.exposures.lamp.exposure_ms) {
        camera.refuse("exposure_ms", "is missing; start with 10, and `lcdqc doctor` tells what it should be");
    }
    return bench;
}

}  // namespace lcdqc
