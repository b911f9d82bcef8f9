#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "inspection/sampling/spelling.hpp"
#include "inspection/standard/judgement.hpp"
#include "patterns/glass.hpp"

/// What a report says, apart from how any one format shows it. All its strings are plain text, never markup.
namespace lcdqc::reports {

enum class Language { english, chinese };
constexpr auto spellings(Language /*tag*/) {
    return std::array{"en", "zh-TW"};
}

enum class Paper { a4, letter };
constexpr auto spellings(Paper /*tag*/) {
    return std::array{"A4", "Letter"};
}

enum class Tone { plain, good, caution, bad, faint };

struct Cell {
    Cell() = default;
    // NOLINTBEGIN(google-explicit-constructor): a table's row is written as a list of its values.
    Cell(std::string words, Tone shade = Tone::plain) : text(std::move(words)), tone(shade) {}
    Cell(const char* words) : text(words) {}
    Cell(long count, Tone shade = Tone::plain) : text(std::to_string(count)), number(count), tone(shade) {}
    Cell(int count, Tone shade = Tone::plain) : Cell(long{count}, shade) {}
    // NOLINTEND(google-explicit-constructor)

    std::string text;
    std::optional<double> number;  ///< Makes it a number in a spreadsheet.
    Tone tone = Tone::plain;
};

Cell decimal(double number, int places, Tone tone = Tone::plain);

struct Facts {
    std::vector<std::pair<std::string, Cell>> pairs;
};

struct Table {
    struct Column {
        std::string title;
        double weight = 1;  ///< Its share of the page's width.
    };
    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows;
};

struct Notes {
    std::vector<Cell> lines;
};

/// A defect with its pictures.
struct Card {
    Cell heading;
    Facts facts;
    std::vector<std::string> pictures;  ///< JPEG or PNG.
};

struct Cards {
    std::vector<Card> cards;
};

struct Point {
    double x = 0;
    double y = 0;
};

struct Chart {
    enum class Stroke { line, dashes, dots, bars };
    struct Series {
        Stroke stroke = Stroke::line;
        Tone tone = Tone::plain;
        std::vector<Point> points;
    };
    std::string title;
    std::string x_title;
    std::vector<std::string> categories;  ///< If there are any, x counts them from 0.
    std::vector<Series> series;
};

/// Side by side.
struct Charts {
    std::vector<Chart> charts;
};

struct DefectMap {
    struct Mark {
        Place place;
        Cell label;
    };
    Glass glass;
    std::vector<Mark> marks;
};

struct Signatures {
    std::vector<std::pair<std::string, std::string>> roles_and_names;
    std::string caption;
};

/// Pictures are for paper, and a list too wide or long for a page is for the spreadsheet, which says the same in full.
enum class Medium { both, paper, spreadsheet };

struct Section {
    std::string title;
    std::variant<Facts, Table, Notes, Cards, Charts, DefectMap, Signatures> body;
    std::string footnote;
    Medium medium = Medium::both;
};

/// What every page carries.
struct Letterhead {
    std::string plant;
    std::string logo;  ///< JPEG or PNG.
    Language language = Language::english;
    Paper paper = Paper::a4;
    bool simulated = false;
    std::string head_hash;
    std::string printed;
};

struct Document {
    Letterhead letterhead;
    std::string title;
    std::string subject;
    Cell verdict;  ///< The banner, if it has any text.
    std::string reason;
    std::vector<Section> sections;
};

/// Picks one of two wordings.
struct Say {
    Language language = Language::english;

    std::string operator()(std::string english, std::string chinese) const {
        return language == Language::english ? std::move(english) : std::move(chinese);
    }
};

std::string simulated_notice(Language language);

/// The sections that a spreadsheet shows, each as a table, led by what the banner and the page's edges say.
std::vector<std::pair<std::string, Table>> tables_of(const Document& document);

/// Throws std::invalid_argument unless these bytes are a small PNG or JPEG that a PDF can show.
void check_logo(const std::string& bytes);

std::string to_pdf(const Document& document);
std::string to_xlsx(const Document& document);
std::string to_csv(const Document& document);

}  // namespace lcdqc::reports
