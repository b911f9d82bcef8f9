// The entry points that libFuzzer calls. `lcdqc_fuzz` alone lists the targets; `lcdqc_fuzz --TARGET FOLDER` fuzzes one.
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <span>

#include "station/files/text_file.hpp"
#include "tests/fuzz/target.hpp"

using namespace lcdqc;

namespace {

const fuzz::Target* chosen = nullptr;

}  // namespace

extern "C" {

std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);

int LLVMFuzzerInitialize(const int* argc, char*** argv) {
    const std::span words(*argv, *argc);
    for (const auto& target : fuzz::targets()) {
        if (words.size() == 1) {
            std::puts(target.name.c_str());
        } else if (words[1] == "--" + target.name) {
            chosen = &target;
        }
    }
    if (chosen == nullptr) {
        std::exit(words.size() == 1 ? 0 : 2);
    }
    if (const std::filesystem::path corpus = words.back(); is_directory(corpus)) {
        for (int number = 0; const auto& seed : chosen->seeds()) {
            write_file(corpus / ("seed-" + std::to_string(++number)), seed);
        }
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    std::ignore = chosen->accepts({data, data + size});
    return 0;
}

std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t max_size, unsigned seed) {
    if (seed % 2 == 0) {
        return LLVMFuzzerMutate(data, size, max_size);
    }
    testing::Chance chance(seed);
    const auto input = fuzz::mutated({data, data + size}, chance).substr(0, max_size);
    return std::ranges::copy(input, data).out - data;
}
}
