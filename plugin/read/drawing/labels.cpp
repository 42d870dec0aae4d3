// SPDX-License-Identifier: MIT
// Heights that are written beside the marks, or in the attributes of blocks.

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "read/drawing/drawing.hpp"
#include "read/drawing/nearest_points.hpp"
#include "read/text/axis_names.hpp"
#include "read/text/column_names.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// How far a text may start from its mark, in the heights of its letters.
constexpr double kFarthestLabel = 8;

struct HeightLabel {
  const Label* label;
  double height;
  bool has_decimals;
};

/// Surveyors' short forms, such as those for "reduced level" and "ground level".
bool names_level(const std::string& word) {
  constexpr std::array<std::string_view, 6> kWords{"el", "rl", "gl", "lvl", "level", "levels"};
  return std::ranges::count(kWords, folded(word)) > 0;
}

/// Reads texts such as "12.34", "+12,34", "x 12.34", "EL=12.34 m" and "(12.34)".
std::optional<HeightLabel> height_in(const Label& label) {
  const auto bare = [](std::string_view part) {
    constexpr std::string_view kSigns = " \t\n=:.()[]+'";
    part.remove_prefix(std::min(part.find_first_not_of(kSigns), part.size()));
    return std::string(part.substr(0, part.find_last_not_of(kSigns) + 1));
  };
  const std::string_view text = label.text;
  std::size_t first = text.find_first_of("0123456789");
  if (first == std::string_view::npos) return std::nullopt;
  const std::size_t end = std::min(text.find_first_not_of("0123456789.,", first), text.size());
  if (first > 0 && text[first - 1] == '.' && text.find_first_not_of(" +-") == first - 1) --first;
  std::string digits(text.substr(first, end - first));
  std::ranges::replace(digits, ',', '.');
  if (digits.find('.') != digits.rfind('.')) digits.erase(digits.find('.'), 1);
  std::string before = bare(text.substr(0, first));
  const bool is_negative = before.ends_with('-');
  if (is_negative) before = bare(before.substr(0, before.size() - 1));
  const std::string after = bare(text.substr(end));
  const bool is_height = before.empty() || before == "x" || before == "X" || before == "±" ||
                         names_level(before) || starts_as_axis(before, 2);
  const std::optional<double> number = to_number(digits);
  if (!number || !is_height || !(after.empty() || is_unit_word(after)) || after == "%" ||
      after == "°")
    return std::nullopt;
  return HeightLabel{&label, is_negative ? -*number : *number,
                     digits.find('.') != std::string::npos};
}

double reach_squared(const Label& label) {
  return label.letter_height > 0 ? adaptive::square(kFarthestLabel * label.letter_height)
                                 : INFINITY;
}

/// Beside a tag or a layer such as ELEV, other attributes are no heights of the ground, though they
/// be called HEIGHT. A rare one, such as a title block's LEVEL, decides nothing.
void prefer_elevations(std::vector<HeightLabel>& heights) {
  constexpr std::size_t kLabelsPerRareOne = 10;
  std::map<std::string, std::size_t> counts;
  for (const HeightLabel& height : heights) ++counts[height.label->group];
  std::size_t most = 0;
  for (const auto& [group, count] : counts) {
    if (names_elevation(group) || !columns_of_axis({group}, 2).empty())
      most = std::max(most, count);
  }
  std::erase_if(counts, [&](const auto& group) {
    return !names_elevation(group.first) || group.second * kLabelsPerRareOne < most;
  });
  if (counts.empty()) return;
  std::erase_if(heights, [&](const HeightLabel& height) {
    return height.label->is_attribute && !counts.contains(height.label->group);
  });
}

/// Point numbers are numbers too. So a tag or a layer that is named for heights comes first, and
/// then one that has decimals.
std::set<std::string> likeliest_groups(const std::vector<HeightLabel>& heights) {
  std::set<std::string> all;
  std::set<std::string> with_decimals;
  for (const HeightLabel& height : heights) {
    all.insert(height.label->group);
    if (height.has_decimals) with_decimals.insert(height.label->group);
  }
  const std::vector<std::string> names(all.begin(), all.end());
  std::set<std::string> named;
  for (const std::size_t i : columns_of_axis(names, 2)) named.insert(names[i]);
  if (named.empty()) std::ranges::copy_if(names, std::inserter(named, named.end()), names_level);
  return !named.empty() ? named : !with_decimals.empty() ? with_decimals : all;
}

