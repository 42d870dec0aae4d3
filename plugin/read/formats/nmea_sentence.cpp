// SPDX-License-Identifier: MIT
#include "read/formats/nmea_sentence.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "read/text/encoding.hpp"
#include "read/text/numbers.hpp"
#include "support/crs.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kAddressLength = 5;

bool starts_with_address(std::string_view text) {
  return text.size() > kAddressLength && text[kAddressLength] == ',' &&
         std::ranges::all_of(text.substr(0, kAddressLength),
                             [](char c) { return c >= 'A' && c <= 'Z'; });
}

/// Of dddmm.mmm and the hemisphere after it. `sides` has the positive letter first.
double nmea_degrees(const NmeaSentence& sentence, std::size_t field, std::string_view sides,
                    double most) {
  const double number = number_or_missing(sentence.field(field));
  const std::string_view side = sentence.field(field + 1);
  const double minutes = std::fmod(number, 100);
  const double degrees = std::floor(number / 100) + minutes / 60;
  if (!(number >= 0 && minutes <= 60 && degrees <= most) || side.size() != 1 ||
      sides.find(side) == std::string_view::npos) {
    throw std::invalid_argument(in_quotes(as_utf8(sentence.field(field)) + ',' + as_utf8(side)) +
                                " is not degrees, minutes and a hemisphere");
  }
  return side[0] == sides[0] ? degrees : -degrees;
}

double seconds_of_day(std::string_view hhmmss) {
  const double number = number_or_missing(hhmmss);
  return std::floor(number / 1e4) * 3600 + std::fmod(std::floor(number / 100), 100) * 60 +
         std::fmod(number, 100);
}

}  // namespace

std::optional<NmeaSentence> take_sentence(std::string_view& line) {
  do {
    const std::size_t dollar = line.find('$');
    if (dollar == std::string_view::npos) return std::nullopt;
    line.remove_prefix(dollar + 1);
  } while (!starts_with_address(line));
  std::string_view body = line.substr(0, line.find_first_of("*$"));
  line.remove_prefix(body.size());
  NmeaSentence sentence;
  if (line.starts_with('*')) {
    unsigned sum = 0;
    for (const char letter : body) sum ^= static_cast<unsigned char>(letter);
    const std::string_view digits = line.substr(1, 2);
    unsigned stated = ~sum;
    std::from_chars(digits.data(), digits.data() + digits.size(), stated, 16);
    sentence.checksum =
        stated == sum ? NmeaSentence::Checksum::kRight : NmeaSentence::Checksum::kWrong;
  }
  split_fields(body, ',', sentence.fields);
  return sentence;
}

std::optional<NmeaFix> fix_in(const NmeaSentence& sentence) {
  const std::string_view type = sentence.type();
  if (type != "GGA" && type != "RMC" && type != "GLL") return std::nullopt;
  const std::size_t latitude = type == "GGA" ? 2 : type == "RMC" ? 3 : 1;
  const std::string_view status = sentence.field(type == "RMC" ? 2 : 6);
  const std::string_view mode = type == "GGA" ? "" : sentence.field(type == "RMC" ? 12 : 7);
  NmeaFix fix;
  // Quality 6 and mode E are dead reckoning.
  fix.is_void = status == "V" || status == "0" || status == "6" || mode == "N" || mode == "E" ||
                sentence.field(latitude).empty();
  if (fix.is_void) return fix;
  fix.lat = nmea_degrees(sentence, latitude, "NS", 90);
  fix.lon = nmea_degrees(sentence, latitude + 2, "EW", 180);
  fix.seconds = seconds_of_day(sentence.field(type == "GLL" ? 5 : 1));
  if (type == "GGA") {
    fix.quality = number_or_missing(status);
    fix.satellites = number_or_missing(sentence.field(7));
    fix.hdop = number_or_missing(sentence.field(8));
    fix.altitude = number_or_missing(sentence.field(9));
  }
  return fix;
}

std::optional<NmeaDepth> depth_in(const NmeaSentence& sentence) {
  const std::string_view type = sentence.type();
  const auto number = [&](std::size_t i) { return number_or_missing(sentence.field(i)); };
  NmeaDepth depth;
  if (type == "DPT") {
    depth = {.metres = number(1), .offset = number(2)};
    // Only with an offset up to the waterline does it say as much as DBS.
    depth.rank = depth.offset > 0 ? 4 : 2;
  } else if (type == "DBT" || type == "DBS" || type == "DBK") {
    depth = {.metres = number(3), .rank = type == "DBS" ? 3 : 1};
    if (type == "DBS") depth.below = NmeaDepth::Below::kSurface;
    if (type == "DBK") depth.below = NmeaDepth::Below::kKeel;
    if (std::isnan(depth.metres)) depth.metres = number(1) * units_named("foot").z_metres;
    if (std::isnan(depth.metres)) depth.metres = number(5) * units_named("fathom").z_metres;
  } else {
    return std::nullopt;
  }
  depth.type = type;
  // A sounder that has lost the bottom sends 0 or nothing.
  if (!(depth.metres > 0)) depth = {.offset = depth.offset};
  return depth;
}

}  // namespace nlpum::plugin
