#include "station/bench/flash.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <vector>

#include "fixtures/link/serial_line.hpp"
#include "fixtures/station_fault.hpp"

namespace lcdqc {
namespace {

constexpr auto image_name = "lcdqc-fixture.hex";
constexpr unsigned boot_loader_baud = 115200;

/// Its output goes to standard error, which keeps `--json` clean.
bool run_program(std::vector<std::string> words) {
    std::vector<char*> arguments;
    for (auto& word : words) {
        arguments.push_back(word.data());
    }
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    pid_t child = 0;
    const int error = posix_spawnp(&child, arguments.front(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
        throw StationFault(
            fmt::format("{0} cannot be run ({1}); install the package {0}", words.front(), std::strerror(error)));
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

}  // namespace

std::filesystem::path firmware_image() {
    const auto folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
    for (auto image : {folder / image_name, folder.parent_path() / "share/lcdqc" / image_name}) {
        if (std::filesystem::exists(image)) {
            return image;
        }
    }
    throw StationFault(fmt::format("the firmware {} is missing; install lcdqc again", image_name));
}

void flash_firmware(const std::filesystem::path& port, const std::filesystem::path& image) {
    // Names a port that is missing, forbidden or in the middle of a test more clearly than avrdude does.
    { const SerialLine line(port, boot_loader_baud); }
    // The boot loader erases page by page, and fails a request to erase the chip: hence -D.
    if (!run_program({"avrdude", "-p", "atmega2560", "-c", "wiring", "-P", std::filesystem::absolute(port), "-b",
                      std::to_string(boot_loader_baud), "-D", "-U", fmt::format("flash:w:{}:i", image.string())})) {
        throw StationFault(fmt::format("avrdude could not flash {}; is it an Arduino Mega 2560?", port.string()));
    }
}

}  // namespace lcdqc
