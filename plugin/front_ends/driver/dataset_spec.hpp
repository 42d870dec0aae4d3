// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

// The two ways to write down a raster that is gridded on demand. The parsers know syntax only:
// they touch no file and no table of options, and throw std::invalid_argument.
namespace nlpum::driver {

inline constexpr std::string_view kPrefix = "NLPUM:";

struct Setting {
  std::string name;
  std::string value;
  int line = 0;  ///< In a .nlpum file, from 1; otherwise 0.
};

struct DatasetSpec {
  std::string source;
  std::vector<Setting> settings;
  std::vector<std::string> more_sources;  ///< Only a .nlpum file can name these.
};

bool is_connection_string(std::string_view name);

/// Reads "NLPUM:[key=value:]...SOURCE". Double quotes protect a value or the source.
DatasetSpec parse_connection_string(std::string_view text);

/// Whether a file that starts with these bytes is a .nlpum file, of any version.
bool is_nlpum_file(std::string_view start);

/// Reads a whole .nlpum file. Paths are left as they were written.
DatasetSpec parse_nlpum_file(std::string_view text);

}  // namespace nlpum::driver
