// SPDX-License-Identifier: MIT
#include "filter/groups.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "read/text/numbers.hpp"
#include "support/dates.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Labels = std::vector<std::string>;

/// Empty unless every label can be read.
template <class Read>
std::vector<double> read_labels(const Labels& labels, const Read& read) {
  std::vector<double> values;
  for (const std::string& label : labels) {
    const std::optional<double> value = read(label);
    if (!value || !std::isfinite(*value)) return {};
    values.push_back(*value);
  }
  return values;
}

/// Empty unless the labels are dates that can be read in only one way.
std::vector<double> times_of_labels(const Labels& labels) {
  const auto read_as = [&](DateOrder order) {
    return read_labels(labels, [&](const std::string& label) { return read_date(label, order); });
  };
  const std::vector<double> day_first = read_as(DateOrder::kDayFirst);
  const std::vector<double> month_first = read_as(DateOrder::kMonthFirst);
  const std::string outcome =
      ", so the bands are in the order of the alphabet and have no times; write dates as "
      "2020-01-31";
  if (!day_first.empty() && !month_first.empty() && day_first != month_first) {
    warn("-by: nothing shows whether the day or the month comes first in " + in_quotes(labels[0]) +
         outcome);
    return {};
  }
  if (!day_first.empty() || !month_first.empty())
    return day_first.empty() ? month_first : day_first;
  const auto is_date = [](const std::string& label) {
    return !is_number(label) && (read_date(label) || read_date(label, DateOrder::kMonthFirst));
  };
  if (2 * static_cast<std::size_t>(std::ranges::count_if(labels, is_date)) > labels.size()) {
    const auto odd = std::ranges::find_if_not(labels, is_date);
    warn("-by: " +
         (odd == labels.end() ? "the dates are written in several ways"
                              : in_quotes(*odd) + " is no date") +
         outcome);
  }
  return {};
}

/// Empty unless the labels are numbers that a double tells apart.
std::vector<double> numbers_of_labels(const Labels& labels) {
  constexpr double kLargest = 1e15;
  std::vector<double> numbers;
  for (const char mark : {'.', ','}) {
    if (!numbers.empty()) break;
    numbers = read_labels(labels, [&](const std::string& label) {
      const std::optional<double> number = read_number(label, mark);
      return number && std::abs(*number) < kLargest ? number : std::nullopt;
    });
  }
  return numbers;
}

struct OrderedLabels {
  std::vector<Group> groups;
  std::unordered_map<GroupId, std::size_t> places;  ///< Of each label's group.
};

/// Labels that spell one time or one number share a group.
OrderedLabels order_labels(const Labels& labels) {
  if (labels.empty()) return {{Group{}}, {{0, 0}}};
  const std::vector<double> times = times_of_labels(labels);
  const std::vector<double> keys = times.empty() ? numbers_of_labels(labels) : times;
  std::vector<std::size_t> order(labels.size());
  std::iota(order.begin(), order.end(), 0);
  if (!keys.empty()) std::ranges::stable_sort(order, {}, [&](std::size_t i) { return keys[i]; });
  const bool with_time =
      std::ranges::any_of(times, [](double time) { return std::fmod(time, 86400) != 0; });
  const bool are_months = std::ranges::all_of(
      labels, [](const std::string& label) { return label.size() <= sizeof "2020-01" - 1; });

  OrderedLabels ordered;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const std::size_t i = order[rank];
    if (rank == 0 || keys.empty() || keys[i] != keys[order[rank - 1]]) {
      Group& group = ordered.groups.emplace_back();
      group.label = times.empty() ? labels[i] : date_text(times[i], with_time);
      if (!times.empty()) group.time = times[i];
      if (!times.empty() && are_months) group.label.resize(group.label.rfind('-'));
    }
    if (!ordered.places.emplace(Grouping::id_of(labels[i]), ordered.groups.size() - 1).second)
      throw std::runtime_error("-by cannot tell " + in_quotes(labels[i]) + " apart; rename it");
  }
  return ordered;
}

std::vector<LayerPoints> layers_of_groups(const LayerPoints& all,
                                          const std::vector<Group>& groups) {
  const Grouping& grouping = all.grouping;
  std::vector<LayerPoints> layers;
  for (const Group& labelled : groups) {
    for (std::size_t i = 0; i < std::max<std::size_t>(grouping.columns.size(), 1); ++i) {
      Group group = labelled;
      if (!grouping.columns.empty()) {
        group.column = grouping.columns[i];
        group.unit = grouping.units[i];
      }
      LayerPoints& layer = layers.emplace_back();
      layer.cloud = Cloud(all.cloud.workspace());
      layer.crs_wkt = all.crs_wkt;
      layer.name =
          group.label + (group.label.empty() || group.column.empty() ? "" : "_") + group.column;
      layer.units = all.units;
      layer.source_units = all.source_units;
      layer.group = std::move(group);
    }
  }
  return layers;
}

void warn_of_thin_groups(const std::vector<LayerPoints>& layers) {
  constexpr std::size_t kMostNamed = 5;
  Labels names;
  for (const LayerPoints& layer : layers) {
    if (layer.cloud.size() < kLeastInGroup) names.push_back(layer.name);
  }
  const std::size_t count = names.size();
  const std::string few = "fewer than " + std::to_string(kLeastInGroup) + " points";
  if (count == layers.size()) {
    throw std::runtime_error("every band would have " + few +
                             "; give -by a field whose values many points share");
  }
  if (count == 0) return;
  names.resize(std::min(count, kMostNamed));
  warn("left as nodata, for having " + few + ": " + join(names) +
       (count > kMostNamed ? " and " + std::to_string(count - kMostNamed) + " more" : ""));
}

}  // namespace

std::vector<LayerPoints> split_groups(LayerPoints all, int threads) {
  constexpr std::size_t kLeastForThreads = 1 << 14;  // With fewer, they would mostly wait.
  const OrderedLabels ordered = order_labels(all.grouping.labels);
  std::vector<LayerPoints> layers = layers_of_groups(all, ordered.groups);
  const std::size_t columns = layers.size() / ordered.groups.size();
  for (std::size_t b = 0; b < all.cloud.batch_count(); ++b) {
    std::vector<PointBatch> shares(layers.size());
    all.cloud.look_at(b, [&](const PointBatch& batch) {
      for (std::size_t i = 0; i < batch.points.size(); ++i) {
        const GroupId column = batch.groups[i] % Grouping::kMostColumns;
        shares[ordered.places.at(batch.groups[i] - column) * columns + column].push_back(batch, i);
      }
    });
    for (std::size_t i = 0; i < layers.size(); ++i) {
      Cloud& cloud = layers[i].cloud;
      if (cloud.workspace()) {
        cloud.adopt(PartWriter::write(cloud.new_location(), shares[i]));
      } else {
        const int team = shares[i].points.size() < kLeastForThreads ? 1 : threads;
        cloud = Cloud(std::move(shares[i]), team);
      }
    }
  }
  for (LayerPoints& layer : layers) {
    if (layer.cloud.size() > 0) layer.heights = layer.cloud.extent().heights;
  }
  layers[0].notes = std::move(all.notes);
  layers[0].skipped = all.skipped;
  warn_of_thin_groups(layers);
  return layers;
}

}  // namespace nlpum::plugin
