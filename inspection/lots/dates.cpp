#include "inspection/lots/dates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <stdexcept>

#include "inspection/sampling/spelling.hpp"

namespace lcdqc::lots {
namespace {

using namespace std::chrono;

constexpr int first_year = 1970;
constexpr int last_year = 2199;

struct Typed {
    year_month_day day;
    std::string time_of_day;
};

/// With every separator that people put in a date made a hyphen.
std::string hyphenated(std::string_view typed) {
    auto text = code_points(typed);
    std::ranges::replace_if(
        text, [](char32_t point) { return std::u32string_view(U"/.年月").find(point) != std::u32string::npos; }, U'-');
    std::erase(text, U'日');
    return to_utf8(text);
}

Typed read_date(std::string_view typed, std::string_view what) {
    const auto shown = tidy(typed);
    const auto text = hyphenated(shown);
    unsigned first = 0;
    unsigned second = 0;
    unsigned third = 0;
    int length = 0;
    const char* layout = text.find('-') == std::string::npos && text.size() == 8 ? "%4u%2u%2u%n" : "%4u-%2u-%4u%n";
    const bool read = std::sscanf(text.c_str(), layout, &first, &second, &third, &length) == 3;
    const auto rest = text.substr(length);
    if (read && third >= first_year) {
        if (first <= 12 && second <= 12 && first != second) {
            throw std::invalid_argument(fmt::format(
                "{} \"{}\" is ambiguous: the day or the month could come first; write it as YYYY-MM-DD", what, shown));
        }
        std::tie(first, second, third) = std::tuple(third, std::min(first, second), std::max(first, second));
    }
    const year_month_day date{year(static_cast<int>(first)), month(second), day(std::min(third, 99U))};
    const bool ends_well = rest.empty() || ((rest[0] == ' ' || rest[0] == 'T') && rest.find(':') != std::string::npos);
    if (!read || !ends_well || !date.ok() || first < first_year || first > last_year) {
        throw std::invalid_argument(fmt::format("{} \"{}\" is not a date such as 2026-03-04", what, shown));
    }
    return {date, rest.empty() ? "" : rest.substr(1)};
}

std::string formatted(Time time, std::tm* (*split)(const std::time_t*, std::tm*), const char* layout) {
    const std::time_t seconds = time.time_since_epoch().count();
    std::tm parts{};
    std::string text(64, '\0');
    text.resize(std::strftime(text.data(), text.size(), layout, split(&seconds, &parts)));
    return text;
}

}  // namespace

Date parse_date(std::string_view typed, std::string_view what) {
    return date_text(read_date(typed, what).day);
}

Time parse_local_time(std::string_view typed, std::string_view what) {
    const auto [date, time_of_day] = read_date(typed, what);
    std::tm parts{};
    const auto text = date_text(date) + " " + time_of_day;
    const char* rest = strptime(text.c_str(), "%Y-%m-%d %H:%M", &parts);
    if (rest != nullptr && *rest == ':') {
        rest = strptime(rest, ":%S", &parts);
    }
    if (rest == nullptr || *rest != '\0') {
        throw std::invalid_argument(
            fmt::format("{} \"{}\" is not a local time such as \"2026-03-04 14:30\"", what, tidy(typed)));
    }
    parts.tm_isdst = -1;
    return Time(seconds(std::mktime(&parts)));
}

Date date_text(year_month_day day) {
    return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                       static_cast<unsigned>(day.day()));
}

Date local_date(Time time) {
    return formatted(time, localtime_r, "%Y-%m-%d");
}

Date warranty_end(const Date& shipped) {
    const auto end = read_date(shipped, "the shipment's date").day + years(1);
    return date_text(end.ok() ? end : year_month_day(end.year() / end.month() / last));
}

std::string utc_text(Time time) {
    return formatted(time, gmtime_r, "%Y-%m-%dT%H:%M:%SZ");
}

Time from_utc_text(const std::string& text) {
    std::tm parts{};
    if (strptime(text.c_str(), "%Y-%m-%dT%H:%M:%SZ", &parts) == nullptr) {
        throw std::runtime_error(fmt::format("\"{}\" is not a time", text));
    }
    return Time(seconds(timegm(&parts)));
}

std::string local_text(Time time) {
    return formatted(time, localtime_r, "%Y-%m-%d %H:%M %Z");
}

}  // namespace lcdqc::lots
