#include "station/workflows/documents.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <nlohmann/json.hpp>

#include "db/gauge_log.hpp"
#include "reports/content/lot_json.hpp"
#include "reports/content/study_content.hpp"
#include "station/workflows/settings.hpp"
#include "station/workflows/vouching.hpp"

namespace lcdqc::workflows {
namespace {

reports::Letterhead letterhead_of(const db::Store& store, const Style& style) {
    const auto settings = settings_of(store);
    return {.plant = settings.plant,
            .logo = settings.logo.empty() ? "" : store.evidence().get(settings.logo).value_or(""),
            .language = style.language.value_or(settings.language),
            .paper = style.paper.value_or(settings.paper),
            .simulated = store.simulated(),
            .head_hash = store.head().hash,
            .printed = lots::local_text(store.now())};
}

/// This station's head does not vouch for what another recorded, so that one's hash of the lot's last entry is printed.
reports::Letterhead letterhead_for(const db::Store& store, const lots::Lot& lot, const Style& style) {
    auto letterhead = letterhead_of(store, style);
    const auto last = store.events_about(lot.id(), lot.entries().back()->order - 1).front();
    if (!lot.whereabouts().station.empty() && last.station != store.station()) {
        letterhead.head_hash = last.hash;
    }
    return letterhead;
}

reports::Dossier dossier_of(const db::Store& store, const lots::Lot& lot, Format format) {
    const auto module = module_of(lot);
    return {lot,
            module.glass,
            module.description,
            standard_of(lot),
            [&store, format](const lots::FileName& name) {
                return format == Format::pdf ? store.evidence().get(name) : "";
            },
            vouchers_of(store, lot)};
}

std::string rendered(const reports::Document& document, Format format) {
    return format == Format::pdf ? to_pdf(document) : format == Format::xlsx ? to_xlsx(document) : to_csv(document);
}

std::string rendered(nlohmann::json facts, const reports::Letterhead& letterhead) {
    facts.update({{"plant", letterhead.plant}, {"simulated", letterhead.simulated}, {"head", letterhead.head_hash}});
    return facts.dump(2) + "\n";
}

}  // namespace

Format format_of(const std::filesystem::path& file) {
    return parse_name<Format>(file.extension().string(), "the file's extension");
}

std::string lot_report(const db::Store& store, const std::string& lot_name, const Style& style) {
    const db::Snapshot snapshot(store);
    const auto dossier = dossier_of(store, find_lot(store, lot_name), style.format);
    const auto letterhead = letterhead_for(store, dossier.lot, style);
    return style.format == Format::json ? rendered(reports::report_json(dossier), letterhead)
                                        : rendered(reports::lot_report(dossier, letterhead), style.format);
}

std::string certificate(const db::Store& store, const std::string& shipment_name, const Style& style) {
    const db::Snapshot snapshot(store);
    const auto [lot, shipment, certain] = find_shipment(store, shipment_name);
    if (!may_ship(lot.state())) {
        throw std::invalid_argument(
            fmt::format("lot {} cannot be certified: its state is now {}", lot.name(), name_of(lot.state())));
    }
    const auto letterhead = letterhead_for(store, lot, style);
    if (style.format == Format::json) {
        return rendered({{"shipment", reports::shipment_json(lot, shipment)}, {"lot", reports::lot_json(lot)}},
                        letterhead);
    }
    return rendered(reports::certificate(dossier_of(store, lot, style.format), *shipment, letterhead), style.format);
}

std::string scorecard(const db::Store& store, const Catalog& catalog, const Filter& filter, const Style& style) {
    const db::Snapshot snapshot(store);
    const auto review = review_of(store, catalog, filter);
    const auto letterhead = letterhead_of(store, style);
    return style.format == Format::json ? rendered(reports::scorecard_json(review), letterhead)
                                        : rendered(reports::scorecard_report(review, letterhead), style.format);
}

std::string study_report(const db::Store& store, const std::string& id, const Style& style) {
    const db::Snapshot snapshot(store);
    const auto study = db::find_study(store, key_of(id));
    if (!study) {
        throw NotFound(fmt::format("there is no study \"{}\"; see `lcdqc study list`", tidy(id)));
    }
    const auto letterhead = letterhead_of(store, style);
    return style.format == Format::json ? rendered(reports::study_json(*study), letterhead)
                                        : rendered(reports::study_report(*study, letterhead), style.format);
}

void print_file(const std::filesystem::path& file, const std::optional<std::string>& printer) {
    // No shell is involved, and an absolute path cannot be taken for an option.
    const auto path = std::filesystem::absolute(file).string();
    std::vector<const char*> words{"lp"};
    if (printer) {
        words.insert(words.end(), {"-d", printer->c_str()});
    }
    words.insert(words.end(), {path.c_str(), nullptr});

    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(std::tmpfile(), std::fclose);
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (output) {
        posix_spawn_file_actions_adddup2(&streams, fileno(output.get()), STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&streams, fileno(output.get()), STDERR_FILENO);
    }
    pid_t child = 0;
    const int error = posix_spawnp(&child, "lp", &streams, nullptr, const_cast<char* const*>(words.data()), environ);
    posix_spawn_file_actions_destroy(&streams);
    if (error != 0) {
        throw std::runtime_error(fmt::format("lp cannot run ({}); install cups-client", std::strerror(error)));
    }
    int status = -1;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (status != 0) {
        std::string said(500, '\0');
        said.resize(output ? std::max<ssize_t>(0, pread(fileno(output.get()), said.data(), said.size(), 0)) : 0);
        throw std::runtime_error(fmt::format("it was not printed: {}", tidy(said)));
    }
}

}  // namespace lcdqc::workflows
