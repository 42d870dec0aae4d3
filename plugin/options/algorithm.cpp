// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <stdexcept>

#include "options/parse.hpp"
#include "options/values.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::vector<std::string> gdal_keys() {
  return {"nodata",
          "power",
          "smoothing",
          "radius",
          "radius1",
          "radius2",
          "angle",
          "max_points",
          "min_points",
          "max_points_per_quadrant",
          "min_points_per_quadrant"};
}

Setting name_and_value(const std::string& piece) {
  const std::size_t equals = piece.find('=');
  if (equals == std::string::npos) reject(piece, "KEY=VALUE");
  return {piece.substr(0, equals), piece.substr(equals + 1)};
}

/// GDAL reads these keys itself, but would take a mistyped value for 0.
void check_gdal_keys(const std::vector<Setting>& given, Request& request) {
  const std::vector<std::string> names = gdal_keys();
  for (const auto& [name, value] : given) {
    const std::string& key = names[choice(name, names)];
    try {
      if (key == "nodata") {
        request.write.nodata = request.write.nodata.value_or(any_number(value));
      } else {
        finite_number(value);
      }
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument(key + ": " + error.what());
    }
  }
}

void apply_keys(const std::vector<Setting>& given, Request& request) {
  std::vector<const Option*> applied;
  for (const auto& [name, value] : given) {
    // A script that only swaps the algorithm's name should keep running.
    if (look_up(keys(), name) == nullptr && std::ranges::count(gdal_keys(), lower_case(name)) > 0) {
      warn("-a: gdal_grid's key " + name + " means nothing to nlpum, and is ignored");
      continue;
    }
    const Option& key = find_option(keys(), name, "key");
    if (std::ranges::count(applied, &key) > 0) {
      warn("-a: " + key.name + " is repeated; as in gdal_grid, the first value counts");
      continue;
    }
    applied.push_back(&key);
    key.store(std::array{value}, request);
  }
  for (const Option* key : applied) key->warn_if_ignored(request);
}

}  // namespace

void parse_algorithm(const std::string& text, Request& request) {
  std::vector<std::string> pieces = split(text, ':');
  std::erase(pieces, "");
  std::vector<std::string> names = gdal_algorithms();
  names.insert(names.begin(), "nlpum");
  const bool is_ours = choice(pieces.empty() ? text : pieces[0], names) == 0;
  request.surface = {};
  request.duplicates = Duplicates::kMean;
  request.limits = {};
  request.values.transform = Transform::kAuto;
  request.values.period.reset();
  request.reject_outliers = false;
  request.read.ignore_classes = false;
  request.write.nodata.reset();
  request.gdal_algorithm = is_ours ? "" : text;

  std::vector<Setting> given;
  for (const std::string& piece : Values(pieces).subspan(1)) given.push_back(name_and_value(piece));
  if (is_ours) {
    apply_keys(given, request);
  } else {
    check_gdal_keys(given, request);
  }
}

}  // namespace nlpum::plugin
