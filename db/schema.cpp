#include "db/schema.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "inspection/lots/fact_json.hpp"

namespace lcdqc::db {
namespace {

using namespace lots;

/// A store keeps these statements as text, and the audit compares them: not even their layout may change.
constexpr const char* log_sql = R"sql(
CREATE TABLE events (
    position INTEGER PRIMARY KEY,
    station TEXT NOT NULL,
    sequence INTEGER NOT NULL,
    at TEXT NOT NULL,
    actor TEXT NOT NULL,
    type TEXT NOT NULL,
    subject TEXT NOT NULL,
    body TEXT NOT NULL,
    hash TEXT NOT NULL,
    UNIQUE (station, sequence)
) STRICT;
CREATE INDEX events_by_subject ON events (subject);
CREATE INDEX lot_outlines ON events (subject) WHERE type GLOB 'lot.*';
CREATE TABLE chains (
    station TEXT PRIMARY KEY,
    sequence INTEGER NOT NULL,
    hash TEXT NOT NULL,
    own INTEGER NOT NULL
) STRICT;
)sql";

/// What each format after the first adds. A new store goes the same way as an old one.
constexpr std::array<const char*, format_version - 1> upgrades{R"sql(
CREATE TABLE plant (
    only_row INTEGER PRIMARY KEY CHECK (only_row = 1),
    id TEXT NOT NULL,
    name TEXT NOT NULL,
    chain TEXT NOT NULL,
    place TEXT NOT NULL,
    visits INTEGER NOT NULL,
    synced_at TEXT NOT NULL,
    error TEXT NOT NULL,
    refusal TEXT NOT NULL
) STRICT;
CREATE TABLE plant_chains (
    station TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    sent INTEGER NOT NULL,
    pictures_sent INTEGER NOT NULL,
    pulled_from INTEGER
) STRICT, WITHOUT ROWID;
CREATE TABLE plant_receipts (
    number INTEGER PRIMARY KEY,
    station TEXT NOT NULL,
    last INTEGER NOT NULL,
    received_at TEXT NOT NULL,
    UNIQUE (station, last)
) STRICT;
CREATE TABLE plant_wanted (name TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
)sql"};

struct RowMaker {
    const Event& event;
    std::vector<Row> rows;

    void serial(const std::string& serial) { rows.push_back({Projection::serials, {key_of(serial), event.subject}}); }

    void file(const FileName& name, bool is_frame = false) {
        if (!name.empty()) {
            rows.push_back({Projection::files, {name, is_frame ? event.subject : "", is_frame ? event.id() : ""}});
        }
    }

    void operator()(const Opening& lot) {
        rows.push_back(
            {Projection::lots,
             {event.subject, key_of(lot.lot), key_of(lot.module), key_of(lot.supplier), lot.date, lot.resubmits_id}});
    }

    void operator()(const UnitTest& test) {
        serial(test.serial);
        file(test.view);
        for (const auto& crop : test.crops) {
            file(crop);
        }
        for (const auto& [step, frame] : test.frames) {
            file(frame, true);
        }
        for (const auto& photograph : test.photographs) {
            file(photograph.file);
        }
    }

    void operator()(const Shipment& shipment) {
        rows.push_back({Projection::shipments, {event.subject, key_of(shipment.customer), shipment.date}});
        (*this)(PackingList{shipment.serials});
    }

    void operator()(const PackingList& list) {
        for (const auto& listed : list.serials) {
            serial(listed);
        }
    }

    void operator()(const FramesDropped& dropped) {
        rows.push_back({Projection::dropped_frames, {event.subject, ""}});
        for (const auto& entry : dropped.entries) {
            rows.push_back({Projection::dropped_frames, {event.subject, entry}});
        }
    }

    void operator()(const Return& returned) { serial(returned.serial); }
    void operator()(const GoldenCopy& golden) { file(golden.file); }
    void operator()(const auto& /*needs_no_row*/) {}
};

}  // namespace

const std::vector<TableShape>& projections() {
    static const std::vector<TableShape> shapes{
        {"lots",
         {"lot", "name", "module", "supplier", "date", "resubmits"},
         {"lot", "name", "supplier, module", "resubmits"}},
        {"serials", {"serial", "lot"}, {"serial"}},
        {"shipments", {"lot", "customer", "date"}, {"customer"}},
        {"files", {"name", "frame_lot", "frame_entry"}, {"name", "frame_lot"}},
        {"dropped_frames", {"lot", "entry"}, {"lot", "entry"}},
    };
    return shapes;
}

std::vector<Row> rows_of(const Event& event) {
    RowMaker maker{event};
    if (const auto fact = fact_from_text(event.type, event.body)) {
        std::visit(maker, *fact);
    } else {
        // Any other event names the evidence that it needs under "files".
        for (const auto& name : nlohmann::json::parse(event.body).value("files", std::vector<std::string>{})) {
            maker.file(name);
        }
    }
    return std::move(maker.rows);
}

std::string schema_sql() {
    std::string sql = log_sql;
    for (const auto& [name, columns, indexed] : projections()) {
        sql += fmt::format(
            "CREATE TABLE {} (event INTEGER NOT NULL REFERENCES events, ordinal INTEGER NOT NULL, {} TEXT NOT NULL, "
            "PRIMARY KEY (event, ordinal)) STRICT, WITHOUT ROWID;\n",
            name, fmt::join(columns, " TEXT NOT NULL, "));
        for (const auto& index : indexed) {
            sql +=
                fmt::format("CREATE INDEX {0}_by_{1} ON {0} ({2});\n", name, index.substr(0, index.find(',')), index);
        }
    }
    return sql + fmt::format("PRAGMA application_id = {};", application_id) + upgrade_sql(1);
}

std::string upgrade_sql(int format) {
    return fmt::format("{}PRAGMA user_version = {};", fmt::join(upgrades.begin() + format - 1, upgrades.end(), ""),
                       format_version);
}

}  // namespace lcdqc::db
