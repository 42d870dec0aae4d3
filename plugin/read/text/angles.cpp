// SPDX-License-Identifier: MIT
#include "read/text/angles.hpp"

#include <algorithm>
#include <string>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Signs = std::initializer_list<std::string_view>;

/// Of one angle, in bytes. The longest real spellings take about half of it.
constexpr std::size_t kLongestAngle = 64;

bool take_sign(std::string_view& text, Signs signs) {
  const auto* const found =
      std::ranges::find_if(signs, [&](std::string_view sign) { return text.starts_with(sign); });
  if (found != signs.end()) text = trimmed(text.substr(found->size()));
  return found != signs.end();
}

// The single bytes are those of Windows-1252. A doubled quote is one inside a quoted field.
bool take_degree_sign(std::string_view& text) {
  return take_sign(text, {"°", "º", "˚", "\xB0", "\xBA", "deg", "d"});
}
bool take_minute_sign(std::string_view& text) {
  return take_sign(text, {"'", "′", "’", "´", "\x92", "\xB4", "m"});
}
bool take_second_sign(std::string_view& text) {
  return take_sign(text, {"\"\"", "\"", "''", "″", "”", "’’", "′′", "\x94"});
}

bool is_hemisphere(char letter) {
  return std::string_view("NSEW").find(letter) != std::string_view::npos;
}

bool is_hemisphere(std::string_view field) { return field.size() == 1 && is_hemisphere(field[0]); }

}  // namespace

std::optional<Angle> read_angle(std::string_view field) {
  if (field.empty() || field.size() > kLongestAngle) return std::nullopt;
  Angle angle;
  if (is_hemisphere(field.front())) {
    angle.hemisphere = field.front();
    field = trimmed(field.substr(1));
  } else if (is_hemisphere(field.back())) {
    angle.hemisphere = field.back();
    field = trimmed(field.substr(0, field.size() - 1));
  }
  const bool has_minus = take_sign(field, {"-", "−"});
  if (!has_minus) take_sign(field, {"+"});
  if (field.empty() || (has_minus && angle.hemisphere != 0)) return std::nullopt;

  double unit = 1;
  int part = 0;
  for (bool has_decimals = false; !field.empty(); ++part, unit /= 60) {
    std::string digits(field.substr(0, field.find_first_not_of("0123456789.,")));
    std::ranges::replace(digits, ',', '.');
    const std::optional<double> number = to_number(digits);
    if (!number || has_decimals || part > 2 || *number > (part == 0 ? 360 : 60))
      return std::nullopt;
    has_decimals = digits.find('.') != std::string::npos;
    // Programs round 59.999 up and forget to carry, but never in whole minutes.
    if (part == 1 && *number == 60 && !has_decimals) return std::nullopt;
    angle.degrees += *number * unit;
    field = trimmed(field.substr(digits.size()));
    const bool has_sign = part == 0   ? take_degree_sign(field)
                          : part == 1 ? take_minute_sign(field)
                                      : take_second_sign(field) || take_sign(field, {"s"});
    angle.is_marked = angle.is_marked || (part == 0 ? has_sign : angle.hemisphere != 0);
    if (!has_sign && take_sign(field, {":", "-"}) && field.empty()) return std::nullopt;
  }
  if (angle.axis() == 1 && angle.degrees > 90) return std::nullopt;
  if (has_minus || angle.hemisphere == 'S' || angle.hemisphere == 'W')
    angle.degrees = -angle.degrees;
  return angle;
}

void join_angles(std::vector<std::string_view>& fields) {
  constexpr std::size_t kMostPieces = 4;
  const auto joined = [&](std::size_t first, std::size_t count) {
    const std::string_view last = fields[first + count - 1];
    return std::string_view(fields[first].data(), last.data() + last.size());
  };
  const auto is_whole = [&](std::size_t first, std::size_t count) {
    const std::string_view text = joined(first, count);
    const std::optional<Angle> angle = read_angle(text);
    // A bare number at the end may be the next column.
    const bool ends_bare = text.back() >= '0' && text.back() <= '9';
    const bool has_sign = text.find_first_not_of("0123456789.,NSEW \t") != std::string_view::npos;
    return angle && angle->is_marked &&
           (has_sign ? !ends_bare
                     : count == kMostPieces || is_hemisphere(fields[first + count - 1]));
  };
  for (std::size_t first = 0; first < fields.size(); ++first) {
    for (std::size_t count = std::min(kMostPieces, fields.size() - first); count > 1; --count) {
      if (!is_whole(first, count)) continue;
      fields[first] = joined(first, count);
      const auto next = fields.begin() + static_cast<std::ptrdiff_t>(first + 1);
      fields.erase(next, next + static_cast<std::ptrdiff_t>(count - 1));
      break;
    }
  }
}

}  // namespace nlpum::plugin
