#include "db/plant/server.hpp"

#include <fmt/format.h>

#include <functional>
#include <span>

#include "db/plant/server_sql.hpp"

namespace lcdqc::db::plant {
namespace {

constexpr std::string_view unique_violation = "23505";
constexpr std::string_view broken_chain = "QC001";
constexpr std::string_view not_json = "22P02";
constexpr std::string_view no_such_table = "42P01";
constexpr std::string_view not_allowed = "42501";

constexpr const char* if_it_is_the_one = "if no other store is to be that station, run `lcdqc plant rebuild`";

/// An array as PostgreSQL reads one.
template <typename Range, typename Pick>
std::string array_of(const Range& range, Pick pick) {
    std::string text = "{";
    for (const auto& element : range) {
        text += text.size() > 1 ? ",\"" : "\"";
        for (const char letter : fmt::to_string(std::invoke(pick, element))) {
            text.append(letter == '"' || letter == '\\' ? 1 : 0, '\\') += letter;
        }
        text += '"';
    }
    return text + "}";
}

}  // namespace

Identity identify(Postgres& server) {
    try {
        const auto row = server.query("SELECT format, id, simulated, lcdqc_log.caller() FROM lcdqc_log.plant").at(0);
        if (std::stoi(row[0]) != server_format) {
            throw Refused(fmt::format("the plant's database has format {}, and this lcdqc knows format {}; use a newer "
                                      "release",
                                      row[0], server_format),
                          false);
        }
        return {row[1], row[2] == "t", row[3]};
    } catch (const SqlError& error) {
        if (error.state == no_such_table || error.state == not_allowed) {
            throw Refused("this database is no plant's, or this role no station's; `lcdqc plant init` makes both",
                          false);
        }
        throw;
    }
}

Server::Server(const Address& address, std::string machine, std::stop_token stop)
    : postgres_(address, std::move(stop)), identity_(identify(postgres_)), machine_(std::move(machine)) {
    if (identity_.name.empty()) {
        throw Refused("this role is no station's; connect as one that `lcdqc plant init` made", false);
    }
}

void Server::visit(const std::vector<OwnChain>& chains, const std::string& place, std::int64_t number, bool replacing) {
    const auto earlier = std::span(chains).first(chains.size() - 1);
    const auto row = postgres_
                         .query("SELECT cause, detail FROM lcdqc_log.visit($1, $2, $3, $4, $5, $6, $7)",
                                {chains.back().station, array_of(earlier, &OwnChain::station),
                                 array_of(earlier, [](const OwnChain& chain) { return chain.head.sequence; }), place,
                                 machine_, std::to_string(number), replacing ? "t" : "f"})
                         .at(0);
    if (!row[0].empty()) {
        // A store that only came with the wrong role has none of that station's lots.
        throw Refused(fmt::format("{}; {}", row[1], if_it_is_the_one), row[0] != "taken");
    }
}

void Server::refuse_as_rewritten(const std::string& sign) {
    const auto detail = fmt::format("the past of {}'s store at {} was rewritten: {}", identity_.name, machine_, sign);
    postgres_.query("SELECT lcdqc_log.refuse($1, 'rewritten', $2)", {machine_, detail});
    throw Refused(detail + "; keep the file, and run `lcdqc plant rebuild` with a new --db", true);
}

std::vector<Witnessed> Server::chains() {
    std::vector<Witnessed> found;
    for (const auto& row :
         postgres_.query("SELECT station, name, sequence, hash, pictures_sent, ends_at FROM lcdqc_log.chains")) {
        found.push_back({row[0],
                         row[1],
                         {std::stoll(row[2]), row[3]},
                         std::stoll(row[4]),
                         row[5].empty() ? std::nullopt : std::optional<std::int64_t>(std::stoll(row[5]))});
    }
    return found;
}

bool Server::send(const Batch& batch, const std::function<void()>& meanwhile) {
    try {
        postgres_.copy("COPY lcdqc_log.events FROM STDIN (FORMAT binary)", batch.rows, meanwhile);
        return true;
    } catch (const SqlError& error) {
        if (error.state == broken_chain || error.state == not_json) {
            refuse_as_rewritten(error.what());
        }
        if (error.state != unique_violation) {
            throw;
        }
        return false;
    }
}

std::vector<Receipt> Server::receipts_from(std::int64_t number, int most) {
    std::vector<Receipt> found;
    for (const auto& row : postgres_.query("SELECT number, station, last, extract(epoch FROM received_at) "
                                           "FROM lcdqc_log.receipts WHERE number >= $1 ORDER BY number LIMIT $2",
                                           {std::to_string(number), std::to_string(most)})) {
        found.push_back({std::stoll(row[0]), row[1], std::stoll(row[2]), row[3]});
    }
    return found;
}

std::vector<Event> Server::events(const std::vector<Run>& runs) {
    std::vector<Event> found;
    for (auto& row :
         postgres_.query("SELECT * FROM lcdqc_log.read_events($1, $2, $3)",
                         {array_of(runs, &Run::station), array_of(runs, &Run::first), array_of(runs, &Run::last)})) {
        const auto take = [&](int column) { return std::move(row.at(column)); };
        found.push_back({0, take(0), std::stoll(take(1)), take(2), take(3), take(4), take(5), take(6), take(7)});
    }
    return found;
}

std::vector<std::string> Server::pictures_among(const std::vector<std::string>& names) {
    std::vector<std::string> found;
    for (const auto& row : postgres_.query("SELECT name FROM lcdqc_log.pictures WHERE name = ANY ($1)",
                                           {array_of(names, std::identity{})})) {
        found.push_back(row[0]);
    }
    return found;
}

std::string Server::picture(const std::string& name) {
    return postgres_.query("SELECT bytes FROM lcdqc_log.pictures WHERE name = $1", {name}, Postgres::Format::binary)
        .at(0)
        .at(0);
}

void Server::send_picture(const std::string& name, const std::string& bytes) {
    postgres_.query("INSERT INTO lcdqc_log.pictures VALUES ($1, $2) ON CONFLICT DO NOTHING", {name, bytes},
                    Postgres::Format::binary);
}

void Server::note_pictures_sent(const std::string& chain, std::int64_t sequence) {
    postgres_.query("SELECT lcdqc_log.note_pictures($1, $2)", {chain, std::to_string(sequence)});
}

}  // namespace lcdqc::db::plant
