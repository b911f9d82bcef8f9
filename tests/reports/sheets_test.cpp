#include <iconv.h>
#include <xlsxwriter.h>

#include <catch2/catch.hpp>

#include "reports/sheets/lot_sheets.hpp"
#include "station/files/text_file.hpp"
#include "tests/support/floor.hpp"

using namespace lcdqc;
using namespace lcdqc::reports;
using namespace lcdqc::testing;
using Catch::Contains;

namespace {

std::string encoded(std::string text, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open(encoding, "UTF-8"), iconv_close);
    std::string bytes(4 * text.size() + 4, '\0');
    char* in = text.data();
    char* out = bytes.data();
    std::size_t in_left = text.size();
    std::size_t out_left = bytes.size();
    REQUIRE(iconv(converter.get(), &in, &in_left, &out, &out_left) == 0);
    return bytes.substr(0, bytes.size() - out_left);
}

/// Each row as "serial:items:note|".
std::string read(const std::string& bytes, const std::string& encoding = "") {
    std::string text;
    for (const auto& row : read_results({"r", bytes, encoding})) {
        text += row.serial + ":" + (row.items.empty() ? "" : row.items.front()) + ":" + row.note + "|";
    }
    return text;
}

template <typename Fill>
std::string workbook(Fill fill) {
    const Scratch scratch;
    auto* book = workbook_new((scratch / "w.xlsx").c_str());
    fill(book);
    REQUIRE(workbook_close(book) == LXW_NO_ERROR);
    return read_file(scratch / "w.xlsx", megabyte);
}

lxw_worksheet* headed(lxw_workbook* book, lxw_row_t row, std::initializer_list<const char*> headings) {
    auto* sheet = workbook_add_worksheet(book, nullptr);
    for (lxw_col_t column = 1; const auto* heading : headings) {
        worksheet_write_string(sheet, row, column++, heading, nullptr);
    }
    return sheet;
}

lxw_format* shown_as(lxw_workbook* book, const char* code) {
    auto* format = workbook_add_format(book);
    format_set_num_format(format, code);
    return format;
}

}  // namespace

TEST_CASE("a sheet reads the same however it is laid out") {
    const std::string sheet = GENERATE(
        "serial,result,item\n007,pass,\n008,fail,8\n", "\xEF\xBB\xBFserial,result,item\r\n007,OK,\r\n008,NG,8",
        "serial;result;item\r007;Yes;-\r008;no;8,0\r", "Item\tRESULT \t Serial No.\n\t PASS \t007\n08\tFail\t008\n",
        "sep=;\nIncoming, lot 7;;\n\n;serial;result;item\n;007;ok;\n;;;\n\n;008;ng;8.0\n;;;\n",
        "\"serial\",\"result\",\"item\",\"who\"\n\"=\"\"007\"\"\",\"ok\",\"\",\"Mei, "
        "5\"\"\"\n'008,ng,#8,\"two\nlines\"\n",
        "序号,序列号,结果,项目,note,remark\n1,007,合格,,,a\n2,008,不合格,8,,b\n",
        "序號 Serial,結果 Result,項目\n007,合格,\n序號 Serial,結果 Result,項目\n008,ＮＧ,８\n");
    CAPTURE(sheet);
    CHECK(read(sheet) == "007::|008:8:|");
}

TEST_CASE("a sheet reads the same in any encoding") {
    const auto [encoding, header, note] = GENERATE(table<const char*, std::string, std::string>({
        {"UTF-16", "序號,結果,項目,備註", "左上角暗點"},
        {"UTF-16LE", "serial,result,item,note", "Müller"},
        {"UTF-16BE", "序號,結果,項目,備註", "暗點"},
        {"BIG5", "序號,結果,項目,備註", "許功蓋"},
        {"GBK", "序号,结果,项目,备注", "左上角暗点"},
        {"GBK", "序號,結果,項目,備註", "暗點"},
        {"BIG5", "serial,result,item,note", "刮傷"},
        {"BIG5", "serial,result,item,note", "黑點"},
        {"GBK", "serial,result,item,note", "划伤"},
        {"GBK", "serial,result,item,note", "黑点"},
        {"CP932", "serial,result,item,note", "左上に黒点あり"},
        {"CP932", "serial,result,item,note", "キズ"},
        {"CP932", "serial,result,item,note", "点"},
        {"CP949", "serial,result,item,note", "좌측 상단 흑점"},
        {"CP949", "serial,result,item,note", "얼룩"},
        {"WINDOWS-1252", "serial,result,item,note", "it’s dim"},
        {"WINDOWS-1252", "serial,result,item,note", "“dim” at 5–6"},
        {"WINDOWS-1252", "serial,result,item,note", "Müller"},
        {"WINDOWS-1252", "serial,result,item,note", "30 µm at 23°C"},
        {"WINDOWS-1252", "serial,result,item,note", "rayé – très léger"},
    }));
    CAPTURE(encoding, note);
    CHECK(read(encoded(header + "\r\n007,NG,8," + note + "\r\n", encoding)) == "007:8:" + note + "|");
}

