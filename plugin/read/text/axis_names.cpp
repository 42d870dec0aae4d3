// SPDX-License-Identifier: MIT
#include "read/text/axis_names.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <span>

#include "support/crs.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Words = std::vector<std::string>;
using Lists = std::array<std::string_view, 3>;  // For x, y and z. Each word stands between spaces.

constexpr Lists kUsual{
    " x east easting eastings lon long lng longitude xcoord rechtswert ost ostwert longitud ",
    " y north northing northings lat latitude ycoord hochwert nord nordwert latitud ",
    " z elev elevation height alt altitude depth value zcoord höhe hoehe tiefe cota "};
constexpr Lists kLetters{" e ", " n ", " h "};
constexpr Lists kAngles{
    " lon long lng longitude longitud longitudine länge laenge längengrad laengengrad lengtegraad "
    "lengdegrad längdgrad długość dlugosc boylam bujur pituusaste долгота довгота 经度 經度 経度 "
    "경도 الطول देशांतर ",
    " lat latitude latitud latitudine breite breitengrad breedtegraad breddegrad breddgrad "
    "szerokość szerokosc enlem lintang leveysaste широта 纬度 緯度 위도 العرض अक्षांश ",
    " "};
constexpr Lists kRare{
    " este est leste westing rechts oost øst öst östlig itä wschód doğu dogu восток схід "
    "东 東 东坐标 東座標 ",
    " norte southing hoch noord norr nordlig pohjoinen północ kuzey север північ 北 "
    "北坐标 北座標 ",
    " elevación elevacion elevação elevacao élévation altitud altitudine altura hauteur profondeur "
    "profundidad profundidade profondità quota hoogte diepte høyde höjd højde dybde djup korkeus "
    "wysokość rzędna yükseklik высота глубина отметка 高程 高度 标高 標高 海拔 水深 고도 "
    "الارتفاع ऊंचाई "};
constexpr std::string_view kFillers = " coord coordinate point utm decimal ";
constexpr std::string_view kUnitWords =
    " m ft km mm cm metre metres meter meters feet usft ftus deg degrees dd ° % pct ppm ppb ms nt "
    "mgal ";
constexpr std::string_view kTypeWords = " real float double int integer string ";
/// These may be written onto an axis's word with no break, as in "gpslat".
constexpr std::array<std::string_view, 13> kAffixes{"gps",   "gnss", "utm",     "wgs",   "dd",
                                                    "deg",   "dec",  "decimal", "coord", "pos",
                                                    "local", "grid", "map"};
/// A name with one of these is about a coordinate, and is not one.
constexpr std::string_view kQualifiers =
    " err error sd std stdev stddev dev sigma acc accuracy precision uncertainty res residual "
    "delta "
    "diff offset shift vel velocity speed count id flag quality rms dop var variance min max mean "
    "normal ref hemisphere hemi dir direction unit units datum antenna ant instrument target rod "
    "pole geoid tree sec minutes seconds base ";

bool is_among(std::string_view word, std::string_view words) {
  return !word.empty() && words.find(' ' + std::string(word) + ' ') != std::string_view::npos;
}

/// The words before any bracket, less those for units and the like.
Words leading_words(const std::string& name) {
  std::string lower = folded(name);
  lower.resize(std::min(lower.size(), lower.find_first_of("([")));
  std::ranges::replace_if(
      lower, [](char c) { return c == '_' || c == '-' || c == '.' || c == '/'; }, ' ');
  Words words = split(lower, ' ');
  std::erase_if(words, [](const auto& word) {
    return word.empty() || is_among(word, kFillers) || is_unit_word(word) || is_type_word(word);
  });
  return words;
}

bool is_axis_word(const std::string& word, std::size_t axis) {
  return is_among(word, kUsual[axis]) || is_among(word, kAngles[axis]) ||
         is_among(word, kRare[axis]);
}

std::string without_affix(const std::string& word) {
  for (const std::string_view affix : kAffixes) {
    const std::size_t length = word.size() - std::min(word.size(), affix.size());
    std::string rest = word.starts_with(affix) ? word.substr(affix.size())
                       : word.ends_with(affix) ? word.substr(0, length)
                                               : "";
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (is_axis_word(rest, axis) || is_among(rest, kLetters[axis])) return rest;
    }
  }
  return word;
}

/// Every word of the name. Digits, punctuation and a capital after a small letter all end one.
Words all_words(const std::string& given) {
  CPLString name(given);
  for (const char* sign : {"°", "（", "）"}) name.replaceAll(sign, ' ');
  const auto is_capital = [&](std::size_t i) { return name[i] >= 'A' && name[i] <= 'Z'; };
  const auto is_small = [&](std::size_t i) { return name[i] >= 'a' && name[i] <= 'z'; };
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    // The N of "UTM33N_X" is a hemisphere. That of "UTM33N" alone, or of "WGS84N", is the axis.
    const bool is_hemisphere = i > 0 && name[i] == 'N' && name[i - 1] >= '0' &&
                               name[i - 1] <= '9' && !is_small(i + 1) &&
                               (i + 1 < name.size() || name.find_first_of("XYxy") < i);
    if (is_hemisphere) continue;
    if (i > 0 && is_capital(i) && (is_small(i - 1) || (is_capital(i - 1) && is_small(i + 1))))
      spaced += ' ';
    spaced +=
        is_capital(i) || is_small(i) || static_cast<unsigned char>(name[i]) > 127 ? name[i] : ' ';
  }
  Words words = split(folded(spaced), ' ');
  std::erase(words, "");
  for (std::string& word : words) word = without_affix(word);
  return words;
}

