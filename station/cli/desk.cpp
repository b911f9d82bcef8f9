#include "station/cli/desk.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "inspection/vision/golden_format.hpp"
#include "reports/content/entry_text.hpp"
#include "reports/content/lot_json.hpp"
#include "station/cli/lot_text.hpp"
#include "station/files/golden_file.hpp"
#include "station/files/text_file.hpp"
#include "station/workflows/clock.hpp"

namespace lcdqc {
namespace {

std::optional<double> aql_named(const Invocation& call, const std::string& name) {
    return call.has(name) ? std::optional(call.number(name, sampling::aqls.front(), sampling::aqls.back()))
                          : std::nullopt;
}

}  // namespace

Desk::Desk(const Invocation& call) : store(db::Store::open_or_blank(call.store_path())), call_(call) {}

workflows::Session& Desk::session() {
    if (!session_) {
        const auto name = call_.inspector();
        const auto pin = [&] { return read_pin("LCDQC_PIN", "PIN for " + name); };
        session_.emplace(workflows::Session{store, workflows::Person::sign_in(store, name, pin)});
    }
    return *session_;
}

void Desk::create() {
    session_.reset();
    store = db::Store::open_or_create(call_.store_path(), db::Reality::real, call_.inspector());
}

void Desk::answer(nlohmann::json document, const std::string& text) const {
    const bool simulated = store.simulated();
    document["simulated"] = simulated;
    if (const auto warning = session_ ? workflows::clock_warning(store) : std::nullopt) {
        document["clock_warning"] = *warning;
        fmt::print(stderr, "lcdqc: {}; new records carry its time\n", *warning);
    }
    call_.answer(document, (simulated ? reports::simulated_notice({}) + "\n" : "") + text);
}

void Desk::answer(const lots::Lot& lot) const {
    answer(reports::stocked_lot_json(lot), lot_text(lot));
}

void Desk::acknowledge(const lots::Lot& lot) const {
    const auto& entry = *lot.entries().back();
    auto document = reports::stocked_lot_json(lot);
    document["entry"] = reports::entry_json(lot, entry);
    answer(document, fmt::format("{}\n{}", reports::entry_text({}, lot, entry), lot_line(lot)));
}

std::string read_pin(const char* variable, const std::string& prompt) {
    if (const char* given = std::getenv(variable); given != nullptr && *given != '\0') {
        return given;
    }
    const char* typed = isatty(STDIN_FILENO) != 0 ? getpass((prompt + ": ").c_str()) : nullptr;
    if (typed == nullptr) {
        throw workflows::NotAllowed(fmt::format("{} is needed: type it at a terminal, or set {}", prompt, variable));
    }
    return typed;
}

reports::SheetFile sheet_named(const Invocation& call, const std::string& argument) {
    const auto& file = call.text(argument);
    return {file, read_file(file, reports::max_sheet_bytes), call.maybe("--encoding").value_or("")};
}

std::optional<std::string> golden_named(const Invocation& call, const std::string& argument) {
    return call.has(argument) ? std::optional(golden_to_text(read_golden_file(call.text(argument)))) : std::nullopt;
}

workflows::Terms terms_named(const Invocation& call) {
    return {call.has("--level") ? std::optional(sampling::parse_level(call.text("--level"))) : std::nullopt,
            aql_named(call, "--major-aql"), aql_named(call, "--minor-aql"),
            call.has("--zero-acceptance") ? std::optional(true) : std::nullopt};
}

workflows::Filter filter_named(const Invocation& call) {
    return {call.maybe("--lot"),      call.maybe("--serial"), call.maybe("--module"), call.maybe("--supplier"),
            call.maybe("--customer"), call.maybe("--from"),   call.maybe("--to")};
}

Output::Output(const Invocation& call) : file(call.text("--out")), style{workflows::format_of(file)}, call_(call) {
    if (call.has("--language")) {
        style.language = parse_name<reports::Language>(call.text("--language"), "--language");
    }
    if (call.has("--paper")) {
        style.paper = parse_name<reports::Paper>(call.text("--paper"), "--paper");
    }
    if ((call.has("--print") || call.has("--printer")) && style.format != workflows::Format::pdf) {
        throw std::invalid_argument("only a .pdf can be printed");
    }
    if (std::error_code ignored; std::filesystem::equivalent(file, call.store_path(), ignored)) {
        throw std::invalid_argument(fmt::format("{} is the store itself", file.string()));
    }
}

std::string Output::deliver(const std::string& bytes) const {
    write_file(file, bytes);
    const bool print = call_.has("--print") || call_.has("--printer");
    try {
        if (print) {
            workflows::print_file(file, call_.maybe("--printer"));
        }
    } catch (const std::runtime_error& fault) {
        throw std::runtime_error(fmt::format("{} is written, but {}", file.string(), fault.what()));
    }
    return fmt::format("Wrote {}{}\n", file.string(), print ? " and sent it to the printer" : "");
}

takes::Arguments takes::with_terms(Arguments arguments) {
    arguments.insert(arguments.end(), {{"--level", Given::maybe, "The inspection level: S-1 to S-4, I, II or III"},
                                       {"--major-aql", Given::maybe, "The AQL for major defects"},
                                       {"--minor-aql", Given::maybe, "The AQL for minor defects"},
                                       {"--zero-acceptance", Given::flag, "One defective unit in the sample rejects"}});
    return arguments;
}

takes::Arguments takes::with_filter(Arguments arguments) {
    arguments.insert(arguments.end(), {{"--module", Given::maybe, "One model"},
                                       {"--supplier", Given::maybe, "One supplier"},
                                       {"--from", Given::maybe, "The first date"},
                                       {"--to", Given::maybe, "The last date"}});
    return arguments;
}

takes::Arguments takes::with_style(Arguments arguments) {
    arguments.insert(arguments.end(), {{"--language", Given::maybe, "en or zh-TW; else the store's setting"},
                                       {"--paper", Given::maybe, "A4 or Letter; else the store's setting"},
                                       {"--print", Given::flag, "Send the PDF to the default CUPS printer"},
                                       {"--printer", Given::maybe, "Send it to this printer"}});
    return arguments;
}

}  // namespace lcdqc
