#pragma once

#include <map>

#include "station/workflows/by_eye.hpp"
#include "station/workflows/deciding.hpp"
#include "station/workflows/opening.hpp"
#include "station/workflows/shipping.hpp"
#include "tests/support/modules.hpp"
#include "tests/support/scratch.hpp"

namespace lcdqc::testing {

/// Items of the COB standard.
inline const std::string a_minor = "8";
inline const std::string a_major = "12";

/// The item that each unit fails, by its number.
using Failures = std::map<int, std::string>;

/// A sheet of results for the serials U`first` to U`last`.
std::string results_csv(int first, int last, const Failures& failures = {});

/// A store on disk, with someone at it and a clock that the test moves.
class Floor {
public:
    explicit Floor(db::Reality reality = db::Reality::real);

    /// Of the character module. At 480 units, the majors' plan is 32 with Ac 0 and the minors' 80 with Ac 1.
    lots::Lot open(const std::string& name, int size = 480, const std::string& supplier = "Acme");
    lots::Lot record(const std::string& name, int first, int last, const Failures& failures = {});
    /// Opens a lot of 480, inspects its whole sample by eye, and closes it.
    lots::Lot decide(const std::string& name, const Failures& failures = {}, const std::string& supplier = "Acme");
    lots::Lot ship(const std::string& name, int quantity, const std::string& customer = "Meters");
    [[nodiscard]] lots::Lot lot(const std::string& name) const;

    /// Gives the person at the store a supervisor's account, with the PIN `pin`.
    void promote();
    static constexpr const char* pin = "2468";

    /// Runs the program on this store, as the same person.
    [[nodiscard]] Outcome lcdqc(std::vector<std::string> arguments, const std::string& input = "") const;

    Scratch scratch;
    Catalog catalog = Catalog::load();
    lots::Time now = lots::from_utc_text("2026-03-04T12:00:00Z");
    db::Store store;
    workflows::Session session;
};

}  // namespace lcdqc::testing
