#include "station/bench/open_bench.hpp"

#include <fmt/format.h>

#include "fixtures/cameras/genicam_camera.hpp"
#include "fixtures/cameras/v4l2_camera.hpp"
#include "fixtures/link/serial_fixture.hpp"
#include "station/bench/bench_claim.hpp"
#include "station/bench/bench_file.hpp"
#include "station/catalog/names.hpp"
#include "station/cycle/unit_under_test.hpp"

namespace lcdqc {
namespace {

constexpr double max_virtual_megapixels = 100;

/// The port has a lock of its own, but lets go of it whenever the fixture is lost.
std::shared_ptr<Fixture> claimed_fixture(const std::filesystem::path& bench_file, const std::filesystem::path& port) {
    struct Claimed {
        Claimed(const std::filesystem::path& file, const std::filesystem::path& at) : claim(file), fixture(at) {}
        BenchClaim claim;
        SerialFixture fixture;
    };
    const auto claimed = std::make_shared<Claimed>(bench_file, port);
    return {claimed, &claimed->fixture};
}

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
                .fixture = claimed_fixture(chosen, file.port),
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
    if (const cv::Size2d frame = sim::Projection(module.glass, rig, {}).frame();
        frame.area() > max_virtual_megapixels * 1e6) {
        throw std::invalid_argument(fmt::format("the glass of {} is too large for the virtual camera's {} megapixels",
                                                module.model, max_virtual_megapixels));
    }
    const auto simulation = std::make_shared<VirtualBench>(module.glass, electrical_of(module), rig, std::move(clock));
    return {.clock = simulation->clock(),
            .fixture = simulation->fixture(),
            .camera = simulation->camera(),
            .exposures = {.backlight = simulation->camera()->apply({}), .lamp = simulation->camera()->apply({})},
            .press_keys = [simulation] { simulation->press_keys(); },
            .simulation = simulation};
}

}  // namespace lcdqc
