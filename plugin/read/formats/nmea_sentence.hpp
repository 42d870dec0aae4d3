// SPDX-License-Identifier: MIT
// The sentences of NMEA 0183 that give positions and depths.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "read/text/fields.hpp"

namespace nlpum::plugin {

struct NmeaSentence {
  enum class Checksum { kAbsent, kRight, kWrong };

  Fields fields;  ///< The first is the talker and the type, such as "GPGGA".
  Checksum checksum = Checksum::kAbsent;

  /// Empty for a maker's own sentence, whose address starts with P.
  [[nodiscard]] std::string_view type() const {
    return fields[0][0] == 'P' ? "" : fields[0].substr(2);
  }
  /// Empty if there is no such field.
  [[nodiscard]] std::string_view field(std::size_t i) const {
    return i < fields.size() ? fields[i] : "";
  }
};

/// Takes the next sentence off a line, in which a logger may have put a time or a tag before it.
std::optional<NmeaSentence> take_sentence(std::string_view& line);

/// What is unknown is NaN.
struct NmeaFix {
  bool is_void = false;
  double seconds = NAN;  ///< Since midnight.
  double lon = NAN;
  double lat = NAN;
  double altitude = NAN;
  double quality = NAN;
  double satellites = NAN;
  double hdop = NAN;
};

struct NmeaDepth {
  enum class Below { kKeel, kTransducer, kSurface };

  double metres = NAN;
  double offset = NAN;  ///< From the transducer up to the waterline, or, if negative, to the keel.
  Below below = Below::kTransducer;
  int rank = 0;  ///< Of the sentences for one ping, the highest is used.
  std::string type{};
};

/// Both give nothing for a sentence of another type, and throw std::invalid_argument for a bad one.
std::optional<NmeaFix> fix_in(const NmeaSentence& sentence);
std::optional<NmeaDepth> depth_in(const NmeaSentence& sentence);

}  // namespace nlpum::plugin
