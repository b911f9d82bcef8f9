#include <catch2/catch.hpp>

#include "station/files/text_file.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/kept_data.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;

TEST_CASE("every parser either reads or refuses a mutated input") {
    const auto& target = fuzz::targets().at(GENERATE(range<std::size_t>(0, fuzz::targets().size())));
    CAPTURE(target.name);
    const auto seeds = target.seeds();
    const auto sound = std::ranges::count_if(seeds, [&](const auto& seed) { return target.accepts(seed); });
    // A request may be sound and yet not suit the state of its lot.
    REQUIRE(sound >= (target.name == "http" ? std::ssize(seeds) / 3 : std::ssize(seeds)));
    Chance chance;
    int accepted = 0;
    const int count = rounds(target.quick_rounds, 30 * target.quick_rounds);
    for (int round = 0; round < count; ++round) {
        const auto input = fuzz::mutated(chance.among(seeds), chance);
        try {
            accepted += target.accepts(input) ? 1 : 0;
        } catch (const std::exception& finding) {
            const auto file = std::filesystem::absolute("finding-" + target.name);
            write_file(file, input);
            FAIL(finding.what() << "; the input is in " << file);
        }
    }
    // Else the mutations never get past the first check, or never meet one.
    CHECK(accepted > 0);
    CHECK(accepted < count);
}

TEST_CASE("what the fuzzers once found is read or refused") {
    for (const auto& folder : std::filesystem::directory_iterator(kept("../../fuzz/found"))) {
        const auto target = std::ranges::find(fuzz::targets(), folder.path().filename().string(), &fuzz::Target::name);
        REQUIRE(target != fuzz::targets().end());
        for (const auto& file : std::filesystem::directory_iterator(folder)) {
            CAPTURE(file.path());
            CHECK_NOTHROW(target->accepts(read_file(file, megabyte)));
        }
    }
}
