#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "inspection/lots/dates.hpp"
#include "inspection/lots/lot_state.hpp"
#include "inspection/sampling/switching.hpp"
#include "inspection/standard/judgement.hpp"

/// Everything that can be recorded of a lot. The members' names are the store's JSON keys: add, but never rename.
namespace lcdqc::lots {

/// A file in the store's evidence folder: its SHA-256 and an extension.
using FileName = std::string;

/// A sampled lot is decided by its plan, one in production has every unit tested, and a past one came from a sheet.
enum class Mode { sampling, production, past };
constexpr auto spellings(Mode /*tag*/) {
    return std::array{"sampling", "production", "past"};
}

struct ClassPlan {
    double aql = 0;
    sampling::Severity severity = sampling::Severity::normal;
    sampling::Grounds grounds;
    sampling::Plan plan;
};

struct Opening {
    std::string lot;
    std::string module;
    std::string supplier;
    std::string order;
    Date date;
    int size = 0;
    Mode mode = Mode::sampling;
    sampling::InspectionLevel level = sampling::InspectionLevel::two;
    bool zero_acceptance = false;
    ClassPlan major;
    ClassPlan minor;
    std::string resubmits;            ///< The original lot's name,
    std::string resubmits_id;         ///< and its id.
    std::vector<std::string> barred;  ///< Serials that the original could not ship, until they pass here.

    [[nodiscard]] const ClassPlan& of(Level which) const { return which == Level::major ? major : minor; }
    [[nodiscard]] int sample_size() const { return std::max(major.plan.n, minor.plan.n); }
};

/// The catalog files that the lot was opened under, and the units drawn.
struct Papers {
    std::string module_toml;
    std::string standard_toml;
    std::vector<int> draw;
};

struct GoldenCopy {
    FileName file;
    bool protective_film = false;
    std::string reason;  ///< For one that replaces another.
};

struct PackingList {
    std::vector<std::string> serials;
};

struct Room {
    std::optional<double> temperature_c;
    std::optional<double> humidity_percent;
    std::optional<double> appearance_lux;
    std::optional<double> electrical_lux;
};

/// `cleaned` is the one second look after wiping off lint; `stressed` the function test after a reliability test.
enum class Occasion { first, cleaned, retest, stressed };
constexpr auto spellings(Occasion /*tag*/) {
    return std::array{"first", "cleaned", "retest", "stressed"};
}

enum class Judge { camera, person };
constexpr auto spellings(Judge /*tag*/) {
    return std::array{"camera", "person"};
}

/// A row of the standard or of the checklist that a unit failed. `item` is its number or name, or an electrical kind.
struct Defect {
    std::string item;
    Level level = Level::minor;
};

/// The events that vouched for the station when it tested a unit, by their ids. Each is empty where there was none.
struct Warrant {
    std::string check;   ///< The last start-of-shift check,
    std::string waiver;  ///< and the supervisor's word, if that check had failed or was overdue.
    std::string study;

    bool operator==(const Warrant&) const = default;
};

/// A photograph that a unit was judged from, and what the module was told to show in it.
struct KeptPhotograph {
    FileName file;
    std::vector<std::string> dots;
    std::vector<std::string> text;  ///< If the dots were given as text,
    std::string step;               ///< or as a step of the sequence.
};

/// One test of a whole unit. A retake, aborted or not, counts for nothing.
struct UnitTest {
    std::string serial;
    Occasion occasion = Occasion::first;
    Judge judge = Judge::camera;
    Judgement judgement;
    std::vector<Defect> seen;  ///< What a person failed it for.
    bool on_bench = false;     ///< So the fixture measured it too.
    bool aborted = false;
    std::string note;
    Warrant warrant;
    FileName view;
    std::vector<FileName> crops;              ///< One for each finding; empty where no picture shows it.
    std::map<std::string, FileName> frames;   ///< By step.
    std::vector<KeptPhotograph> photographs;  ///< In place of frames, for a unit that was on no bench.

    [[nodiscard]] bool by_station_camera() const { return judge == Judge::camera && photographs.empty(); }
};

/// The by-eye checklist, gone through for these units.
struct EyeCheck {
    std::vector<std::string> serials;
    std::vector<Defect> seen;
    std::string note;
};

/// A person agrees with the camera on a unit's marginal findings.
struct Confirmation {
    std::string serial;
};

struct Override {
    std::string serial;
    Verdict verdict = Verdict::pass;
    std::string item;
    std::string reason;
};

struct Repair {
    std::string serial;
    std::string note;
};

struct ClassTally {
    int found = 0;
    sampling::Outcome outcome = sampling::Outcome::undecided;
    std::vector<std::string> serials;  ///< Those found, in a sampled lot.
};

struct Tally {
    int inspected = 0;
    int failed = 0;  ///< Of all inspected, in or beyond the samples, by the verdict that counts.
    ClassTally major;
    ClassTally minor;
    std::vector<std::string> late_majors;  ///< Found beyond the major sample.
    std::map<std::string, int> by_item;    ///< Failed units, under the item of their worst defect.

    [[nodiscard]] const ClassTally& of(Level which) const { return which == Level::major ? major : minor; }
};

struct Closing {
    State state = State::rejected;
    Tally tally;
};

struct Ruling {
    Act act = Act::hold;
    std::string reason;
};

struct Shipment {
    int number = 0;  ///< Within its lot.
    std::string customer;
    std::string order;
    Date date;
    Date warranty_end;
    int quantity = 0;
    std::vector<std::string> serials;  ///< Empty if it went by quantity.
};

struct Return {
    std::string serial;
    int shipment = 0;
    Date date;
    bool under_warranty = false;
    std::string note;
};

/// Units go into a reliability test, under conditions that are kept with them.
struct ChamberIn {
    int test = 0;
    std::string condition;
    int hours = 0;
    int cycles = 0;
    std::vector<std::string> serials;
    Time since;
};

struct ChamberOut {
    int test = 0;
    double hours = 0;
    int cycles = 0;
    Time since;
};

struct Voiding {
    std::string entry;
    std::string reason;
};

/// The frames of these tests are no longer kept.
struct FramesDropped {
    std::vector<std::string> entries;
};

/// The lot passes from one station of a plant to another. Both are named as the plant names them.
struct HandOver {
    std::string from;
    std::string to;
    std::string note;
};

using Fact =
    std::variant<Opening, Closing, Ruling, Shipment, Return, Voiding, Papers, GoldenCopy, PackingList, Room, UnitTest,
                 EyeCheck, Confirmation, Override, Repair, ChamberIn, ChamberOut, FramesDropped, HandOver>;

/// The event type of each fact, in the same order. Those that start with "lot." are the lot's outline.
inline constexpr std::array<std::string_view, std::variant_size_v<Fact>> fact_types{
    "lot.opened",          "lot.closed",        "lot.ruled",      "lot.shipped",         "lot.returned",
    "lot.entry-voided",    "record.papers",     "record.golden",  "record.packing-list", "record.room",
    "unit.tested",         "unit.checked",      "unit.confirmed", "unit.overridden",     "unit.repaired",
    "reliability.started", "reliability.ended", "frames.dropped", "lot.handed-over"};

}  // namespace lcdqc::lots