bool holds_word(const Words& words, std::size_t axis) {
  return std::ranges::any_of(words, [&](const std::string& word) {
    return word != "x" && word != "y" && word != "z" && word != "value" && is_axis_word(word, axis);
  });
}

/// The word without a word for longitude or latitude at either end: "n" for "nlat". Empty if it has
/// no such word, or too much besides.
std::string beside_angle(const std::string& word, std::size_t axis) {
  constexpr std::size_t kLongestAffix = 8;
  constexpr std::size_t kShortestAngle = 3;
  for (std::size_t length = 1; length <= kLongestAffix && length + kShortestAngle <= word.size();
       ++length) {
    const std::size_t rest = word.size() - length;
    if (is_among(word.substr(length), kAngles[axis])) return word.substr(0, length);
    if (is_among(word.substr(0, rest), kAngles[axis])) return word.substr(rest);
  }
  return {};
}

/// Whether the words are such as "nlat" and "elon", or "shiplat" and "shiplon". Either alone may be
/// an ordinary word, as "flat" is.
bool are_joined_angles(const Words& words, const Words& partner, std::size_t axis) {
  if (words.empty() || partner.empty()) return false;
  const std::string own = beside_angle(words[0], axis);
  const std::string other = beside_angle(partner[0], 1 - axis);
  if (own.empty() || is_among(own, kQualifiers)) return false;
  return own == other || (own.size() == 1 && other.size() == 1);
}

/// The name's words, with the letter for this axis changed to the one for the other horizontal
/// axis. Empty if it has no such letter.
Words with_other_letter(Words words, std::size_t axis) {
  for (std::string& word : words) {
    for (const std::string_view pair : {"xy", "en"}) {
      if (word != pair.substr(axis, 1)) continue;
      word = pair.substr(1 - axis, 1);
      return words;
    }
  }
  return {};
}

/// "X (N)" is a northing, as surveyors in many countries have it.
bool says_other_way(const Words& words, std::size_t axis) {
  if (axis == 2 || holds_word(words, axis)) return false;
  const bool has_letter = std::ranges::any_of(
      words, [&](const std::string& word) { return is_among(word, kLetters[1 - axis]); });
  return holds_word(words, 1 - axis) ||
         (has_letter && std::ranges::count(words, axis == 0 ? "x" : "y") > 0);
}

/// Unlike all_words(), it keeps digits and signs, so that "10m" and "m^2" are no units.
Words label_words(std::string_view text) {
  constexpr std::string_view kBreaks = "_-.,:/()[]";
  std::string spaced;
  char last = ' ';
  for (const char c : text) {
    if (c >= 'A' && c <= 'Z' && last >= 'a' && last <= 'z') spaced += ' ';
    spaced += kBreaks.find(c) == std::string_view::npos ? c : ' ';
    last = c;
  }
  Words words = split(folded(spaced), ' ');
  std::erase(words, "");
  return words;
}

/// Of words that are a unit of length and then at most a datum, as "ft NAVD88" is. Otherwise 0.
double metres_of_words(std::span<const std::string> words) {
  constexpr std::array<std::string_view, 19> kDatums{
      "above", "below", "asl", "amsl", "msl", "agl", "bgl", "bsl", "navd", "ngvd",
      "mllw",  "nap",   "nhn", "ahd",  "aod", "odn", "wgs", "egm", "ü"};
  constexpr std::size_t kLongestUnit = 3;
  for (std::size_t count = std::min(words.size(), kLongestUnit); count > 0; --count) {
    const Words unit(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(count));
    const std::string rest = join({words.begin() + std::ssize(unit), words.end()}, "");
    const auto is_datum = [&](std::string_view datum) { return rest.starts_with(datum); };
    if (!rest.empty() && std::ranges::none_of(kDatums, is_datum)) continue;
    // "US ft" and "ftUS" are one word, but "mM" is no millimetre.
    const std::string whole = join(unit, "");
    const bool is_us = count == 2 && whole.find("us") != std::string::npos;
    if (const double metres = units_named(is_us ? whole : join(unit, " ")).z_metres; metres > 0)
      return metres;
  }
  return 0;
}

}  // namespace

