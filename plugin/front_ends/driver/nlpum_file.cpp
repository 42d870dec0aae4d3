// SPDX-License-Identifier: MIT
#include <stdexcept>

#include "front_ends/driver/dataset_spec.hpp"
#include "support/text.hpp"

namespace nlpum::driver {
namespace {

constexpr std::string_view kSignature = "nlpum ";
constexpr std::string_view kVersion = "1";

[[noreturn]] void fail(int line, const std::string& message) {
  throw std::invalid_argument("line " + std::to_string(line) + ": " + message);
}

void check_version(std::string_view line) {
  if (!is_nlpum_file(line)) fail(1, "a .nlpum file must start with the line 'nlpum 1'");
  const std::string_view version =
      plugin::trimmed(plugin::without_byte_order_mark(line).substr(kSignature.size()));
  if (version != kVersion) {
    fail(1, "this nlpum reads version 1, not " + plugin::in_quotes(version) + "; upgrade nlpum");
  }
}

void read_line(std::string_view line, int number, DatasetSpec& spec) {
  if (line.empty() || line.starts_with('#')) return;
  if (line.find('\0') != std::string_view::npos) fail(number, "a NUL byte; save the file as UTF-8");
  const std::size_t equals = line.find('=');
  if (equals == 0 || equals == std::string_view::npos) {
    fail(number, "expected KEY = VALUE, but got " + plugin::in_quotes(line));
  }
  const std::string name(plugin::trimmed(line.substr(0, equals)));
  const std::string value(plugin::trimmed(line.substr(equals + 1)));
  if (plugin::lower_case(name) != "source") {
    spec.settings.push_back({name, value, number});
  } else if (value.empty()) {
    fail(number, "the source has no name");
  } else if (spec.source.empty()) {
    spec.source = value;
  } else {
    spec.more_sources.push_back(value);
  }
}

}  // namespace

bool is_nlpum_file(std::string_view start) {
  start = plugin::without_byte_order_mark(start);
  return start.starts_with(kSignature) && start.size() > kSignature.size() &&
         start[kSignature.size()] >= '0' && start[kSignature.size()] <= '9';
}

DatasetSpec parse_nlpum_file(std::string_view text) {
  DatasetSpec spec;
  int number = 0;
  for (std::string& line : plugin::split(text, '\n')) {
    if (line.ends_with('\r')) line.pop_back();
    if (++number == 1) {
      check_version(line);
    } else {
      read_line(plugin::trimmed(line), number, spec);
    }
  }
  if (spec.source.empty()) {
    throw std::invalid_argument("no source is named; add a line such as 'source = points.csv'");
  }
  return spec;
}

}  // namespace nlpum::driver
