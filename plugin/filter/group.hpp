// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

namespace nlpum::plugin {

/// What sets a layer apart from the others that were split from the same points.
struct Group {
  std::string label;           ///< Its value of -by or its time, or empty.
  std::optional<double> time;  ///< In seconds since 1970, if the labels are dates.
  std::string column;          ///< Empty unless -zfield lists several.
  std::string unit;            ///< Of that column.
};

}  // namespace nlpum::plugin
