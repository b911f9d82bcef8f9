#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "station/files/text_file.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scratch.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;

namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
    return text.replace(text.find(from), from.size(), to);
}

std::string line_of(const std::string& text, const std::string& part) {
    const auto before = text.substr(0, text.find(part));
    return std::to_string(std::ranges::count(before, '\n') + 1);
}

}  // namespace

TEST_CASE("the catalog's active areas are the datasheets'") {
    const auto [model, across_mm, down_mm] =
        GENERATE(table<std::string, double, double>({{reflective_model, 53.64, 15.64},
                                                     {grey_model, 39.916, 44.012},
                                                     {character_model, 47.54, 9.14},
                                                     {uart_model, 33.2, 7.6}}));
    CHECK(module_named(model).glass.x.active_mm() == Approx(across_mm));
    CHECK(module_named(model).glass.y.active_mm() == Approx(down_mm));
}

TEST_CASE("the two standards number their items differently and differ on the backlight") {
    const auto& cob = standard_of(character_model);
    const auto& cog = standard_of(grey_model);
    CHECK(cob.items.size() == 20);
    CHECK(cog.items.size() == 22);
    CHECK(cob.item_for(Kind::broken_line)->number == 12);
    CHECK(cog.item_for(Kind::broken_line)->number == 11);
    CHECK(cob.item_for(Kind::backlight_dim)->level == Level::minor);
    CHECK(cog.item_for(Kind::backlight_dim)->level == Level::major);
}

TEST_CASE("a module is found by its alias whatever the case and a mistyped one suggests the nearest") {
    const Scratch scratch;
    CHECK(scratch.lcdqc({"modules", "--json"}).json()["modules"].size() == 7);
    CHECK(scratch.lcdqc({"--json", "modules", " gfc1602ab-ypaeep07 "}).json()["model"] == character_model);
    CHECK(scratch.lcdqc({"modules", "GFR1620GE"}).refused_for("did you mean " + uart_model));
    CHECK(scratch.lcdqc({"moduels"}).refused_for("did you mean modules"));
}

TEST_CASE("a user's file adds a module or replaces one however it was saved") {
    const Scratch scratch;
    const auto toml = scratch.lcdqc({"modules", character_model}).out;
    std::string utf16 = "\xFF\xFE";
    for (const char letter : replaced(toml, "16 x 2 characters", "Ours")) {
        utf16 += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, '\0'};
    }
    write_file(scratch / ".config/lcdqc/catalog/ours.TOML", utf16);
    write_file(scratch / ".config/lcdqc/catalog/fifth.toml",
               "\xEF\xBB\xBF" + replaced(replaced(toml, character_model, "FIFTH"), "GFC1602AB-YPAEEP07", "5TH"));

    CHECK(scratch.lcdqc({"modules", "--json"}).json()["modules"].size() == 8);
    CHECK(scratch.lcdqc({"modules", character_model, "--json"}).json()["description"] == "Ours, yellow-green");
    CHECK(scratch.lcdqc({"patterns", "fifth", "--out", "steps"}).exit_code == 0);
}

TEST_CASE("a mistake in a user's file names the file and line and key") {
    const auto [from, to, complaint] = GENERATE(table<std::string, std::string, std::string>({
        {"dot_size_mm = 0.46", "dot_size_mm = \"wide\"", "glass.across.dot_size_mm: must be a number"},
        {"dot_size_mm = 0.46", "dot_sise_mm = 0.46", "glass.across.dot_sise_mm: unknown key; did you mean dot_size_mm"},
        {"maker =", "mkaer =", "module.mkaer: unknown key"},
        {"view_mm = 48.6", "view_mm = 40", "glass.across.view_mm: leaves no room"},
        {"polarity = \"positive\"", "polarity = \"dark\"", "glass.polarity: must be one of positive"},
        {"standard = \"COB\"", "standard = \"COBB\"", "module.standard: unknown standard \"COBB\"; did you mean COB"},
        {"dots = 5", "dots = 5 5", ""},
    }));
    const Scratch scratch;
    const auto toml = scratch.lcdqc({"modules", character_model}).out;
    write_file(scratch / "mine/bad.toml", replaced(toml, from, to));

    const auto outcome = scratch.lcdqc({"modules", "--catalog", "mine"});
    INFO(outcome.err);
    CHECK(outcome.refused_for("mine/bad.toml:" + line_of(toml, from) + ": " + complaint));
}

TEST_CASE("Western accents are read from a legacy file and another script is refused rather than garbled") {
    const Scratch scratch;
    const auto toml = scratch.lcdqc({"modules", character_model}).out;
    const std::vector<std::string> show{"modules", character_model, "--catalog", "mine", "--json"};
    write_file(scratch / "mine/m.toml", replaced(toml, "16 x 2 characters", "Gr\xFCn"));
    CHECK(scratch.lcdqc(show).json()["description"] == "Grün, yellow-green");
    write_file(scratch / "mine/m.toml", replaced(toml, "16 x 2 characters", "\xD2\xBA\xBE\xA7"));
    CHECK(scratch.lcdqc(show).refused_for("save the file as UTF-8"));
}
