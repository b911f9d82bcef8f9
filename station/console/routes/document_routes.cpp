#include <unistd.h>

#include "station/console/route.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/documents.hpp"

namespace lcdqc::console {
namespace {

using namespace workflows;

/// `lp` takes a file, and has copied it by the time that it ends.
class SpoolFolder {
public:
    SpoolFolder() {
        if (mkdtemp(name_.data()) == nullptr) {
            throw std::runtime_error("cannot make a temporary folder to print from");
        }
    }
    ~SpoolFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(name_, ignored);
    }
    SpoolFolder(const SpoolFolder&) = delete;
    SpoolFolder& operator=(const SpoolFolder&) = delete;

    [[nodiscard]] std::filesystem::path file() const { return name_ + "/report.pdf"; }

private:
    std::string name_ = std::filesystem::temp_directory_path() / "lcdqc-XXXXXX";
};

Style style_in(const Call& call) {
    const auto& fields = call.fields;
    Style style{parse_name<Format>("." + fields.maybe("format").value_or("pdf"), "the format")};
    if (fields.has("language")) {
        style.language = call.say.language;
    }
    if (fields.has("paper")) {
        style.paper = parse_name<reports::Paper>(fields.text("paper"), "the paper");
    }
    return style;
}

Response report(Call& call) {
    const auto lot = find_lot(call.store, call.places[0]);
    const auto style = style_in(call);
    return file_response(std::string(lot.name()).append(name_of(style.format)),
                         lot_report(call.store, lot.id(), style));
}

Response print(Call& call) {
    const SpoolFolder spool;
    write_file(spool.file(), lot_report(call.store, call.places[0], style_in(call)));
    print_file(spool.file(), call.station.options.printer);
    return call.answer({{"printed", true}});
}

Response shipment_certificate(Call& call) {
    const auto name = find_lot(call.store, call.places[0]).id() + "/" + call.places[1];
    const auto style = style_in(call);
    return file_response(std::string("certificate").append(name_of(style.format)),
                         certificate(call.store, name, style));
}

Response scorecard_document(Call& call) {
    const auto style = style_in(call);
    return file_response(std::string("scorecard").append(name_of(style.format)),
                         scorecard(call.store, call.catalog(), filter_in(call.fields), style));
}

Response study_document(Call& call) {
    const auto style = style_in(call);
    return file_response(std::string("study").append(name_of(style.format)),
                         study_report(call.store, call.places[0], style));
}

Response evidence(Call& call) {
    const auto& name = call.places[0];
    auto bytes = call.store.evidence().get(name);
    if (!bytes) {
        throw NotFound("that file is not kept at this station, or has been changed");
    }
    // Its name is its hash, so it never changes.
    return {Status::ok, content_type_of(name), std::move(*bytes), {{"Cache-Control", "private, max-age=3600"}}};
}

}  // namespace

Routes document_routes() {
    return {
        {"GET", "/lots/{}/report", {"format", "paper"}, report},
        {"POST", "/lots/{}/print", {"paper"}, print},
        {"GET", "/lots/{}/shipments/{}/certificate", {"format", "paper"}, shipment_certificate},
        {"GET", "/scorecard/report", with_filter({"format", "paper"}), scorecard_document},
        {"GET", "/studies/{}/report", {"format", "paper"}, study_document},
        {"GET", "/files/{}", {}, evidence},
    };
}

}  // namespace lcdqc::console
