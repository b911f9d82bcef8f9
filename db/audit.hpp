#pragma once

#include <functional>
#include <string>
#include <vector>

#include "db/store.hpp"

namespace lcdqc::db {

struct Audit {
    std::int64_t events = 0;
    std::int64_t files = 0;
    bool simulated = false;
    std::string head;  ///< The hash that ends the store's own chain.
    std::int64_t problem_count = 0;
    std::int64_t file_problem_count = 0;  ///< Those of them that are only a lost or changed file of evidence.
    std::vector<std::string> problems;    ///< The first of them.

    [[nodiscard]] bool intact() const { return problem_count == 0; }
};

/// Told how much is done, and of how much.
using Progress = std::function<void(std::int64_t, std::int64_t)>;

/// Checks every link of every chain, every table row against its event, and every file against its name: in one pass,
/// in constant memory, and without holding up a writer. `printed_hash`, unless empty, must begin some event's hash.
Audit audit(const Store& store, const std::string& printed_hash = "", const Progress& progress = {});

/// The same, of a store whose evidence is not beside it yet.
Audit audit_with(const Store& store, const EvidenceFolder& evidence, const std::string& printed_hash,
                 const Progress& progress);

/// The same, where a file too damaged to open is a failed audit.
Audit audit(const std::filesystem::path& file, const std::string& printed_hash, const Progress& progress);

}  // namespace lcdqc::db
