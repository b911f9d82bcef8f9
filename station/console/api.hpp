#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "station/catalog/catalog.hpp"
#include "station/console/site.hpp"

namespace lcdqc::console {

struct Options {
    std::filesystem::path store;
    Catalog catalog;
    Site site;
    std::string bench;  ///< As `--bench` takes it.
    std::optional<std::string> printer;
    std::optional<std::string> plant;  ///< The connection to sync through, in the background.
};

struct Station;

/// The console without its sockets: the pages, and the routes under /api/v1/. For any number of threads at once.
class Api {
public:
    /// Throws std::invalid_argument for a store that cannot be opened, or a real one with the virtual bench.
    explicit Api(Options options);
    ~Api();

    /// Never throws.
    [[nodiscard]] Response answer(const Request& request) const;
    /// How long a body may follow these headers: nothing, unless it is an upload by someone allowed one.
    [[nodiscard]] std::size_t upload_bytes(const Request& head) const;

    /// Each thing that the station still lacks, and how to add it.
    [[nodiscard]] std::vector<std::string> wants() const;

private:
    std::unique_ptr<Station> station_;
};

}  // namespace lcdqc::console
