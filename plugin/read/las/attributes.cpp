// SPDX-License-Identifier: MIT
// Byte positions are those of the point records in the ASPRS LAS specification.
#include "read/las/attributes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "read/common/bytes.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using LasAttributes = std::vector<LasAttribute>;
using enum LasAttribute::Type;

double stored_number(LasAttribute::Type type, const char* at) {
  switch (type) {
    case kU8:
      return load<std::uint8_t>(at);
    case kI8:
      return load<std::int8_t>(at);
    case kU16:
      return load<std::uint16_t>(at);
    case kI16:
      return load<std::int16_t>(at);
    case kU32:
      return load<std::uint32_t>(at);
    case kI32:
      return load<std::int32_t>(at);
    case kU64:
      return static_cast<double>(load<std::uint64_t>(at));
    case kI64:
      return static_cast<double>(load<std::int64_t>(at));
    case kFloat:
      return load<float>(at);
    case kDouble:
      break;
  }
  return load<double>(at);
}

LasAttributes standard_attributes(const LasHeader& header) {
  const int format = header.format;
  LasAttributes all{{"z", 8, kI32, 0, 0, header.scale[2], header.offset[2]},
                    {"intensity", 12, kU16}};
  const auto add = [&](const LasAttributes& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  if (format >= 6) {
    add({{"return_number", 14, kU8, 0, 4},
         {"number_of_returns", 14, kU8, 4, 4},
         {"classification", 16},
         {"scanner_channel", 15, kU8, 4, 2},
         {"scan_direction_flag", 15, kU8, 6, 1},
         {"edge_of_flight_line", 15, kU8, 7, 1},
         {"scan_angle", 18, kI16, 0, 0, 0.006},
         {"user_data", 17},
         {"point_source_id", 20, kU16},
         {"gps_time", 22, kDouble}});
  } else {
    add({{"return_number", 14, kU8, 0, 3},
         {"number_of_returns", 14, kU8, 3, 3},
         {"classification", 15, kU8, 0, header.minor_version > 0 ? 5 : 8},
         {"scan_direction_flag", 14, kU8, 6, 1},
         {"edge_of_flight_line", 14, kU8, 7, 1},
         {"scan_angle", 16, kI8},
         {"user_data", 17},
         {"point_source_id", 18, kU16}});
    if (format != 0 && format != 2) add({{"gps_time", 20, kDouble}});
  }
  constexpr std::array<std::size_t, 11> kColourStarts{0, 0, 20, 28, 0, 28, 0, 30, 30, 0, 30};
  if (const std::size_t red = kColourStarts.at(format); red > 0)
    add({{"red", red, kU16}, {"green", red + 2, kU16}, {"blue", red + 4, kU16}});
  if (format == 8 || format == 10) add({{"nir", 36, kU16}});
  return all;
}

/// The `element` counts from 0 in the arrays that old files may have, and is otherwise 0.
LasAttribute extra_attribute(const char* description, LasAttribute::Type type, int element) {
  const int options = load<std::uint8_t>(description + 3);
  const char* slot = description + 8 * element;
  LasAttribute extra{
      std::string(description + 4, std::find(description + 4, description + 36, '\0'))};
  extra.type = type;
  if ((options & 1) != 0) {
    // It is stored in the widest type of its kind.
    const double nodata = stored_number(type >= kFloat  ? kDouble
                                        : type % 2 == 0 ? kI64
                                                        : kU64,
                                        slot + 40);
    extra.nodata = type == kFloat ? static_cast<float>(nodata) : nodata;
  }
  if ((options & 8) != 0) extra.scale = load<double>(slot + 112);
  if ((options & 16) != 0) extra.offset = load<double>(slot + 136);
  return extra;
}

std::string bare_name(const std::string& name) {
  std::string bare = lower_case(name);
  std::erase_if(bare, [](char c) { return c == '_' || c == ' '; });
  return bare;
}

}  // namespace

bool reads_attributes(const ReadOptions& options) {
  return !options.by_field.empty() ||
         !(options.z_field.empty() || lower_case(options.z_field) == "z");
}

double LasAttribute::value(const char* record) const {
  if (bits > 0) return (load<std::uint8_t>(record + start) >> first_bit) & ((1 << bits) - 1);
  const double stored = stored_number(type, record + start);
  return stored == nodata ? NAN : stored * scale + offset;
}

std::vector<LasAttribute> attributes_of(LasFile& file) {
  constexpr std::size_t kDescriptionBytes = 192;
  constexpr std::array<std::size_t, 10> kTypeBytes{1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
  const LasHeader& header = file.header();
  LasAttributes all = standard_attributes(header);
  const std::string descriptions = file.record("LASF_Spec", 4);
  std::size_t start = kLasPointBytes[header.format];
  for (std::size_t at = 0; at + kDescriptionBytes <= descriptions.size(); at += kDescriptionBytes) {
    const char* description = &descriptions[at];
    const int code = load<std::uint8_t>(description + 2);
    if (code > 30) break;  // Its size is not known, nor then the places of those after it.
    if (code == 0) start += load<std::uint8_t>(description + 3);
    for (int element = 0; element < (code + 9) / 10; ++element) {
      LasAttribute extra =
          extra_attribute(description, LasAttribute::Type((code - 1) % 10 + 1), element);
      if (code > 10) extra.name.append("_").append(std::to_string(element + 1));
      extra.start = start;
      start += kTypeBytes[(code - 1) % 10];
      if (start <= header.point_bytes) all.push_back(std::move(extra));
    }
  }
  return all;
}

LasAttribute find_attribute(const std::vector<LasAttribute>& attributes, const std::string& name,
                            const std::string& flag, const std::string& path) {
  std::vector<std::string> names;
  names.reserve(attributes.size());
  for (const LasAttribute& attribute : attributes) names.push_back(attribute.name);
  auto found = std::ranges::find(names, name);
  if (found == names.end()) found = std::ranges::find(names, bare_name(name), bare_name);
  if (found != names.end()) return attributes[found - names.begin()];
  throw std::invalid_argument(path + " has no attribute " + in_quotes(name) + "; give " + flag +
                              " with one of: " + join(names));
}

}  // namespace nlpum::plugin
