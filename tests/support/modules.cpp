#include "tests/support/modules.hpp"

#include "station/catalog/catalog.hpp"

namespace lcdqc::testing {
namespace {

const Catalog& built_in() {
    static const auto catalog = Catalog::load();
    return catalog;
}

}  // namespace

const Module& module_named(const std::string& model) {
    return built_in().module(model).value;
}

const Standard& standard_of(const std::string& model) {
    return built_in().standard(module_named(model).standard).value;
}

}  // namespace lcdqc::testing
