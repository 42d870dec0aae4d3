// SPDX-License-Identifier: MIT
#include "read/common/read_stats.hpp"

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
}

void ReadStats::publish(const std::string& source, bool gave_points) {
  const auto warn_of = [&](std::size_t count, const char* what, const std::string& more = "") {
    if (count > 0) warn(source + ": " + what + ": " + std::to_string(count) + more);
  };
  warn_of(commented_points, "lines that look like points but start as comments, and were skipped");
  warn_of(without_value, "points skipped for an empty, null or NaN value");
  warn_of(without_geometry, "features skipped for an empty or missing geometry");
  const std::string line = lines > 0 ? "line " + std::to_string(first_bad_line) + ": " : "";
  warn_of(bad_records, "unreadable records skipped", "; the first is " + line + first_failure);

  if (along_lines > 0) notes.push_back("points added along lines: " + std::to_string(along_lines));
  if (withheld > 0) notes.push_back("withheld points left out: " + std::to_string(withheld));
  if (unwanted == 0) return;
  if (gave_points) {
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
