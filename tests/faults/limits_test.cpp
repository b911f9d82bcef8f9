#include <fmt/format.h>
#include <sys/stat.h>

#include <catch2/catch.hpp>

#include "fixtures/cameras/image_file.hpp"
#include "station/files/text_file.hpp"
#include "tests/faults/jobs.hpp"
#include "tests/fuzz/workbook.hpp"
#include "tests/support/kept_data.hpp"
#include "tests/support/soak.hpp"

using namespace lcdqc;
using namespace lcdqc::testing;
using namespace lcdqc::fuzz;
namespace fs = std::filesystem;

namespace {

[[maybe_unused]] constexpr long allowance_mb = 50;

std::string repeated(const std::string& piece, std::size_t times) {
    std::string text;
    text.reserve(piece.size() * times);
    for (; times > 0; --times) {
        text += piece;
    }
    return text;
}

struct Door {
    Door() {
        REQUIRE(scratch.run(station({"init", "--simulated"})).exit_code == 0);
        REQUIRE(scratch.run(station({"lot", "open", "L", "--module", "TINY", "--size", "8"})).exit_code == 0);
        idle_mb = measured(station({"lot", "list"})).second;
    }

    /// With the peak of its memory.
    [[nodiscard]] std::pair<Outcome, long> measured(CommandLine command) const {
        command.insert(command.begin(), {"/usr/bin/time", "-q", "-o", "used", "-f", "%M %U"});
        auto outcome = scratch.run(command);
        return {outcome, std::stol(read_file(scratch / "used", megabyte)) / 1000};
    }

    /// The file itself may be held, with a copy of it as UTF-8, and little else.
    void check_refused(const CommandLine& command, const std::string& cause, std::size_t file_bytes = 0) const {
        const auto [outcome, peak_mb] = measured(command);
        CAPTURE(command, cause, outcome.err);
        CHECK(outcome.refused_for(cause));
#ifndef LCDQC_SANITIZED
        CHECK(peak_mb - idle_mb <= allowance_mb + static_cast<long>(4 * file_bytes / megabyte));
#endif
        const auto used = read_file(scratch / "used", megabyte);
        fmt::print("{:3} MB over idle, {} s of CPU: {}", peak_mb - idle_mb, std::stod(used.substr(used.find(' '))),
                   outcome.err);
    }

    void check_file(const std::string& name, const std::string& bytes, const CommandLine& arguments,
                    const std::string& cause) const {
        write_file(scratch / name, bytes);
        check_refused(station(arguments), cause, bytes.size());
    }

    void check_sheet(const std::string& bytes, const std::string& cause) const {
        check_file("sheet", bytes, {"lot", "record", "L", "sheet"}, cause);
    }

    void check_workbook(const std::string& part, const std::string& xml, const std::string& cause) const {
        auto parts = workbook_parts("");
        parts[part] = xml;
        check_sheet(zipped(parts, true), cause);
    }

    Scratch scratch;
    long idle_mb = 0;
};

}  // namespace

TEST_CASE_METHOD(Door, "no input is read from a device or past its size") {
    fs::create_directory(scratch / "catalog");
    const std::vector<std::pair<std::string, CommandLine>> inputs{
        {"sheet", station({"lot", "record", "L", "sheet"})},
        {"golden", station({"judge", "TINY", kept("capture-1"), "--golden", "golden"})},
        {"sequence.json", station({"judge", "TINY", ".", "--golden", kept("tiny-1.golden")})},
        {"dots", station({"aim", "TINY", kept("capture-1/all-on.jpg"), "--expect", "dots"})},
        {"photo.jpg", station({"aim", "TINY", "photo.jpg", "--text", "abc"})},
        {"bench.toml", station({"capture", "TINY", "--bench", "bench.toml", "--out", "unit"})},
        {"catalog/own.toml", {program_path(), "modules", "--catalog", "catalog"}},
        {"logo.png", station({"settings", "logo", "logo.png"})}};
    for (const auto& [name, command] : inputs) {
        fs::create_symlink("/dev/zero", scratch / name);
        check_refused(command, "is a device");
        fs::remove(scratch / name);
        write_file(scratch / name, "");
        fs::resize_file(scratch / name, 1001 * megabyte);
        check_refused(command, name == "photo.jpg" ? "too large" : "over the limit");
    }
    fs::resize_file(scratch / "photo.jpg", 900 * megabyte);
    check_refused(station({"aim", "TINY", "photo.jpg", "--text", "abc"}), "not a JPEG");
    check_refused({program_path(), "--db", "/dev/zero", "lot", "list"}, "not an lcdqc store");
}

