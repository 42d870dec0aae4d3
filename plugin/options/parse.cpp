// SPDX-License-Identifier: MIT
#include "options/parse.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "options/table.hpp"
#include "options/values.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

// A script that only swaps the algorithm's name should keep running, so these warn.
constexpr std::array<std::string_view, 9> kGdalGridKeys{"smoothing",
                                                        "radius",
                                                        "radius1",
                                                        "radius2",
                                                        "angle",
                                                        "max_points",
                                                        "min_points",
                                                        "max_points_per_quadrant",
                                                        "min_points_per_quadrant"};

const Option& find(const std::vector<Option>& table, const std::string& name,
                   const std::string& kind) {
  const std::string lower = lower_case(name);
  std::vector<std::string> names;
  for (const Option& option : table) {
    if (option.name == lower || (!option.alias.empty() && option.alias == lower)) return option;
    names.push_back(option.name);
  }
  throw std::invalid_argument("unknown " + kind + " " + in_quotes(name) + "; the nearest is " +
                              nearest(name, names) + ", and --help lists them all");
}

void apply_option(const Option& option, Values values, Request& request) {
  try {
    option.apply(request, values);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(option.name + ": " + error.what());
  }
}

void take_names(const std::vector<std::string>& names, Request& request) {
  if (names.size() < 2) {
    throw std::invalid_argument(std::string(names.empty() ? "SOURCE and DEST are" : "DEST is") +
                                " missing; usage: nlpum_grid [flags] SOURCE DEST (see --help)");
  }
  if (names.size() > 2) {
    throw std::invalid_argument("expected only SOURCE and DEST, but got " + join(names));
  }
  request.source = names[0];
  request.destination = names[1];
}

}  // namespace

Request parse_command_line(const std::vector<std::string>& words) {
  Request request;
  std::vector<std::string> names;
  for (Values rest(words); !rest.empty();) {
    const std::string& word = rest.front();
    rest = rest.subspan(1);
    if (!word.starts_with('-')) {
      names.push_back(word);
      continue;
    }
    const Option& flag = find(flags(), word, "flag");
    const std::size_t count = flag.value_count();
    if (rest.size() < count) throw std::invalid_argument(flag.name + " needs " + flag.values);
    apply_option(flag, rest.first(count), request);
    if (request.show_help || request.show_version) return request;
    rest = rest.subspan(count);
  }
  if (request.grid.x.cell_size > 0 && (request.grid.x.cells > 0 || request.grid.y.cells > 0)) {
    throw std::invalid_argument("-tr and -outsize both set the cell size; give only one");
  }
  take_names(names, request);
  return request;
}

void parse_algorithm(const std::string& text, Request& request) {
  const std::vector<std::string> pieces = split(text, ':');
  if (lower_case(pieces[0]) != "nlpum") reject(pieces[0], "the algorithm nlpum");
  request.surface = {};
  request.write.nodata.reset();

  std::vector<const Option*> given;
  for (const std::string& piece : Values(pieces).subspan(1)) {
    if (piece.empty()) continue;
    const std::size_t equals = piece.find('=');
    if (equals == std::string::npos) reject(piece, "KEY=VALUE");
    const std::string name = piece.substr(0, equals);
    if (std::ranges::count(kGdalGridKeys, lower_case(name)) > 0) {
      warn("-a: gdal_grid's key " + name + " means nothing to nlpum, and is ignored");
      continue;
    }
    const Option& key = find(keys(), name, "key");
    if (std::ranges::count(given, &key) > 0) {
      warn("-a: " + key.name + " is repeated; as in gdal_grid, the first value counts");
      continue;
    }
    given.push_back(&key);
    apply_option(key, std::array{piece.substr(equals + 1)}, request);
  }
  for (const Option* key : given) {
    if (key->only_for && *key->only_for != request.surface.method) {
      warn("-a: " + key->name + " is ignored without " + method_key(*key->only_for));
    }
  }
}

}  // namespace nlpum::plugin
