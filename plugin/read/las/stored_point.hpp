// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>

#include "cloud/point_batch.hpp"
#include "read/common/bytes.hpp"
#include "read/las/las_file.hpp"

namespace nlpum::plugin {

/// The fields of a lidar record that nlpum uses.
struct StoredPoint {
  std::array<std::int32_t, 3> xyz{};  ///< Before the scale and offset.
  LidarAttributes attributes;
  bool is_withheld = false;

  [[nodiscard]] double along(std::size_t axis, const LasHeader& header) const {
    return xyz[axis] * header.scale[axis] + header.offset[axis];
  }
  [[nodiscard]] Point position(const LasHeader& header) const {
    return {along(0, header), along(1, header), along(2, header)};
  }
};

inline StoredPoint parse_record(const char* record, const LasHeader& header) {
  const auto bits = [&](int byte, int first, int count) {
    return static_cast<std::uint8_t>((load<std::uint8_t>(record + byte) >> first) &
                                     ((1 << count) - 1));
  };
  const std::array xyz{load<std::int32_t>(record), load<std::int32_t>(record + 4),
                       load<std::int32_t>(record + 8)};
  if (header.format >= 6) {
    return {xyz, {bits(16, 0, 8), bits(14, 0, 4), bits(14, 4, 4)}, bits(15, 2, 1) != 0};
  }
  // LAS 1.0 has no flags, and gives their whole byte to the class.
  const bool has_flags = header.minor_version > 0;
  return {xyz,
          {bits(15, 0, has_flags ? 5 : 8), bits(14, 0, 3), bits(14, 3, 3)},
          has_flags && bits(15, 7, 1) != 0};
}

}  // namespace nlpum::plugin
