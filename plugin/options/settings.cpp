// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <stdexcept>

#include "options/parse.hpp"
#include "options/values.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::vector<Option> make_settings() {
  constexpr std::array<std::string_view, 4> kLeftOut{"-a", "-of", "-co", "-q"};
  std::vector<Option> table = keys();
  for (Option flag : flags()) {
    if (flag.name.starts_with("--") || std::ranges::count(kLeftOut, flag.name) > 0) continue;
    flag.name.erase(0, 1);
    table.push_back(std::move(flag));
  }
  return table;
}

bool is_on(const std::string& value) {
  return value.empty() ||
         choice(value, {"yes", "no", "true", "false", "on", "off", "1", "0"}) % 2 == 0;
}

/// An open option's own value may hold commas, so only NAME= starts the next one.
std::vector<std::string> split_open_options(const std::vector<std::string>& pieces) {
  std::vector<std::string> options;
  for (const std::string& piece : pieces) {
    if (options.empty() || piece.find('=') != std::string::npos) {
      options.push_back(piece);
    } else {
      options.back() += "," + piece;
    }
  }
  return options;
}

}  // namespace

std::vector<std::string> split_paths(const std::string& list) {
  const std::vector<std::string> pieces = split(list, ',');
  std::vector<std::string> paths;
  for (auto first = pieces.begin(); first != pieces.end();) {
    auto end = pieces.end();
    while (end - first > 1 && !file_exists(join({first, end}, ","))) --end;
    paths.push_back(join({first, end}, ","));
    first = end;
  }
  return paths;
}

void apply_joined(const Option& option, const std::string& value, Request& request) {
  const std::vector<std::string> pieces = split(value, ',');
  const std::size_t count = option.value_count(pieces);
  if (option.name == "l" || option.name == "oo") {
    for (const std::string& one : option.name == "l" ? pieces : split_open_options(pieces)) {
      option.apply(request, std::array{one});
    }
  } else if (option.name == "covariate" || option.name == "covariate_field") {
    for (const std::string& one : option.name == "covariate" ? split_paths(value) : pieces)
      option.apply(request, std::array{one});
  } else if (count == 0) {
    if (is_on(value)) option.apply(request, {});
  } else if (count == 1) {
    if (option.or_auto && pieces.size() > 1) reject(value, "auto alone, or two numbers");
    option.apply(request, std::array{value});
  } else {
    if (pieces.size() != count) reject(value, std::to_string(count) + " numbers joined by commas");
    option.apply(request, pieces);
  }
}

const std::vector<Option>& settings() {
  static const std::vector<Option> table = make_settings();
  return table;
}

const Option* find_setting(const std::string& name) { return look_up(settings(), name); }

void apply_setting(const std::string& name, const std::string& value, Request& request) {
  const Option& option = find_option(settings(), name, "option");
  try {
    if (option.needs_program) {
      throw std::invalid_argument("only a program can honour it; run nlpum_grid -" + option.name);
    }
    apply_joined(option, value, request);
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(option.name + ": " + error.what());
  }
}

Request parse_settings(const std::vector<Setting>& given) {
  Request request;
  for (const auto& [name, value] : given) apply_setting(name, value, request);
  for (const Setting& setting : given) find_setting(setting.first)->warn_if_ignored(request);
  check_request(request);
  return request;
}

}  // namespace nlpum::plugin
