#include "station/cycle/recipe.hpp"

#include <fmt/format.h>

#include "station/catalog/names.hpp"

namespace lcdqc {

Recipe make_recipe(const Module& module, const Standard& standard, const Golden& golden) {
    if (!same_name(golden.module, module.model)) {
        throw std::invalid_argument(fmt::format("the golden sample is of {}, not of {}", golden.module, module.model));
    }
    if (golden.glass != module.glass) {
        throw std::invalid_argument(
            fmt::format("the glass of {} has changed in the catalog since its golden sample was made; make it again",
                        module.model));
    }
    return {module, standard, make_sequence(module.glass), golden};
}

}  // namespace lcdqc
