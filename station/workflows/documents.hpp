#pragma once

#include <filesystem>

#include "station/workflows/history.hpp"

/// Each returns the bytes of a file, drawn from the store as it is at one moment.
namespace lcdqc::workflows {

enum class Format { pdf, xlsx, csv, json };
constexpr auto spellings(Format /*tag*/) {
    return std::array{".pdf", ".xlsx", ".csv", ".json"};
}

/// By its extension.
Format format_of(const std::filesystem::path& file);

/// What is left out is as the store's settings say.
struct Style {
    Format format = Format::pdf;
    std::optional<reports::Language> language;
    std::optional<reports::Paper> paper;
};

std::string lot_report(const db::Store& store, const std::string& lot_name, const Style& style);

/// Only while the lot is accepted or released.
std::string certificate(const db::Store& store, const std::string& shipment_name, const Style& style);

std::string scorecard(const db::Store& store, const Catalog& catalog, const Filter& filter, const Style& style);

/// A gauge study's, by its id. Throws NotFound.
std::string study_report(const db::Store& store, const std::string& id, const Style& style);

/// Hands a file to CUPS, for the named printer or the default one. Throws std::runtime_error with what `lp` said.
void print_file(const std::filesystem::path& file, const std::optional<std::string>& printer);

}  // namespace lcdqc::workflows
