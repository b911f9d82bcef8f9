#include "tests/support/floor.hpp"

#include "station/workflows/accounts.hpp"
#include "tests/support/mishaps.hpp"

namespace lcdqc::testing {

using namespace workflows;

std::string results_csv(int first, int last, const Failures& failures) {
    std::string text = "serial,result,item\n";
    for (int unit = first; unit <= last; ++unit) {
        text += "U" + std::to_string(unit) + (failures.contains(unit) ? ",fail," + failures.at(unit) : ",pass,") + "\n";
    }
    return text;
}

Floor::Floor(db::Reality reality)
    : store(db::Store::open_or_create(scratch / "qc.db", reality, "Mei")),
      session{store, Person::sign_in(store, "Mei", {})} {
    store.set_clock([this] { return now; });
}

lots::Lot Floor::open(const std::string& name, int size, const std::string& supplier) {
    return open_lot(session, catalog, {.lot = name, .module = character_model, .size = size, .supplier = supplier});
}

lots::Lot Floor::record(const std::string& name, int first, int last, const Failures& failures) {
    return record_sheet(session, name, {"results.csv", results_csv(first, last, failures)});
}

lots::Lot Floor::decide(const std::string& name, const Failures& failures, const std::string& supplier) {
    record(name, 1, open(name, 480, supplier).terms().sample_size(), failures);
    return close_lot(session, name);
}

lots::Lot Floor::ship(const std::string& name, int quantity, const std::string& customer) {
    return workflows::ship(session, {.lot = name, .customer = customer, .quantity = quantity});
}

lots::Lot Floor::lot(const std::string& name) const {
    return find_lot(store, name);
}

void Floor::promote() {
    add_account(session, "Mei", db::Role::supervisor, pin);
    session.person = Person::sign_in(store, "Mei", [] { return pin; });
}

Outcome Floor::lcdqc(std::vector<std::string> arguments, const std::string& input) const {
    arguments.insert(arguments.begin(),
                     {std::string("LCDQC_PIN=") + pin, program_path(), "--db", "qc.db", "--inspector", "Mei"});
    // The program's clock must not be behind the records, whatever this machine's says.
    return scratch.run(std::chrono::system_clock::now() < now ? at_time(now, arguments) : arguments, input);
}

}  // namespace lcdqc::testing