double metres_in_name(const std::string& name) {
  constexpr std::string_view kHeights = " h el rl level top base bottom thickness dem dtm dsm ";
  // A query may name a column by the formula that converts it.
  if (name.find('*') != std::string::npos) return 0;
  const std::size_t bracket = name.find_first_of("([");
  const Words words = label_words(name);
  bool is_height = false;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (is_height && !to_number(words[i - 1])) {
      if (const double metres = metres_of_words(std::span(words).subspan(i)); metres > 0)
        return metres;
    }
    // What follows is the rest of a ratio, as in "m per km".
    if (word == "per" || units_named(word).z_metres > 0) break;
    is_height = is_height || is_among(word, kHeights) ||
                (is_axis_word(word, 2) && (word != "value" || words.size() == 2));
  }
  // Any other name must set its unit apart, since "res_ohm_m" is no length.
  return bracket == std::string::npos ? 0 : metres_of_words(label_words(name.substr(bracket)));
}

std::string folded(std::string_view name) {
  std::string lower = lower_case(name);
  for (std::size_t i = 1; i < lower.size(); ++i) {
    const auto byte = static_cast<unsigned char>(lower[i]);
    // In UTF-8, the capitals of Latin-1 are C3 80 to C3 9E, and those of Cyrillic D0 90 to D0 AF.
    if (lower[i - 1] == '\xC3' && byte < 0x9F) lower[i] = static_cast<char>(byte | 0x20);
    if (lower[i - 1] != '\xD0' || byte < 0x90 || byte > 0xAF) continue;
    if (byte >= 0xA0) lower[i - 1] = '\xD1';
    lower[i] = static_cast<char>(byte < 0xA0 ? byte + 0x20 : byte - 0x20);
  }
  return lower;
}

bool starts_as_axis(const std::string& name, std::size_t axis) {
  const Words words = leading_words(name);
  return !words.empty() &&
         (is_among(words[0], kUsual[axis]) || is_among(words[0], kLetters[axis]) ||
          (words.size() == 1 && is_axis_word(words[0], axis)));
}

Likeness likeness(const Words& header, std::size_t column, std::size_t axis) {
  const Words words = all_words(header[column]);
  if (says_other_way(words, axis)) return kNotAxis;
  const Words leading = leading_words(header[column]);
  if (leading.size() == 1) {
    if (is_among(leading[0], kUsual[axis])) return kUsualName;
    if (is_among(leading[0], kLetters[axis])) return kBareLetter;
    if (is_axis_word(leading[0], axis)) return kRareName;
  }
  const bool is_qualified =
      header.size() > 3 && std::ranges::any_of(words, [](const std::string& word) {
        return is_among(word, kQualifiers);
      });
  if (!is_qualified && axis == 2) {
    if (holds_word(words, 0) || holds_word(words, 1)) return kNotAxis;
    if (holds_word(words, axis)) return kHoldsWord;
    if (std::ranges::count(words, "z") > 0) return kHoldsLetter;
  } else if (!is_qualified) {
    if (holds_word(words, axis)) return holds_word(words, 1 - axis) ? kNotAxis : kHoldsWord;
    if (says_other_way(words, 1 - axis)) return kHoldsWord;
    const Words partner = with_other_letter(words, axis);
    const bool may_be_joined = !words.empty() && !beside_angle(words[0], axis).empty();
    // A search of every column for every column would be slow in a very wide table.
    constexpr std::size_t kNear = 3;
    for (std::size_t i = column - std::min(column, kNear);
         (!partner.empty() || may_be_joined) && i < std::min(header.size(), column + kNear + 1);
         ++i) {
      const Words others = all_words(header[i]);
      if ((!partner.empty() && others == partner) || are_joined_angles(words, others, axis))
        return kHoldsLetter;
    }
  }
  return starts_as_axis(header[column], axis) ? kStartsAsAxis : kNotAxis;
}

bool names_angles(const std::string& x, const std::string& y) {
  const auto holds_angle = [](const std::string& name) {
    return std::ranges::any_of(all_words(name), [](const std::string& word) {
      return is_among(word, kAngles[0]) || is_among(word, kAngles[1]);
    });
  };
  return (holds_angle(x) && holds_angle(y)) || are_joined_angles(all_words(x), all_words(y), 0);
}

bool is_unit_word(std::string_view word) { return is_among(lower_case(word), kUnitWords); }

bool is_type_word(std::string_view word) { return is_among(lower_case(word), kTypeWords); }

bool is_labelled_form(const std::string& name, const std::string& bare) {
  std::string_view rest = name;
  const std::size_t gap = rest.find_first_of(" ,:");
  if (gap != std::string_view::npos && is_type_word(rest.substr(0, gap)))
    rest = trimmed(rest.substr(gap + 1));
  if (!rest.starts_with(bare)) return false;
  rest.remove_prefix(bare.size());
  if (rest.empty()) return true;
  // A space parts any unit from a name. Other marks join the words of one name, too.
  if (rest[0] != ' ')
    return rest.find_first_of("_/:,.") == 0 &&
           (is_unit_word(trimmed(rest.substr(1))) || is_type_word(rest.substr(1)));
  return std::ranges::none_of(all_words(std::string(rest)),
                              [](const std::string& word) { return is_among(word, kQualifiers); });
}

}  // namespace nlpum::plugin
