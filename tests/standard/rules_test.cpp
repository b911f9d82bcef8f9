#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "inspection/standard/assess.hpp"
#include "inspection/standard/judgement_json.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/virtual_rig.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;

namespace {

Judgement assessed(const Readings& readings, const std::string& model = character_model) {
    return assess(readings, module_named(model).glass, standard_of(model));
}

/// Marks of these sizes and widths in a row, `apart_mm` from each other.
Judgement with_marks(Kind kind, const std::vector<std::pair<double, double>>& sizes_mm, double apart_mm = 6) {
    Readings readings{.uncertainty = {0.008, 0.1, 0.002}};
    for (const auto& [size_mm, width_mm] : sizes_mm) {
        readings.marks.push_back({kind, {apart_mm * static_cast<double>(readings.marks.size()), 1}, size_mm, width_mm});
    }
    return assessed(readings);
}

Verdict verdict_on(Kind kind, const std::vector<double>& diameters_mm, double apart_mm = 6) {
    std::vector<std::pair<double, double>> sizes_mm;
    sizes_mm.reserve(diameters_mm.size());
    for (const double mm : diameters_mm) {
        sizes_mm.emplace_back(mm, 0);
    }
    return with_marks(kind, sizes_mm, apart_mm).verdict;
}

/// `o` never shows, `#` always shows, and `x` shows what was not sent.
Judgement with_dots(const std::vector<std::string>& picture, const std::string& model = character_model) {
    Readings readings;
    for (int row = 0; row < std::ssize(picture); ++row) {
        for (int column = 0; column < std::ssize(picture[row]); ++column) {
            if (const auto fault = std::string("o#x").find(picture[row][column]); fault != std::string::npos) {
                readings.faulty_dots.push_back({row, column, static_cast<DotFault>(fault)});
            }
        }
    }
    return assessed(readings, model);
}

}  // namespace

TEST_CASE("each size band of spots and bubbles has its own allowance") {
    CHECK(verdict_on(Kind::spot, {0.1, 0.1, 0.1, 0.1, 0.1}, 1) == Verdict::pass);
    CHECK(verdict_on(Kind::spot, {0.25, 0.25, 0.25, 0.3}) == Verdict::pass);
    CHECK(verdict_on(Kind::spot, {0.11, 0.11, 0.11, 0.11}) == Verdict::minor);
    CHECK(verdict_on(Kind::spot, {0.26, 0.26}) == Verdict::minor);
    CHECK(verdict_on(Kind::spot, {0.301}) == Verdict::minor);
    CHECK(verdict_on(Kind::bubble, {0.2, 0.5, 0.5}) == Verdict::pass);
    CHECK(verdict_on(Kind::bubble, {0.21, 0.5, 0.5}) == Verdict::minor);
    CHECK(verdict_on(Kind::bubble, {0.501}) == Verdict::minor);
}

TEST_CASE("two spots or bubbles that count reject under 5 mm apart") {
    CHECK(verdict_on(Kind::spot, {0.2, 0.28}, 5) == Verdict::pass);
    CHECK(verdict_on(Kind::spot, {0.2, 0.28}, 4.9) == Verdict::minor);
    CHECK(verdict_on(Kind::spot, {0.2, 0.099}, 1) == Verdict::pass);
    CHECK(verdict_on(Kind::bubble, {0.3, 0.3}, 4.9) == Verdict::minor);
    CHECK(with_marks(Kind::spot, {{0.2, 0}, {0.2, 0}}, 3).findings[0].measure ==
          Measure{"spacing", 3, 5, Bound::at_least, "mm"});
}

TEST_CASE("a line belongs to the first row that it fits") {
    const auto verdict = [](const std::vector<std::pair<double, double>>& lines) {
        return with_marks(Kind::line, lines, 1).verdict;
    };
    CHECK(verdict({{40, 0.02}}) == Verdict::pass);
    CHECK(verdict({{2, 0.03}, {2, 0.03}, {5, 0.03}, {3, 0.05}, {1, 0.04}}) == Verdict::pass);
    CHECK(verdict({{2, 0.03}, {2, 0.03}, {2, 0.03}, {2, 0.03}}) == Verdict::minor);
    CHECK(verdict({{1, 0.04}, {1, 0.04}, {1, 0.04}}) == Verdict::minor);
    CHECK(with_marks(Kind::line, {{5.1, 0.025}}).findings[0].measure ==
          Measure{"length", 5.1, 5, Bound::at_most, "mm"});
    CHECK(with_marks(Kind::line, {{3.5, 0.04}}).findings[0].measure == Measure{"length", 3.5, 3, Bound::at_most, "mm"});
    CHECK(with_marks(Kind::line, {{1, 0.06}}).findings[0].measure ==
          Measure{"width", 0.06, 0.05, Bound::at_most, "mm"});
}

TEST_CASE("a marginal finding keeps the verdict of its measured value") {
    const auto under = with_marks(Kind::spot, {{0.296, 0}});
    const auto over = with_marks(Kind::spot, {{0.304, 0}});
    CHECK((under.verdict == Verdict::pass && under.findings[0].marginal));
    CHECK((over.verdict == Verdict::minor && over.findings[0].marginal));
    CHECK(assessed({.crosstalk_share = 0.048}).findings.at(0).marginal);
    CHECK(assessed({.crosstalk_share = 0.04}).findings.empty());
}

TEST_CASE("a contrast ratio under 2 rejects even if the golden sample is as weak") {
    CHECK(assessed({.contrast_ratio = 2.1, .swing_share = 1}).verdict == Verdict::pass);
    CHECK(assessed({.contrast_ratio = 1.9, .swing_share = 1}).verdict == Verdict::minor);
    CHECK(assessed({.contrast_ratio = 5, .swing_share = 1.25}).verdict == Verdict::minor);
}

TEST_CASE("faulty dots with one cause are one finding") {
    CHECK(kinds_of(with_dots({".o..", "..o.", "...o"})) == "stuck-dot stuck-dot stuck-dot");
    CHECK(kinds_of(with_dots({".o.....", ".o....#", ".oooo.."})) == "broken-line stuck-dot");
    CHECK(kinds_of(with_dots({"###"})) == "abnormal-screen");
    CHECK(kinds_of(with_dots({"x...", "...x"})) == "abnormal-screen");
    const std::vector<std::string> two_cells(8, "oooooooooo");
    CHECK(kinds_of(with_dots(two_cells)) == "missing-character");
    CHECK(kinds_of(with_dots(two_cells, reflective_model)) == "broken-line");
    CHECK(with_dots({"....", "..o."}).findings[0].detail == "dot stuck off in row 2, column 3");
}

TEST_CASE("a judgement is the same after it is written as JSON and read") {
    const auto judgement = with_marks(Kind::line, {{5.05, 0.025}, {2, 0.04}});
    CHECK(nlohmann::json(judgement).get<Judgement>() == judgement);
    CHECK(nlohmann::json(judgement)["not_judged"] == nlohmann::json{5, 6, 19, 20});
    CHECK(nlohmann::json(retake("refocus")).get<Judgement>() == retake("refocus"));
}
