#include "station/catalog/catalog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "station/catalog/built_in.hpp"
#include "station/catalog/names.hpp"
#include "station/catalog/standard_file.hpp"
#include "station/catalog/toml_table.hpp"
#include "station/files/text_file.hpp"

namespace lcdqc {
namespace {

constexpr std::string_view built_in_prefix = "built-in ";
constexpr std::size_t max_files = 1000;
constexpr int max_folder_entries = 50'000;

std::vector<std::string> names_of(const Module& module) {
    auto names = module.aliases;
    names.insert(names.begin(), module.model);
    return names;
}

std::vector<std::string> names_of(const Standard& standard) {
    return {standard.name};
}

template <typename Value>
const CatalogEntry<Value>* find(const std::vector<CatalogEntry<Value>>& entries, std::string_view name) {
    for (const auto& entry : entries) {
        if (std::ranges::any_of(names_of(entry.value), [&](const auto& known) { return same_name(known, name); })) {
            return &entry;
        }
    }
    return nullptr;
}

template <typename Value>
std::string unknown(const std::vector<CatalogEntry<Value>>& entries, std::string_view what, std::string_view name) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const auto& entry : entries) {
        names.push_back(names_of(entry.value).front());
    }
    return fmt::format("unknown {} \"{}\"; did you mean {}?", what, trimmed(name), nearest_name(name, names));
}

template <typename Value>
void put(std::vector<CatalogEntry<Value>>& entries, CatalogEntry<Value> entry, const TomlTable& head, const char* key) {
    const auto names = names_of(entry.value);
    std::erase_if(entries, [&](const auto& other) {
        return other.file.starts_with(built_in_prefix) && same_name(names_of(other.value).front(), names.front());
    });
    for (const auto& name : names) {
        if (const auto* other = find(entries, name)) {
            head.refuse(key, fmt::format("{} is already defined in {}", name, other->file));
        }
    }
    entries.push_back(std::move(entry));
}

std::vector<std::filesystem::path> toml_files(const std::filesystem::path& folder) {
    std::vector<std::filesystem::path> files;
    std::error_code error;
    if (!std::filesystem::exists(folder, error)) {
        return files;
    }
    int entries = 0;
    for (std::filesystem::recursive_directory_iterator walk(folder, error), end; walk != end; walk.increment(error)) {
        const auto& entry = *walk;
        // Editors and file managers leave hidden copies beside a file.
        if (same_name(entry.path().extension().string(), ".toml") &&
            !entry.path().filename().string().starts_with('.')) {
            files.push_back(entry.path());
        }
        if (files.size() > max_files || ++entries > max_folder_entries) {
            throw std::invalid_argument(
                fmt::format("the catalog folder {} has over {} TOML files, or over {} of any kind", folder.string(),
                            max_files, max_folder_entries));
        }
    }
    if (error) {
        throw std::invalid_argument(
            fmt::format("cannot read the catalog folder {}: {}", folder.string(), error.message()));
    }
    std::ranges::sort(files);
    return files;
}

}  // namespace

Catalog Catalog::load(const std::filesystem::path& user_folder) {
    Catalog catalog;
    for (const auto& [name, text] : built_in_catalog()) {
        catalog.add(std::string(text), fmt::format("{}{}", built_in_prefix, name));
    }
    for (const auto& file : toml_files(user_folder)) {
        catalog.add(to_plain_utf8(read_file(file, megabyte)), file.string());
    }
    for (const auto& [module, file, toml] : catalog.modules_) {
        if (find(catalog.standards_, module.standard) == nullptr) {
            TomlTable::parse(toml, file)
                .table("module")
                .refuse("standard", unknown(catalog.standards_, "standard", module.standard));
        }
    }
    return catalog;
}

void Catalog::add(const std::string& toml, const std::string& file) {
    const auto root = TomlTable::parse(toml, file);
    if (root.has("standard")) {
        put(standards_, {parse_standard(toml, file), file, toml}, root.table("standard"), "name");
    } else {
        put(modules_, {parse_module(toml, file), file, toml}, root.table("module"), "model");
    }
}

const CatalogEntry<Module>& Catalog::module(std::string_view model) const {
    if (const auto* entry = find(modules_, model)) {
        return *entry;
    }
    throw std::invalid_argument(unknown(modules_, "module", model));
}

const CatalogEntry<Standard>& Catalog::standard(std::string_view name) const {
    if (const auto* entry = find(standards_, name)) {
        return *entry;
    }
    throw std::invalid_argument(unknown(standards_, "standard", name));
}

}  // namespace lcdqc
