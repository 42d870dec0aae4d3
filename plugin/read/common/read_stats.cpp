// SPDX-License-Identifier: MIT
#include "read/common/read_stats.hpp"

#include <algorithm>

#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

void ReadStats::add(const ReadStats& next) {
  if (bad_records == 0) {
    first_failure = next.first_failure;
    first_bad_line = lines + next.first_bad_line;
  }
  without_value += next.without_value;
  without_geometry += next.without_geometry;
  bad_records += next.bad_records;
  lines += next.lines;
  commented_points += next.commented_points;
  along_lines += next.along_lines;
  withheld += next.withheld;
  unwanted += next.unwanted;
  classes |= next.classes;
  short_lines += next.short_lines;
  promised += next.promised;
  grouping.add(next.grouping);
  for (const std::string& warning : next.warnings) {
    if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
  }
}

void ReadStats::publish(const std::string& source, std::size_t points) {
  const auto warn_of = [&](std::size_t count, const char* what, const std::string& more = "") {
    if (count > 0) warn(source + ": " + what + ": " + std::to_string(count) + more);
  };
  warn_of(commented_points, "lines that look like points but start as comments, and were skipped");
  warn_of(without_value, "points skipped for an empty, null or NaN value");
  warn_of(without_geometry, "features skipped for an empty or missing geometry");
  const std::string line = lines > 0 ? "line " + std::to_string(first_bad_line) + ": " : "";
  warn_of(bad_records, "unreadable records skipped", "; the first is " + line + first_failure);
  warn_of(short_lines, "lines with fewer numbers than the others",
          "; if one lacks x, y or z, later columns were read in its place, so check them");
  for (const std::string& warning : warnings) warn((source + ": ").append(warning));
  const std::size_t records =
      (points + without_value) / std::max<std::size_t>(grouping.columns.size(), 1) + bad_records;
  if (promised > 0 && promised != records) {
    warn(source + ": it states a count of " + std::to_string(promised) + " points, but holds " +
         std::to_string(records) + "; if it was cut short, copy it again");
  }

  if (along_lines > 0) notes.push_back("points added along lines: " + std::to_string(along_lines));
  if (withheld > 0) notes.push_back("withheld points left out: " + std::to_string(withheld));
  if (unwanted == 0) return;
  if (points > 0) {
    notes.push_back("points left out by -class and -returns: " + std::to_string(unwanted));
    return;
  }
  // Not an error, since this may be one tile of many.
  std::vector<std::string> present;
  for (std::size_t i = 0; i < classes.size(); ++i) {
    if (classes[i]) present.push_back(std::to_string(i));
  }
  warn(source + ": -class and -returns leave no point; its classes are " + join(present));
}

}  // namespace nlpum::plugin