TEST_CASE_METHOD(Door, "a pipe is read unless it is endless or nothing writes to it") {
    const auto fed_by = [](const std::string& writer, const CommandLine& arguments) {
        auto command = station(arguments);
        command.insert(command.begin(), {"sh", "-c", writer + " 2>/dev/null | \"$@\"", "sh"});
        return command;
    };
    CHECK(scratch.run(fed_by("printf 'serial,result\\n1,ok'", {"lot", "record", "L", "/dev/stdin"})).exit_code == 0);
    check_refused(fed_by("yes", {"lot", "record", "L", "/dev/stdin"}), "over the limit", 50 * megabyte);
    check_refused(fed_by("cat /dev/zero", {"lot", "inspect", "L", "--bench", "virtual"}), "over 4096 bytes",
                  30 * megabyte);
    REQUIRE(mkfifo((scratch / "pipe").c_str(), 0600) == 0);
    check_refused(station({"lot", "record", "L", "pipe"}), "nothing writes to");
}

TEST_CASE_METHOD(Door, "endless nesting and huge dimensions are refused in little memory") {
    const CommandLine judge{"judge", "TINY", ".", "--golden", kept("tiny-1.golden")};
    check_file("sequence.json", "{\"module\":" + repeated("[", 5 * megabyte), judge, "nested over 32");
    check_file("golden", "{\"format\":[" + repeated("{},", 2 * megabyte),
               {"judge", "TINY", kept("capture-1"), "--golden", "golden"}, "over 200000 values");
    const CommandLine capture{"capture", "TINY", "--bench", "bench.toml", "--out", "unit"};
    check_file("bench.toml", repeated("a.", 400'000) + "a = 1", capture, "over 5000 dots");
    check_file("bench.toml", repeated("a.", 4999) + "a = 1", capture, "camera: is missing");
    check_file("bench.toml", "a = " + repeated("[{a=", 200'000), capture, "nested");
    check_file("dots", repeated("1\n", megabyte), {"aim", "TINY", kept("capture-1/all-on.jpg"), "--expect", "dots"},
               "over 1024 rows");
    check_file("logo", encode_png(cv::Mat1b(6000, 6000, 255)), {"settings", "logo", "logo"}, "over 16 megapixels");
    check_file("logo", encode_jpeg(cv::Mat1b(4100, 4100, 255), 50), {"settings", "logo", "logo"}, "over 16 megapixels");

    auto module = read_file(kept("catalog-1/tiny.toml"), megabyte);
    for (const std::string key : {"view_mm = 19.0", "view_mm = 5.6"}) {
        module.replace(module.find(key), key.size(), "view_mm = 500");
    }
    write_file(scratch / "catalog/huge.toml", module.replace(module.find("HOUSE"), 5, "COB"));
    const CommandLine own{program_path(), "--catalog", "catalog", "capture", "TINY",
                          "--bench",      "virtual",   "--out",   "unit"};
    check_refused(own, "too large for the virtual camera");
    write_file(scratch / "catalog/huge.toml", module.replace(module.find("COB"), 3, repeated("x", 900'000)));
    check_refused(own, "over 2000 bytes");
}

TEST_CASE_METHOD(Door, "a sheet without end is refused in little memory") {
    const std::size_t size = rounds(4, 49) * megabyte;
    check_sheet("serial,result\n" + repeated("x", size), "cell of over 200 kB");
    check_sheet("serial,result\n" + repeated("\n", size), "over 1000000 rows");
    check_sheet("serial,result\n" + repeated("1,y\n", size / 4 + 1), "over 1000000 rows");
    check_sheet(repeated(",", size), "no header");
}

TEST_CASE_METHOD(Door, "a workbook that swells is refused in little memory") {
    // The directory of the ZIP file is what says how large a part is, 22 bytes before its name.
    auto bomb = zipped(workbook_parts(""), true);
    check_sheet(bomb.replace(bomb.rfind(worksheet_part) - 22, 4, "\0\0\0\x7F", 4), "unpacks to over 200 MB");
    const auto long_text = "<si><t>" + repeated("x", 100'000) + "</t></si>";
    const std::string cell = R"(<c t="s"><v>2</v></c>)";
    check_sheet(zipped(workbook_parts(repeated("<row>" + cell + "</row>", 10'000), long_text), true), "50 MB of text");
    check_sheet(
        zipped(workbook_parts(repeated("<row><c/><c/>" + repeated(cell, 100) + "</row>", 100), long_text), true),
        "bytes in its cells");
    check_workbook(worksheet_part, repeated("<a>", 100'000), "damaged");
    check_workbook(worksheet_part, "<a b=\"" + repeated("x", 60 * megabyte) + "\"/>", "damaged");
    check_workbook(worksheet_part, R"(<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>)", "damaged");
    check_workbook(worksheet_part, "<a>" + repeated(R"(<row r="1"/>)", megabyte) + "</a>", "no header");
    check_workbook(strings_part, "<a>" + repeated("<si/>", 5'000'001) + "</a>", "different texts");
    check_workbook("xl/styles.xml", "<cellXfs>" + repeated("<xf/>", 70'000) + "</cellXfs>", "cell formats");
    check_workbook("xl/workbook.xml", "<a>" + repeated(R"(<sheet id="1"/>)", 1000) + "</a>", "200 worksheets");
}
