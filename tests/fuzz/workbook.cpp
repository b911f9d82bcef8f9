#include "tests/fuzz/workbook.hpp"

#include <zip.h>

#include "station/files/text_file.hpp"
#include "tests/fuzz/target.hpp"

namespace lcdqc::fuzz {

Parts workbook_parts(const std::string& rows, const std::string& more_strings) {
    return {{"xl/_rels/workbook.xml.rels",
             R"(<Relationships><Relationship Id="1" Target="worksheets/sheet1.xml"/></Relationships>)"},
            {"xl/workbook.xml", R"(<workbook><workbookPr date1904="0"/><sheet state="visible" r:id="1"/></workbook>)"},
            {"xl/styles.xml", R"(<s><numFmt numFmtId="164" formatCode="[Red]\S&quot;N&quot;000;0"/>)"
                              R"(<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></s>)"},
            {strings_part, "<sst><si><t>serial</t></si><si><r><t>res</t></r><t>ult</t><rPh><t>x</t></rPh></si>" +
                               more_strings + "</sst>"},
            {worksheet_part, R"(<sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="s"><v>1</v></c></row>)" + rows +
                                 "</sheetData>"}};
}

std::string zipped(const Parts& parts, bool compressed) {
    const auto path = as_file("zip", "");
    std::filesystem::remove(path);
    auto* const zip = zipOpen(path.c_str(), APPEND_STATUS_CREATE);
    for (const auto& [name, bytes] : parts) {
        zipOpenNewFileInZip(zip, name.c_str(), nullptr, nullptr, 0, nullptr, 0, nullptr, compressed ? Z_DEFLATED : 0,
                            compressed ? Z_BEST_SPEED : 0);
        zipWriteInFileInZip(zip, bytes.data(), bytes.size());
        zipCloseFileInZip(zip);
    }
    zipClose(zip, nullptr);
    return read_file(path, 100 * megabyte);
}

}  // namespace lcdqc::fuzz
