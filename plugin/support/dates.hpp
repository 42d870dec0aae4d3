// SPDX-License-Identifier: MIT
// Dates and times of day, as seconds since 1970 in the Gregorian calendar.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace nlpum::plugin {

/// How to read a date that ends in its year.
enum class DateOrder { kDayFirst, kMonthFirst };

/// Reads 2020-01-31, 2020/1/31, 20200131, 2020-01 or 31.1.2020, and perhaps a time of day and a
/// zone after it. A time with no zone is taken as it stands.
std::optional<double> read_date(std::string_view text, DateOrder order = DateOrder::kDayFirst);

/// As ISO 8601 writes it, to the day or with the time of day.
std::string date_text(double seconds, bool with_time);

/// Whether a field of this name is likely to hold dates or times.
bool is_name_for_dates(std::string_view name);

/// What the CF conventions mean by a unit such as "days since 2020-01-01".
struct TimeUnit {
  double seconds = 1;
  double origin = 0;
};

/// Nothing for any other unit, and for a calendar whose dates are not the Gregorian ones.
std::optional<TimeUnit> read_time_unit(std::string_view unit, std::string_view calendar);

}  // namespace nlpum::plugin