/// The median offset of the texts from their nearest marks. A program writes all at one offset,
/// which in a crowded place may bring a text nearer to another mark than to its own.
Point usual_offset(const std::vector<HeightLabel>& heights, const NearestPoints& marks) {
  std::vector<Point> offsets;
  for (const HeightLabel& height : heights) {
    const Point& place = height.label->place;
    for (const auto& near : marks.around(place, 1)) {
      if (!height.label->is_attribute && near.distance_squared <= reach_squared(*height.label))
        offsets.push_back({place.x - near.point.x, place.y - near.point.y});
    }
  }
  if (offsets.empty()) return {};
  const auto median = [&](double Point::*axis) {
    const auto middle = offsets.begin() + std::ssize(offsets) / 2;
    std::ranges::nth_element(offsets, middle, {}, axis);
    return *middle.*axis;
  };
  const Point usual{median(&Point::x), median(&Point::y)};
  const double slack = std::hypot(usual.x, usual.y) / 10;
  const auto is_usual = [&](const Point& offset) {
    return std::hypot(offset.x - usual.x, offset.y - usual.y) <= slack;
  };
  return 2 * std::ranges::count_if(offsets, is_usual) > std::ssize(offsets) ? usual : Point{};
}

/// Gives each mark the likeliest of the texts that are nearest to it. Texts stand by themselves if
/// few of them have a mark.
std::vector<Figure> place_heights(const std::vector<HeightLabel>& heights, const Drawing& drawing) {
  std::vector<Point> places;
  for (const Figure& figure : drawing.figures) {
    if (figure.kind == Figure::Kind::kMark) places.push_back(figure.vertices[0]);
  }
  const NearestPoints marks(std::move(places));
  const Point offset = usual_offset(heights, marks);
  using Rank = std::pair<bool, double>;
  std::map<std::pair<double, double>, std::pair<Rank, double>> marked;
  std::vector<Figure> loose;
  for (const auto& [label, height, has_decimals] : heights) {
    const Point shift = label->is_attribute ? Point{} : offset;
    const auto near = marks.around({label->place.x - shift.x, label->place.y - shift.y}, 1);
    if (near.empty() || near[0].distance_squared > reach_squared(*label)) {
      loose.push_back(
          {Figure::Kind::kMark, {{label->place.x, label->place.y, height}}, label->group});
      continue;
    }
    const std::pair candidate{Rank{!has_decimals, near[0].distance_squared}, height};
    auto& best = marked.try_emplace({near[0].point.x, near[0].point.y}, candidate).first->second;
    best = std::min(best, candidate);
  }
  std::vector<Figure> figures;
  if (marked.size() < loose.size()) figures = std::move(loose);
  for (const auto& [place, best] : marked)
    figures.push_back({Figure::Kind::kMark, {{place.first, place.second, best.second}}, ""});
  return figures;
}

}  // namespace

bool names_elevation(const std::string& name) {
  const std::string lower = lower_case(name);
  return names_level(name) || lower == "elev" || lower == "elevation" || lower == "z";
}

LabelledMarks labelled_marks(const Drawing& drawing, const std::string& tag) {
  std::vector<HeightLabel> heights;
  LabelledMarks found;
  for (const Label& label : drawing.labels) {
    if (!tag.empty() && !(label.is_attribute && label.group == tag)) continue;
    if (const std::optional<HeightLabel> height = height_in(label)) {
      heights.push_back(*height);
    } else if (!tag.empty()) {
      ++found.unreadable;
    }
  }
  prefer_elevations(heights);
  const std::set<std::string> groups = likeliest_groups(heights);
  std::erase_if(heights,
                [&](const HeightLabel& height) { return !groups.contains(height.label->group); });
  found.groups.assign(groups.begin(), groups.end());
  found.is_of_attributes = std::ranges::all_of(
      heights, [](const HeightLabel& height) { return height.label->is_attribute; });
  found.marks = place_heights(heights, drawing);
  return found;
}

}  // namespace nlpum::plugin
