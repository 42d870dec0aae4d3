// SPDX-License-Identifier: MIT
// The fields of a lidar record, and its extra bytes, by name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/request.hpp"
#include "read/las/las_file.hpp"

namespace nlpum::plugin {

/// Whether -zfield or -by asks for more of a record than its z.
bool reads_attributes(const ReadOptions& options);

struct LasAttribute {
  /// Numbered as in the descriptions of extra bytes.
  enum Type { kU8 = 1, kI8, kU16, kI16, kU32, kI32, kU64, kI64, kFloat, kDouble };

  std::string name;
  std::size_t start = 0;  ///< In the record.
  Type type = kU8;
  int first_bit = 0;
  int bits = 0;  ///< 0 for the whole number.
  double scale = 1;
  double offset = 0;
  std::optional<double> nodata{};  ///< As it is stored.

  /// NaN for the value that means no data.
  [[nodiscard]] double value(const char* record) const;
};

/// Those of the file's point format, and then its extra bytes.
std::vector<LasAttribute> attributes_of(LasFile& file);

/// Letter case, spaces and underscores do not count. Throws with the list if there is none.
LasAttribute find_attribute(const std::vector<LasAttribute>& attributes, const std::string& name,
                            const std::string& flag, const std::string& path);

}  // namespace nlpum::plugin
