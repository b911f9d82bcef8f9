#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <stdexcept>

#include "inspection/sampling/spelling.hpp"
#include "reports/sheets/grid.hpp"

// A sheet often has only a word or two outside ASCII, too few for a statistical detector. So each code page that can
// decode the bytes is scored by how ordinary its reading is, and a tie or an outlandish winner is refused.
namespace lcdqc::reports {
namespace {

constexpr std::size_t sample_bytes = 200'000;
constexpr int floor_word = 4;
constexpr int western = 3;
constexpr int everyday = 2;
constexpr int outlandish = -6;

// Characters of the floor's vocabulary and of company names: shared, traditional, simplified.
constexpr std::u32string_view floor_characters =
    U"序果合格不良目批型供商日期量主要次缺允收拒通品亮暗黑白刮痕泡字示常背光色偏均角崩破污毛屑框板片面有在的是一二三上"
    U"下左右中大小多"
    U"少外正重作料司公限股份科技子工台北南新深圳海晶液器件位置反串深度尺寸零清裂玻璃第行列好微明失"
    U"號結項備註應數點傷氣斷線顯異無畫電檢驗測試過損髒鐵邊廠業東華國達興發訂單紋對淺動輕廣"
    U"号结项备注应数点伤气断线显异无画电检验测试过损脏铁边厂业东华国达兴发订单纹对浅动轻广划";

// The commonest syllables of Korean, and those of the floor's words. Its bytes are also everyday Chinese.
constexpr std::u32string_view korean_syllables =
    U"이다의는에을하고가지기로한서사은리도자어대정수인시를나아일있부전상들적라그구해으제보주장과스만요성동소것화비내공"
    U"국원"
    U"불량합격양호점선흑백얼룩스크래치먼물포깨짐파손표없음검측좌우단중앙면색밝두운찍힘오염액산업회삼엘디플레테유멈춤";

std::optional<std::string> convert(std::string_view bytes, const std::string& encoding, bool may_be_cut = false) {
    auto* const opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw std::invalid_argument(fmt::format("there is no encoding \"{}\"", encoding));
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text;
    text.reserve(bytes.size());
    std::array<char, 16'384> block{};
    char* in = const_cast<char*>(bytes.data());
    for (std::size_t in_left = bytes.size(); in_left > 0;) {
        char* out = block.data();
        std::size_t out_left = block.size();
        const int error = iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) ? errno : 0;
        text.append(block.data(), out);
        if (error != 0 && error != E2BIG) {
            return may_be_cut && error == EINVAL ? std::optional(std::move(text)) : std::nullopt;
        }
    }
    return text;
}

struct CodePage {
    const char* name;
    std::u32string_view favourites;
    /// Punctuation and the first level of its standard, which holds nearly all that people write.
    bool (*is_everyday)(unsigned lead, unsigned trail);
    int everyday_score = everyday;
};

constexpr CodePage big5{"BIG5", floor_characters, [](unsigned lead, unsigned /*trail*/) {
                            return lead == 0xA1 || lead == 0xA2 || (lead >= 0xA4 && lead <= 0xC6);
                        }};
constexpr CodePage gbk{"GB18030", floor_characters, [](unsigned lead, unsigned trail) {
                           return trail >= 0xA1 && (lead == 0xA1 || lead == 0xA3 || (lead >= 0xB0 && lead <= 0xD7));
                       }};
constexpr CodePage korean{"CP949", korean_syllables, [](unsigned lead, unsigned trail) {
                              return trail >= 0xA1 && (lead == 0xA1 || lead == 0xA3 || (lead >= 0xB0 && lead <= 0xC8));
                          }};
// Its rival is Windows-1252, where these leads are quotation marks and dashes.
constexpr CodePage japanese{
    "CP932", floor_characters,
    [](unsigned lead, unsigned /*trail*/) { return lead <= 0x83 || (lead >= 0x88 && lead <= 0x98); }, western};

bool is_half_width_kana(char32_t point) {
    return point >= U'\uFF61' && point <= U'\uFF9F';
}

std::optional<int> eastern_score(std::string_view bytes, const CodePage& page) {
    const auto text = convert(bytes, page.name, bytes.size() == sample_bytes);
    if (!text) {
        return std::nullopt;
    }
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
    int score = 0;
    std::size_t at = 0;
    for (const char32_t point : code_points(*text)) {
        if (at >= bytes.size()) {
            break;
        }
        if (byte(at) < 0x80 || at + 1 == bytes.size() || (&page == &japanese && is_half_width_kana(point))) {
            score -= byte(at++) < 0x80 ? 0 : 1;
            continue;
        }
        const bool apostrophe = byte(at) == 0x92 && at > 0 && std::islower(byte(at + 1)) != 0 &&
                                std::isalpha(byte(at - 1)) != 0 && (at < 2 || byte(at - 2) < 0x80);
        score += apostrophe                                                 ? outlandish
                 : page.favourites.find(point) != std::u32string_view::npos ? floor_word
                 : page.is_everyday(byte(at), byte(at + 1))                 ? page.everyday_score
                                                                            : outlandish;
        at += std::isdigit(byte(at + 1)) != 0 ? 4 : 2;  // Only the long form of GB18030 has a digit there.
    }
    return score;
}

/// Western text has an accent within a word, or a sign standing among ASCII.
std::optional<int> western_score(std::string_view bytes) {
    const auto text = convert(bytes, "WINDOWS-1252");
    if (!text) {
        return std::nullopt;
    }
    const auto points = U" " + code_points(*text) + U" ";
    const auto is_letter = [](char32_t point) { return point < 0x80 && std::isalpha(static_cast<int>(point)) != 0; };
    int score = 0;
    for (std::size_t at = 1; at + 1 < points.size(); ++at) {
        const bool alone = points[at - 1] < 0x80 && points[at + 1] < 0x80;
        const bool accent = points[at] >= 0xC0 && points[at] <= 0x17F;
        const bool sign = std::u32string_view(U"°µ±×²–—‘’“”…€£®™\u00A0").find(points[at]) != std::u32string_view::npos;
        const bool ordinary =
            (accent && (alone || is_letter(points[at - 1]) || is_letter(points[at + 1]))) || (sign && alone);
        score += points[at] < 0x80 ? 0 : ordinary ? western : outlandish;
    }
    return score;
}

/// A code page would garble every other character of it, and say nothing.
void refuse_damaged_utf8(std::string_view bytes) {
    constexpr int whole_to_each_broken = 3;
    const auto points = code_points(bytes);
    const auto broken = std::ranges::count(points, U'\uFFFD');
    const auto whole = std::ranges::count_if(points, [](char32_t point) { return point >= 0x80; }) - broken;
    if (whole >= whole_to_each_broken * std::max(broken, 1L)) {
        throw std::invalid_argument("it is UTF-8 text with a damaged character in it; find that, and save it again");
    }
}

/// Korean puts spaces between its words, and Chinese does not.
int spaces_between_words(std::string_view bytes) {
    int spaces = 0;
    for (std::size_t at = 1; at + 1 < bytes.size(); ++at) {
        spaces += bytes[at] == ' ' && (bytes[at - 1] & bytes[at + 1] & 0x80) != 0 ? 1 : 0;
    }
    return spaces;
}

std::string code_page_of(std::string_view bytes) {
    const auto first = std::ranges::find_if(bytes, [](char byte) { return (byte & 0x80) != 0; }) - bytes.begin();
    const auto sample = bytes.substr(first > 0 ? first - 1 : 0, sample_bytes);
    refuse_damaged_utf8(sample);
    std::vector readings{std::pair{western_score(sample), "WINDOWS-1252"}};
    for (const auto* page : {&big5, &gbk, &japanese, &korean}) {
        readings.emplace_back(eastern_score(sample, *page), page->name);
    }
    std::ranges::stable_sort(readings, std::greater{}, [](const auto& reading) { return reading.first; });
    if (!readings[0].first) {
        throw std::invalid_argument("it is neither text nor an XLSX workbook");
    }
    if (readings[0].first < 0) {
        throw std::invalid_argument("its encoding cannot be told; name it with --encoding, or save it as UTF-8");
    }
    const auto as_korean = eastern_score(sample, korean);
    const bool may_be_korean = as_korean && as_korean < readings[0].first &&
                               *as_korean + floor_word * spaces_between_words(sample) >= readings[0].first;
    if (readings[0].first == readings[1].first || may_be_korean) {
        throw std::invalid_argument(
            fmt::format("its text could be {} or {}; say which with --encoding, or save it as UTF-8",
                        readings[0].second, may_be_korean ? korean.name : readings[1].second));
    }
    return readings[0].second;
}

/// Empty unless the bytes are marked as Unicode, or have the zeros of UTF-16.
std::string unicode_form_of(std::string_view bytes) {
    if (bytes.starts_with("\xEF\xBB\xBF")) {
        return "UTF-8";
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return bytes.substr(2).starts_with(std::string_view("\0\0", 2)) ? "UTF-32" : "UTF-16";
    }
    std::array<int, 2> zeros{};
    for (std::size_t at = 0; at < std::min(bytes.size(), sample_bytes); ++at) {
        zeros.at(at % 2) += bytes[at] == '\0' ? 1 : 0;
    }
    return zeros[0] + zeros[1] < 2 ? "" : zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& encoding) {
    auto chosen = encoding.empty() ? unicode_form_of(bytes) : encoding;
    auto text = convert(bytes, chosen.empty() ? "UTF-8" : chosen);
    if (!text && chosen.empty()) {
        chosen = code_page_of(bytes);
        text = convert(bytes, chosen);
    }
    if (!text) {
        throw std::invalid_argument(fmt::format("it is not whole {} text, nor an XLSX workbook", chosen));
    }
    text->erase(0, text->starts_with("\xEF\xBB\xBF") ? 3 : 0);
    return std::move(*text);
}

}  // namespace lcdqc::reports
