#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "station/catalog/catalog.hpp"
#include "station/cli/verbs.hpp"
#include "station/files/sequence_file.hpp"

namespace lcdqc {
namespace {

nlohmann::json summary(const CatalogEntry<Module>& entry) {
    const auto& module = entry.value;
    return {{"model", module.model},       {"aliases", module.aliases},
            {"maker", module.maker},       {"description", module.description},
            {"standard", module.standard}, {"columns", module.glass.columns()},
            {"rows", module.glass.rows()}, {"levels", module.glass.levels},
            {"file", entry.file}};
}

nlohmann::json summary(const CatalogEntry<Standard>& entry) {
    return {{"name", entry.value.name}, {"title", entry.value.title}, {"file", entry.file}};
}

/// The file itself is the fullest account, and the start of a user's own.
template <typename Value>
Exit show(const Invocation& call, const CatalogEntry<Value>& entry) {
    auto document = summary(entry);
    document["toml"] = entry.toml;
    call.answer(document, entry.toml);
    return Exit::done;
}

Exit modules(const Invocation& call) {
    const auto catalog = call.catalog();
    if (call.has("MODULE")) {
        return show(call, catalog.module(call.text("MODULE")));
    }
    nlohmann::json list;
    std::string text;
    for (const auto& entry : catalog.modules()) {
        list.push_back(summary(entry));
        text += fmt::format("{:<22} {:<5} {}\n", entry.value.model, entry.value.standard, entry.value.description);
    }
    call.answer({{"modules", list}}, text);
    return Exit::done;
}

Exit standards(const Invocation& call) {
    const auto catalog = call.catalog();
    if (call.has("STANDARD")) {
        return show(call, catalog.standard(call.text("STANDARD")));
    }
    nlohmann::json list;
    std::string text;
    for (const auto& entry : catalog.standards()) {
        list.push_back(summary(entry));
        text += fmt::format("{:<10} {}\n", entry.value.name, entry.value.title);
    }
    call.answer({{"standards", list}}, text);
    return Exit::done;
}

Exit patterns(const Invocation& call) {
    const auto module = call.catalog().module(call.text("MODULE")).value;
    const std::filesystem::path folder = call.text("--out");
    write_sequence_file(folder, module);
    std::vector<std::string> names;
    for (const auto& step : make_sequence(module.glass)) {
        names.push_back(step.name());
    }
    const auto file = (folder / "sequence.json").string();
    call.answer({{"module", module.model}, {"file", file}, {"steps", names}},
                fmt::format("Wrote {} steps to {}: {}", names.size(), file, fmt::join(names, ", ")));
    return Exit::done;
}

}  // namespace

Commands catalog_commands() {
    return {
        {"modules", "List the modules, or show one", {{"MODULE", Given::maybe, "The model to show"}}, modules},
        {"standards",
         "List the inspection standards, or show one",
         {{"STANDARD", Given::maybe, "The one to show"}},
         standards},
        {"patterns",
         "Write a module's test sequence",
         {{"MODULE", Given::once, "The model"}, {"--out", Given::once, "The folder for sequence.json"}},
         patterns},
    };
}

}  // namespace lcdqc
