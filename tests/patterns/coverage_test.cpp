#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>
#include <set>

#include "patterns/address_pattern.hpp"
#include "patterns/sequence.hpp"
#include "tests/support/modules.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;

namespace {

/// The level that a faulty module shows at one dot.
using Fault = std::function<int(const Bitmap& sent, int row, int column)>;

struct Coverage {
    explicit Coverage(const std::string& model) : glass(module_named(model).glass), steps(make_sequence(glass)) {}

    /// Some step under the main light shows a dot of the block at the opposite extreme from the one sent.
    [[nodiscard]] bool exposes(DotBlock block, const Fault& shown) const {
        return std::ranges::any_of(steps, [&](const Step& step) {
            bool seen = false;
            for (int row = block.top; row < block.bottom && !seen; ++row) {
                for (int column = block.left; column < block.right && !seen; ++column) {
                    seen = std::abs(shown(step.dots, row, column) - step.dots.at(row, column)) == glass.levels - 1;
                }
            }
            return seen && step.power && step.purpose != Purpose::lamp_address;
        });
    }

    [[nodiscard]] bool exposes_stuck(DotBlock block) const {
        return exposes(block, [](auto&&...) { return 0; }) &&
               exposes(block, [&](auto&&...) { return glass.levels - 1; });
    }

    /// Whether the stronger or the weaker drive wins.
    [[nodiscard]] bool exposes_short(DotBlock block, int down, int across) const {
        return exposes(block,
                       [&](const Bitmap& sent, int row, int column) {
                           return std::max(sent.at(row, column), sent.at(row + down, column + across));
                       }) &&
               exposes(block, [&](const Bitmap& sent, int row, int column) {
                   return std::min(sent.at(row, column), sent.at(row + down, column + across));
               });
    }

    /// Each block of memory shows the one whose address differs by each single bit.
    void require_address_bits(int height, int width) const {
        const int lines = glass.rows() / height;
        const int places = glass.columns() / width;
        int missed = 0;
        for (int line = 0; line < lines; ++line) {
            for (int place = 0; place < places; ++place) {
                const DotBlock block{line * height, place * width, (line + 1) * height, (place + 1) * width};
                const auto hides = [&](int other_line, int other_place) {
                    return other_line < lines && other_place < places &&
                           !exposes(block, [&](const Bitmap& sent, int row, int column) {
                               return sent.at(row + (other_line - line) * height,
                                              column + (other_place - place) * width);
                           });
                };
                for (int bit = 1; bit < std::max(lines, places); bit *= 2) {
                    missed += hides(line ^ bit, place) || hides(line, place ^ bit) ? 1 : 0;
                }
            }
        }
        REQUIRE(missed == 0);
    }

    Glass glass;
    Sequence steps;
};

using Glyph = std::vector<std::string>;

std::set<Glyph> glyphs_of(const Bitmap& dots) {
    const auto text = dots.to_text();
    std::set<Glyph> glyphs;
    for (int top = 0; top < dots.rows(); top += 8) {
        for (int left = 0; left < dots.columns(); left += 5) {
            Glyph glyph;
            for (int row = top; row < top + 8; ++row) {
                glyph.push_back(text[row].substr(left, 5));
            }
            glyphs.insert(glyph);
        }
    }
    return glyphs;
}

std::vector<std::string> all_models() {
    auto models = four_models;
    models.insert(models.end(), {"generic-1602", "generic-2004"});
    return models;
}

}  // namespace

TEST_CASE("a sequence has at most 10 steps or 12 with grey levels") {
    const Coverage coverage(GENERATE(from_range(all_models())));
    REQUIRE(coverage.steps.size() <= (coverage.glass.levels > 2 ? 12U : 10U));
}

TEST_CASE("every dot stuck either way is exposed") {
    const Coverage coverage(GENERATE(from_range(all_models())));
    int missed = 0;
    for (int row = 0; row < coverage.glass.rows(); ++row) {
        for (int column = 0; column < coverage.glass.columns(); ++column) {
            missed += coverage.exposes_stuck({row, column, row + 1, column + 1}) ? 0 : 1;
        }
    }
    REQUIRE(missed == 0);
}

TEST_CASE("every open row or column and every short between neighbours is exposed") {
    const Coverage coverage(GENERATE(from_range(all_models())));
    const int rows = coverage.glass.rows();
    const int columns = coverage.glass.columns();
    int missed = 0;
    for (int row = 0; row < rows; ++row) {
        missed += coverage.exposes_stuck({row, 0, row + 1, columns}) ? 0 : 1;
        for (int column = 0; column < columns; ++column) {
            const DotBlock dot{row, column, row + 1, column + 1};
            missed += row > 0 || coverage.exposes_stuck({0, column, rows, column + 1}) ? 0 : 1;
            missed += row + 1 == rows || coverage.exposes_short(dot, 1, 0) ? 0 : 1;
            missed += column + 1 == columns || coverage.exposes_short(dot, 0, 1) ? 0 : 1;
        }
    }
    REQUIRE(missed == 0);
}

TEST_CASE("every stuck bit of a display address is exposed at every address") {
    const Coverage coverage(GENERATE(from_range(all_models())));
    coverage.require_address_bits(8, coverage.glass.is_character() ? 5 : 1);
}

TEST_CASE("every stuck bit of a glyph address is exposed") {
    const auto set = glyphs_of(address_pattern(module_named(character_model).glass));
    REQUIRE(set.size() == max_glyphs);  // all differ, whichever slot a driver gives each
    for (const auto& glyph : set) {
        for (int row = 0; row < 8; ++row) {
            for (const int bit : {1, 2, 4}) {
                REQUIRE(glyph[row] != glyph[row ^ bit]);
            }
        }
    }
}

TEST_CASE("a character module is never asked for more than eight glyphs") {
    const Coverage coverage(GENERATE(as<std::string>{}, character_model, uart_model, "generic-2004"));
    for (const auto& step : coverage.steps) {
        REQUIRE(glyphs_of(step.dots).size() <= max_glyphs);
    }
}

TEST_CASE("the steps show bare glass and the backlight and every grey and a half-height window") {
    const Coverage coverage(GENERATE(from_range(four_models)));
    const auto& glass = coverage.glass;
    const Bitmap blank(glass.rows(), glass.columns());
    const auto any = [&](auto wanted) { return std::ranges::any_of(coverage.steps, wanted); };

    CHECK(any([&](const Step& step) { return !step.power && step.lamp && !step.backlight; }));
    CHECK(any([&](const Step& step) { return step.backlight && !step.lamp && step.dots == blank; }) ==
          (glass.backlight != Backlight::none));
    CHECK(any([&](const Step& step) { return step.backlight && !step.power; }) ==
          (glass.backlight == Backlight::own_pins));
    CHECK(any([&](const Step& step) {
        const auto top = step.dots.to_text().front();
        return std::set(top.begin(), top.end()).size() == static_cast<std::size_t>(glass.levels);
    }));
    CHECK(any([&](const Step& step) {
        const int middle = glass.columns() / 2;
        return step.purpose == Purpose::window && step.dots.at(glass.rows() / 2 - 1, middle) == glass.levels - 1 &&
               step.dots.at(glass.rows() / 2, middle) == 0 && step.dots.at(0, 0) == 0;
    }));
}
