// SPDX-License-Identifier: MIT
#include <stdexcept>

#include "front_ends/driver/dataset_spec.hpp"
#include "support/text.hpp"

namespace nlpum::driver {
namespace {

constexpr std::string_view kNameLetters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
constexpr std::size_t kNone = std::string_view::npos;

/// The length of the name that `text` starts with, if `next` follows it. Otherwise 0.
std::size_t name_before(char next, std::string_view text) {
  const std::size_t end = text.find_first_not_of(kNameLetters);
  return end != kNone && text[end] == next ? end : 0;
}

/// Takes a quoted string off the front of `rest`. Inside it, "" stands for one quote.
std::string take_quoted(std::string_view& rest) {
  std::string value;
  for (std::size_t i = 1; i < rest.size(); ++i) {
    if (rest[i] == '"' && (++i == rest.size() || rest[i] != '"')) {
      rest.remove_prefix(i);
      return value;
    }
    value += rest[i];
  }
  throw std::invalid_argument("the closing quote is missing from " + plugin::in_quotes(rest));
}

std::string take_value(const std::string& name, std::string_view& rest) {
  if (rest.starts_with('"')) return take_quoted(rest);
  // EPSG:32616 is too common to need quotes. No CRS is spelt as a bare authority.
  std::size_t from = 0;
  if (plugin::lower_case(name).ends_with("_srs")) {
    const std::string authority = plugin::lower_case(rest.substr(0, name_before(':', rest)));
    for (const std::string_view known : {"epsg", "esri", "ignf", "ogc"}) {
      if (authority == known) from = known.size() + 1;
    }
  }
  std::string value(rest.substr(0, rest.find(':', from)));
  rest.remove_prefix(value.size());
  return value;
}

}  // namespace

bool is_connection_string(std::string_view name) {
  return plugin::lower_case(name.substr(0, kPrefix.size())) == plugin::lower_case(kPrefix);
}

DatasetSpec parse_connection_string(std::string_view text) {
  const std::string form = "; write NLPUM:[KEY=VALUE:]...SOURCE";
  if (!is_connection_string(text)) throw std::invalid_argument("the prefix is missing" + form);
  std::string_view rest = text.substr(kPrefix.size());
  DatasetSpec spec;
  while (const std::size_t length = name_before('=', rest)) {
    const std::string name(rest.substr(0, length));
    rest.remove_prefix(length + 1);
    spec.settings.push_back({name, take_value(name, rest)});
    if (!rest.starts_with(':')) {
      throw std::invalid_argument("a colon and SOURCE must follow the value of " + name +
                                  "; put SOURCE in double quotes if it starts like a key");
    }
    rest.remove_prefix(1);
  }
  const bool quoted = rest.starts_with('"');
  spec.source = quoted ? take_quoted(rest) : std::string(rest);
  if (quoted && !rest.empty()) {
    throw std::invalid_argument(plugin::in_quotes(rest) + " follows the quoted SOURCE" + form);
  }
  if (spec.source.empty()) throw std::invalid_argument("SOURCE is missing" + form);
  return spec;
}

}  // namespace nlpum::driver
