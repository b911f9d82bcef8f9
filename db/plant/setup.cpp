#include "db/plant/setup.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstring>

#include "db/digest.hpp"
#include "db/plant/server.hpp"
#include "db/plant/server_sql.hpp"
#include "inspection/sampling/spelling.hpp"

namespace lcdqc::db::plant {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_name_letters = 40;
constexpr std::size_t password_bytes = 24;

std::string station_name(const std::string& typed) {
    auto name = key_of(typed);
    if (name.empty() || name.size() > max_name_letters || name.front() == '-' ||
        name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos) {
        throw std::invalid_argument(
            fmt::format("a station's name is up to {} of a to z, 0 to 9, - and _, such as bench1", max_name_letters));
    }
    return name;
}

void make_schemas(Postgres& server, Reality reality) {
    if (server.query("SHOW server_encoding").at(0).at(0) != "UTF8") {
        throw std::invalid_argument("the plant's database must be in UTF8: `createdb -E UTF8 -T template0 NAME`");
    }
    if (server.query("SELECT FROM pg_namespace WHERE nspname = 'lcdqc_log'").empty()) {
        server.run(server_sql);
        server.query("INSERT INTO lcdqc_log.plant (format, simulated) VALUES ($1, $2)",
                     {std::to_string(server_format), reality == Reality::simulated ? "t" : "f"});
    }
    if (const auto simulated = identify(server).simulated; simulated != (reality == Reality::simulated)) {
        throw std::invalid_argument(
            fmt::format("this plant is a {} one, and stays one", simulated ? "simulated" : "real"));
    }
}

/// Only its owner can read it, from the first byte on.
void write_service_file(const Postgres& server, const AddedStation& station, const std::string& password) {
    auto text = fmt::format("[{}]\nuser={}\npassword={}\n", station.name, station.role, password);
    for (const auto* keyword : {"host", "port", "dbname", "sslmode"}) {
        if (const auto value = server.setting(keyword); !value.empty()) {
            text += fmt::format("{}={}\n", keyword, value);
        }
    }
    const int file = open(station.service_file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    const bool written = file >= 0 && write(file, text.data(), text.size()) == std::ssize(text) && fsync(file) == 0;
    const int error = errno;
    if (file >= 0) {
        close(file);
    }
    if (!written) {
        throw std::invalid_argument(
            fmt::format("cannot write {}: {}", station.service_file.string(), std::strerror(error)));
    }
}

}  // namespace

std::vector<AddedStation> set_up(const Address& admin, const std::vector<std::string>& stations, Reality reality,
                                 const fs::path& folder) {
    std::vector<AddedStation> added;
    for (const auto& typed : stations) {
        const auto name = station_name(typed);
        added.push_back({name, "lcdqc_" + name});
    }
    Postgres server(admin);
    std::vector<fs::path> written;
    try {
        server.run("BEGIN");
        make_schemas(server, reality);
        for (auto& station : added) {
            const auto password = random_hex(password_bytes);
            const auto is_new =
                server.query("SELECT lcdqc_log.add_station($1, $2)", {station.name, server.verifier_of(password)});
            if (is_new.at(0).at(0) == "t") {
                std::error_code left_to_the_writing;
                fs::create_directories(folder, left_to_the_writing);
                station.service_file = folder / (station.name + ".conf");
                write_service_file(server, station, password);
                written.push_back(station.service_file);
            }
        }
    } catch (const std::exception&) {
        for (std::error_code ignored; const auto& file : written) {
            fs::remove(file, ignored);
        }
        throw;
    }
    // The files stay if this fails, since the server may have committed all the same.
    server.run("COMMIT");
    return added;
}

}  // namespace lcdqc::db::plant
