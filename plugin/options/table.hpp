// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

using Values = std::span<const std::string>;

/// A flag, or a key of -a. The parser, --help and the reference page all come from these rows.
struct Option {
  std::string name;
  std::string values;  ///< One placeholder for each value that it takes, between spaces.
  std::string fallback;
  std::string help;
  /// Checks the values and stores them. What it throws need not name the option.
  void (*apply)(Request& request, Values values);
  std::string aliases{};             ///< Its other names, between spaces.
  std::optional<Method> only_for{};  ///< The method that reads it, unless all do.
  bool or_rectangle = false;         ///< Whether four numbers may stand for its one value.
  bool or_auto = false;              ///< Whether the word auto may stand for all its values.
  bool needs_program = false;        ///< Whether the driver and Python must refuse it.

  /// How many words it takes, of those that follow it.
  [[nodiscard]] std::size_t value_count(Values following = {}) const;

  /// As `apply`, but what it throws names the option.
  void store(Values given, Request& request) const;

  void warn_if_ignored(const Request& request) const;
};

const std::vector<Option>& flags();
const std::vector<Option>& keys();

/// A program that takes gdal_grid's command line.
struct Program {
  std::string name;
  std::vector<Option> flags;
};

const Program& grid_program();
const Program& cluster_program();

/// The part of flags() that chooses the points.
std::vector<Option> source_flags();

/// The part of flags() for masks, bands, lines and side files.
std::vector<Option> terrain_flags();

/// As -bands takes them, in the order of BandKind.
std::vector<std::string> band_names();

/// The words of -surface, in the order of SurfaceKind.
std::vector<std::string> surface_names();

/// The names of -a that GDAL's own code answers to.
std::vector<std::string> gdal_algorithms();

/// The row with this name or alias in any letter case, or null.
const Option* look_up(const std::vector<Option>& table, const std::string& name);

/// As look_up(), but throws, naming the nearest row, if there is none. `kind` is "flag" or the
/// like.
const Option& find_option(const std::vector<Option>& table, const std::string& name,
                          const char* kind);

/// As the user types it, for instance "method=paper".
std::string method_key(Method method);

}  // namespace nlpum::plugin
