#include "tests/support/scratch.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "station/files/text_file.hpp"

namespace lcdqc::testing {
namespace {

std::string for_shell(const std::string& word) {
    std::string text = "'";
    for (const char letter : word) {
        text += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    }
    return text + "'";
}

}  // namespace

nlohmann::json Outcome::json() const {
    if (out.empty()) {
        throw std::runtime_error("no JSON was printed: " + err);
    }
    return nlohmann::json::parse(out);
}

bool Outcome::refused_for(const std::string& cause) const {
    return exit_code == 2 && out.empty() && std::ranges::count(err, '\n') == 1 && err.find(cause) != std::string::npos;
}

Scratch::Scratch() {
    auto name = (std::filesystem::temp_directory_path() / "lcdqc-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
        throw std::runtime_error("cannot make " + name);
    }
    folder_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

Outcome Scratch::lcdqc(std::vector<std::string> arguments, const std::string& input) const {
    arguments.insert(arguments.begin(), program_path());
    return run(arguments, input);
}

Outcome Scratch::run(const std::vector<std::string>& command, const std::string& input) const {
    const Scratch streams;
    write_file(streams / "in", input);
    auto line = "cd " + for_shell(folder_) + " && exec env -i PATH=\"$PATH\" LANG=C.UTF-8 HOME=\"$PWD\"";
    for (const auto& word : command) {
        line += " " + for_shell(word);
    }
    line += " <" + for_shell(streams / "in") + " >" + for_shell(streams / "out") + " 2>" + for_shell(streams / "err");
    const int status = std::system(line.c_str());
    return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
            .out = read_file(streams / "out", 100 * megabyte),
            .err = read_file(streams / "err", 100 * megabyte)};
}

std::filesystem::path program_path() {
    return LCDQC_PROGRAM;
}

}  // namespace lcdqc::testing
