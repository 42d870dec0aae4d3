// SPDX-License-Identifier: MIT
#include "support/dates.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <utility>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr double kSecondsInDay = 86400;

/// Takes the pieces of a date off the front of a text.
struct DateScanner {
  std::string_view rest;

  std::string_view digits(std::string_view allowed = "0123456789") {
    const std::string_view run = rest.substr(0, rest.find_first_not_of(allowed));
    rest.remove_prefix(run.size());
    return run;
  }

  bool skip(std::string_view word) {
    const bool is_there = rest.starts_with(word);
    if (is_there) rest.remove_prefix(word.size());
    return is_there;
  }
};

/// NaN unless it is a number below `limit`.
double below(double limit, std::string_view digits) {
  const double number = to_number(digits).value_or(NAN);
  return number < limit ? number : NAN;
}

/// NaN if there is no such day.
double start_of_day(double year, double month, double day) {
  if (std::isnan(year + month + day)) return NAN;
  const std::chrono::year_month_day date(std::chrono::year(static_cast<int>(year)),
                                         std::chrono::month(static_cast<unsigned>(month)),
                                         std::chrono::day(static_cast<unsigned>(day)));
  if (!date.ok()) return NAN;
  return kSecondsInDay *
         static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

double scan_day(DateScanner& text, DateOrder order) {
  std::string_view first = text.digits();
  if (first.size() == 8) {
    // Eight digits may as well be a station's number.
    const double year = below(2200, first.substr(0, 4));
    return start_of_day(year >= 1700 ? year : NAN, below(13, first.substr(4, 2)),
                        below(32, first.substr(6)));
  }
  const std::string_view mark = text.rest.substr(0, 1);
  if (mark.find_first_of("-/.") != 0) return NAN;
  text.skip(mark);
  std::string_view second = text.digits();
  // 2020.01 is a number.
  const std::string_view third = text.skip(mark) ? text.digits() : mark == "." ? "" : "1";
  if (first.size() == 4)
    return start_of_day(below(1e4, first), below(13, second), below(32, third));
  if (third.size() != 4 || (order == DateOrder::kMonthFirst && mark == ".")) return NAN;
  if (order == DateOrder::kMonthFirst) std::swap(first, second);
  return start_of_day(below(1e4, third), below(13, second), below(32, first));
}

/// The seconds from the start of the day in UTC.
double scan_time(DateScanner& text) {
  if (!text.skip("T") && !text.skip(" ")) return 0;
  const std::string_view hours = text.digits();
  double seconds = hours.empty() ? 0 : 3600 * below(25, hours);
  if (text.skip(":")) seconds += 60 * below(60, text.digits());
  if (text.skip(":")) seconds += below(61, text.digits("0123456789."));
  text.skip(" ");
  if (text.skip("Z") || text.skip("UTC") || text.rest.empty()) return seconds;
  const double sign = text.skip("+") ? 1 : text.skip("-") ? -1 : NAN;
  const std::string_view zone = text.digits();
  const std::string_view minutes = zone.size() > 2  ? zone.substr(2)
                                   : text.skip(":") ? text.digits()
                                                    : "0";
  return seconds - sign * (3600 * below(24, zone.substr(0, 2)) + 60 * below(60, minutes));
}

}  // namespace

std::optional<double> read_date(std::string_view text, DateOrder order) {
  DateScanner scanner{trimmed(text)};
  double seconds = scan_day(scanner, order);
  seconds += scan_time(scanner);
  return std::isnan(seconds) || !scanner.rest.empty() ? std::nullopt : std::optional(seconds);
}

std::string date_text(double seconds, bool with_time) {
  const double millis = std::round(seconds * 1000);
  const double days = std::floor(millis / (1000 * kSecondsInDay));
  const std::chrono::year_month_day date(
      std::chrono::sys_days(std::chrono::days(static_cast<int>(days))));
  std::string text =
      CPLSPrintf("%04d-%02u-%02u", static_cast<int>(date.year()),
                 static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (!with_time) return text;
  const auto time = static_cast<int>(millis - days * 1000 * kSecondsInDay);
  text += CPLSPrintf("T%02d:%02d:%02d", time / 3'600'000, time / 60'000 % 60, time / 1000 % 60);
  return time % 1000 == 0 ? text : text + CPLSPrintf(".%03d", time % 1000);
}

bool is_name_for_dates(std::string_view name) {
  constexpr std::array<std::string_view, 7> kWords{"date",  "time", "datetime", "timestamp",
                                                   "month", "year", "day"};
  return std::ranges::count(kWords, lower_case(name)) > 0;
}

std::optional<TimeUnit> read_time_unit(std::string_view unit, std::string_view calendar) {
  constexpr std::string_view kSince = " since ";
  constexpr std::array<std::pair<std::string_view, double>, 10> kSteps{{{"day", kSecondsInDay},
                                                                        {"hour", 3600},
                                                                        {"hr", 3600},
                                                                        {"minute", 60},
                                                                        {"min", 60},
                                                                        {"second", 1},
                                                                        {"sec", 1},
                                                                        {"millisecond", 1e-3},
                                                                        {"microsecond", 1e-6},
                                                                        {"nanosecond", 1e-9}}};
  const std::size_t since = unit.find(kSince);
  if (since == std::string_view::npos) return std::nullopt;
  std::string name = lower_case(trimmed(unit.substr(0, since)));
  if (name.ends_with('s')) name.pop_back();
  const auto step =
      std::ranges::find_if(kSteps, [&](const auto& one) { return one.first == name; });
  const std::optional<double> origin = read_date(unit.substr(since + kSince.size()));
  if (step == kSteps.end() || !origin) return std::nullopt;
  // The standard calendar is the Julian one until the reform.
  const std::string kind = lower_case(calendar);
  const bool is_standard = kind.empty() || kind == "standard" || kind == "gregorian";
  if (kind != "proleptic_gregorian" && !(is_standard && *origin >= start_of_day(1582, 10, 15)))
    return std::nullopt;
  return TimeUnit{step->second, *origin};
}

}  // namespace nlpum::plugin
