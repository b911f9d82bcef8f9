#pragma once

#include "reports/sheets/sheet.hpp"
#include "station/cli/command.hpp"
#include "station/workflows/documents.hpp"
#include "station/workflows/settings.hpp"

/// What the verbs that use the store have in common.
namespace lcdqc {

/// The store that a command line names. One that is not there yet reads as empty, and is not made.
class Desk {
public:
    explicit Desk(const Invocation& call);

    /// Signs in, asking for the PIN if the store has accounts.
    workflows::Session& session();

    /// Runs a change that may be a store's first. It is tried on a blank one first, so that a refusal leaves no file.
    template <typename Work>
    auto founding(Work work) {
        if (store.path().empty()) {
            work(session());
            create();
        }
        return work(session());
    }

    /// Each marks the answer if the store is simulated.
    void answer(nlohmann::json document, const std::string& text) const;
    void answer(const lots::Lot& lot) const;
    /// The lot, after what its last entry says.
    void acknowledge(const lots::Lot& lot) const;

    db::Store store;

private:
    void create();

    const Invocation& call_;
    std::optional<workflows::Session> session_;
};

/// From the environment variable, else from the terminal without echo.
std::string read_pin(const char* variable, const std::string& prompt);

reports::SheetFile sheet_named(const Invocation& call, const std::string& argument);
std::optional<std::string> golden_named(const Invocation& call, const std::string& argument = "--golden");
workflows::Terms terms_named(const Invocation& call);
workflows::Filter filter_named(const Invocation& call);

/// `--out` with the options that go with it, checked before any work is done.
class Output {
public:
    explicit Output(const Invocation& call);

    /// Writes the file, prints it if asked, and returns a line that says so.
    [[nodiscard]] std::string deliver(const std::string& bytes) const;

    std::filesystem::path file;
    workflows::Style style;

private:
    const Invocation& call_;
};

/// Arguments that several verbs take.
namespace takes {
using Arguments = std::vector<Argument>;
inline const Argument lot{"LOT", Given::once, "The lot's name"};
inline const Argument serial{"--serial", Given::once, "The unit's serial"};
inline const Argument reason{"--reason", Given::once, "Why; it is kept with your name"};
inline const Argument date{"--date", Given::maybe, "As 2026-03-04; else today"};
inline const Argument note{"--note", Given::maybe, "A remark to keep"};
inline const Argument encoding{"--encoding", Given::maybe, "Of a CSV sheet, such as BIG5 or GBK; else it is detected"};

Arguments with_terms(Arguments arguments);
Arguments with_filter(Arguments arguments);
Arguments with_style(Arguments arguments);
}  // namespace takes

}  // namespace lcdqc
