#include "tests/support/scratch.hpp"

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"

namespace lcdqc::testing {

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
    return Process(*this, command, input).wait();
}

std::filesystem::path program_path() {
    return LCDQC_PROGRAM;
}

}  // namespace lcdqc::testing
