// SPDX-License-Identifier: MIT
#include <algorithm>
#include <stdexcept>

#include "options/table.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

std::size_t Option::value_count(Values following) const {
  if (or_rectangle && !following.empty() && to_number(trimmed(following[0]))) return 4;
  if (or_auto && !following.empty() && lower_case(following[0]) == "auto") return 1;
  return values.empty() ? 0 : split(values, ' ').size();
}

void Option::store(Values given, Request& request) const {
  try {
    apply(request, given);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(name + ": " + error.what());
  }
}

void Option::warn_if_ignored(const Request& request) const {
  if (only_for && *only_for != request.surface.method) {
    warn(name + " is ignored without " + method_key(*only_for));
  }
}

const Option* look_up(const std::vector<Option>& table, const std::string& name) {
  const std::string lower = lower_case(name);
  for (const Option& option : table) {
    if (option.name == lower) return &option;
    if (!lower.empty() && std::ranges::count(split(option.aliases, ' '), lower) > 0) return &option;
  }
  return nullptr;
}

const Option& find_option(const std::vector<Option>& table, const std::string& name,
                          const char* kind) {
  if (const Option* option = look_up(table, name)) return *option;
  std::vector<std::string> names;
  names.reserve(table.size());
  for (const Option& option : table) names.push_back(option.name);
  throw std::invalid_argument("unknown " + std::string(kind) + " " + in_quotes(name) +
                              "; the nearest is " + nearest(name, names) +
                              ", and nlpum_grid --help lists them all");
}

}  // namespace nlpum::plugin
