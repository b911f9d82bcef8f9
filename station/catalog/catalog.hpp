#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "inspection/standard/standard.hpp"
#include "station/catalog/module.hpp"

namespace lcdqc {

/// A module or standard with the text that it came from, which a lot keeps a copy of.
template <typename Value>
struct CatalogEntry {
    Value value;
    std::string file;
    std::string toml;
};

/// The built-in modules and standards, with a user's folder laid over them.
class Catalog {
public:
    /// Reads every .toml file in and below `user_folder`, if it exists. One with a built-in's name replaces it.
    static Catalog load(const std::filesystem::path& user_folder = {});

    [[nodiscard]] const std::vector<CatalogEntry<Module>>& modules() const { return modules_; }
    [[nodiscard]] const std::vector<CatalogEntry<Standard>>& standards() const { return standards_; }

    /// By model or alias, whatever the letter case. Throws std::invalid_argument that suggests the nearest.
    [[nodiscard]] const CatalogEntry<Module>& module(std::string_view model) const;
    [[nodiscard]] const CatalogEntry<Standard>& standard(std::string_view name) const;

private:
    void add(const std::string& toml, const std::string& file);

    std::vector<CatalogEntry<Module>> modules_;
    std::vector<CatalogEntry<Standard>> standards_;
};

}  // namespace lcdqc
