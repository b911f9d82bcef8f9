#include "station/bench/open_bench.hpp"

#include <fmt/format.h>

#include "fixtures/cameras/genicam_camera.hpp"
#include "fixtures/cameras/v4l2_camera.hpp"
#include "fixtures/link/serial_fixture.hpp"
#include "station/bench/bench_file.hpp"
#include "station/catalog/names.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {
namespace {

std::shared_ptr<Camera> camera_of(const BenchFile& file, const Bench& bench) {
    switch (file.camera_kind) {
        case CameraKind::uvc: return std::make_shared<V4l2Camera>(file.camera_id, file.stream, bench.clock);
        case CameraKind::genicam: return genicam_camera(file.camera_id, file.stream, bench.clock);
        case CameraKind::folder: break;
    }
    return std::make_shared<FolderCamera>(file.folder, bench.clock, bench.abort);
}

}  // namespace

Bench assemble_bench(const std::string& name, const Module& module) {
    const auto chosen = chosen_bench(name);
    if (same_name(chosen, "virtual")) {
        return virtual_bench(module);
    }
    const auto file = read_bench_file(chosen, &module);
    electrical_of(module);
    Bench bench{.clock = std::make_shared<WallClock>(),
                .fixture = std::make_shared<SerialFixture>(file.port),
                .exposures = file.exposures,
                .prompt = [](const std::string& request) { fmt::print(stderr, "{}\n", request); }};
    bench.camera = camera_of(file, bench);
    return bench;
}

Bench open_bench(const std::string& name, const Module& module) {
    auto bench = assemble_bench(name, module);
    bench.fixture->connect();
    bench.camera->apply(bench.exposures.lamp);
    return bench;
}

Bench virtual_bench(const Module& module, const sim::Rig& rig, std::shared_ptr<Clock> clock) {
    const auto simulation = std::make_shared<VirtualBench>(module.glass, electrical_of(module), rig, std::move(clock));
    return {.clock = simulation->clock(),
            .fixture = simulation->fixture(),
            .camera = simulation->camera(),
            .exposures = {.backlight = simulation->camera()->apply({}), .lamp = simulation->camera()->apply({})},
            .press_keys = [simulation] { simulation->press_keys(); },
            .simulation = simulation};
}

}  // namespace lcdqc
