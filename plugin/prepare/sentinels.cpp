// SPDX-License-Identifier: MIT
#include "prepare/sentinels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "prepare/bounds.hpp"
#include "read/drop.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Allows for a mark that was stored in single precision, or as a scaled integer.
class Mark {
 public:
  explicit Mark(double value) : value_(value) {
    // The largest float is commonly typed rounded up, as 3.4028235e38.
    constexpr double kLargest = std::numeric_limits<float>::max();
    if (std::abs(value) < kLargest * (1 + 1e-7)) {
      single_ = static_cast<float>(std::clamp(value, -kLargest, kLargest));
    }
  }

  [[nodiscard]] bool matches(double z) const {
    return z == single_ || std::abs(z - value_) <= 1e-14 * std::abs(z);
  }

 private:
  double value_;
  double single_ = NAN;
};

bool is_common_mark(double z) {
  constexpr std::array kMarks{999.0,   999.25,   999.9,        999.99,      9999.0,
                              9999.9,  9999.99,  32767.0,      32768.0,     65535.0,
                              99999.0, 999999.0, 2147483647.0, 2147483648.0};
  return std::abs(z) >= 1e20 ||
         std::ranges::any_of(kMarks, [&](double mark) { return Mark(mark).matches(std::abs(z)); });
}

void warn_if_apart(const std::string& name, double suspect, const std::vector<Point>& points) {
  // A true depth of -999 has neighbours near it, measured against the range of the other values.
  constexpr double kLeastGap = 0.25;
  double nearest = std::numeric_limits<double>::infinity();
  double farthest = 0;
  std::size_t count = 0;
  for (const Point& point : points) {
    if (point.z == suspect) {
      ++count;
    } else if (!is_common_mark(point.z)) {
      nearest = std::min(nearest, std::abs(point.z - suspect));
      farthest = std::max(farthest, std::abs(point.z - suspect));
    }
  }
  if (nearest < kLeastGap * (farthest - nearest)) return;
  warn(name + ": the value " + to_text(suspect) + ", at " + std::to_string(count) +
       " of the points, looks like a mark for no data; if it is, give -srcnodata " +
       to_text(suspect));
}

}  // namespace

std::size_t screen_sentinels(const std::string& name, std::optional<double> nodata,
                             std::vector<Point>& points, std::vector<double>& noise) {
  std::size_t dropped = 0;
  if (nodata) {
    const Mark mark(*nodata);
    dropped = drop_points(points, noise, [&](const Point& point) { return mark.matches(point.z); });
  }
  if (points.empty()) return dropped;
  const auto [least, most] = extent_of(points, &Point::z);
  if (is_common_mark(least)) warn_if_apart(name, least, points);
  if (most != least && is_common_mark(most)) warn_if_apart(name, most, points);
  return dropped;
}

}  // namespace nlpum::plugin
