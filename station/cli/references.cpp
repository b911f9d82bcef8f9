#include "station/cli/references.hpp"

#include <fmt/format.h>

#include <iostream>

#include "station/cli/desk.hpp"
#include "station/workflows/shift_check.hpp"

namespace lcdqc {

Argument golden_argument() {
    return {"--golden", Given::maybe, "The golden file; else the station's, else that of its last check"};
}

workflows::LotRecipe reference_recipe_for(const Invocation& call, const db::Store& store, const Catalog& catalog,
                                          const Bench* bench) {
    const auto& module = call.text("MODULE");
    const auto golden = golden_named(call);
    return workflows::reference_recipe(store, catalog, module,
                                       golden ? *golden : workflows::usual_golden(store, catalog, module, bench));
}

void await_seating(const Bench& bench, const std::string& request, const std::string& serial) {
    for (std::string line;;) {
        fmt::print(stderr, "{}, then scan it or press Enter\n", request);
        if (*bench.abort || !std::getline(std::cin, line)) {
            throw Aborted();
        }
        if (serial.empty() || tidy(line).empty() || key_of(line) == key_of(serial)) {
            return;
        }
        fmt::print(stderr, "That is {}, not {}.\n", tidy(line), serial);
    }
}

}  // namespace lcdqc