TEST_CASE("text that two code pages read equally well is refused until one is named") {
    const auto sheet = "serial,result,note\n1,ok,\xB9\xB9\n";
    CHECK_THROWS_WITH(read(sheet), Contains("--encoding"));
    CHECK_THROWS_WITH(read(encoded("serial,result,note\n1,ok,쉿뒀갠 옴뗌\n", "CP949")), Contains("CP949"));
    CHECK(read(sheet, "GBK") == "1::构|");
    CHECK_THROWS_WITH(read("serial,result,note\n1,ok,\xF7\xFE\xE1\xE1\n"), Contains("cannot be told"));
    CHECK_THROWS_WITH(read("serial,result,note\n1,ok,très léger rayé\n2,ok,ray\xE9\n"), Contains("damaged character"));
}

TEST_CASE("a bad row is named as the spreadsheet numbers it") {
    CHECK_THROWS_WITH(read("Lot 7\r\n\r\nserial,result\r\n1,ok\r\n\r\n2,okay\r\n"), Contains("row 6"));
    CHECK_THROWS_WITH(read("serial,result,note\n1,ok,\"open\n2,ng,\n"), Contains("row 2 opens a quotation"));
    CHECK_THROWS_WITH(read("serial,outcome\n1,ok\n"), Contains("\"result\""));
    CHECK_THROWS_WITH(read("serial,result,Result\n1,ok,ng\n"), Contains("two columns"));
    CHECK_THROWS_WITH(read("serial,result\n"), Contains("no rows"));
    CHECK_THROWS_WITH(read("\xD0\xCF\x11\xE0 old"), Contains(".xls"));
}

TEST_CASE("a workbook's serials and dates read as its cells show them") {
    const auto results = workbook([](lxw_workbook* book) {
        headed(book, 0, {"Cover"});
        auto* sheet = headed(book, 2, {"序號", "結果", "項目"});
        worksheet_write_number(sheet, 3, 1, 7, shown_as(book, "0000"));
        worksheet_write_number(sheet, 5, 1, 202'603'040'001, nullptr);
        worksheet_write_number(sheet, 6, 1, 9, shown_as(book, "\"SN\"000"));
        worksheet_write_string(sheet, 3, 2, "合格", nullptr);
        worksheet_write_boolean(sheet, 5, 2, 1, nullptr);
        worksheet_write_string(sheet, 6, 2, "不合格", nullptr);
        worksheet_write_number(sheet, 6, 3, 8, nullptr);
    });
    CHECK(read(results) == "0007::|202603040001::|SN009:8:|");
    CHECK(read_results({"r", results}).back().row == 7);
    CHECK_THROWS_WITH(read(results.substr(0, results.size() / 2)), Contains("damaged"));

    const auto past = workbook([](lxw_workbook* book) {
        auto* sheet = headed(book, 0, {"lot", "module", "result", "size", "date"});
        for (lxw_col_t column = 1; const auto* text : {"L-1", "M", "accepted", "480"}) {
            worksheet_write_string(sheet, 1, column++, text, nullptr);
        }
        worksheet_write_number(sheet, 1, 5, 46'085.5, shown_as(book, "d/m/yyyy"));
    });
    CHECK(read_past_lots({"p", past}).at(0).date == "2026-03-04");
}

TEST_CASE("a long sheet is read to its last row") {
    const auto rows = read_results({"r", results_csv(1, 20'001)});
    REQUIRE(rows.size() == 20'001);
    CHECK(rows.back().serial == "U20001");
}

TEST_CASE("a sheet over 50 MB is refused") {
    Floor floor;
    floor.open("L-1");
    write_file(floor.scratch / "huge.csv", results_csv(1, 1));
    std::filesystem::resize_file(floor.scratch / "huge.csv", 20'000 * megabyte);
    CHECK(floor.lcdqc({"lot", "record", "L-1", "huge.csv"}).refused_for("50 MB"));
}
