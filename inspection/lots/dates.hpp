#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace lcdqc::lots {

using Time = std::chrono::sys_seconds;

/// A day of the plant's own calendar, as "2026-03-04", so that dates sort as text.
using Date = std::string;

/// Takes the year first (2026-03-04, 2026/3/4, 2026.03.04, 20260304, 2026年3月4日), or last where day and month cannot
/// be mistaken. A time of day after it is ignored. Throws std::invalid_argument, naming `what` and the text.
Date parse_date(std::string_view typed, std::string_view what);

/// A date and then a local time of day: "2026-03-04 14:30".
Time parse_local_time(std::string_view typed, std::string_view what);

Date date_text(std::chrono::year_month_day day);
Date local_date(Time time);

/// The last day of a warranty that runs one year from `shipped`.
Date warranty_end(const Date& shipped);

/// "2026-03-04T06:30:00Z", as stored, and back.
std::string utc_text(Time time);
Time from_utc_text(const std::string& text);

/// "2026-03-04 14:30 CST", as shown.
std::string local_text(Time time);

}  // namespace lcdqc::lots
