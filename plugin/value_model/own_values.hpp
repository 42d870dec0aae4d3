// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "layout/layout.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

/// The points' own values of a covariate, from -covariate_field. They are found by position, so one
/// table serves every layer.
class OwnValues {
 public:
  /// Reads the sources once more, as `job` read them, with `field` for the values.
  OwnValues(const std::vector<std::string>& paths, ReadJob job, const std::string& label_wkt,
            const std::string& field, const Layout& layout);

  [[nodiscard]] std::optional<double> at(const Point& position) const;

  /// Warns if they seem to be of another quantity than the raster, or in another unit.
  void compare_with(const Interpolator& raster, const std::string& field) const;

 private:
  [[nodiscard]] Point key_of(Point point) const;

  bool geographic_;
  std::vector<Point> table_;   ///< Sorted, with one mean for each position.
  std::vector<Point> sample_;  ///< Some of them, at their own longitudes.
};

}  // namespace nlpum::plugin
