// SPDX-License-Identifier: MIT
#include "job/checkpoint_figures.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <map>
#include <utility>

#include "job/error_stats.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kWorstShots = 5;

/// As the ASPRS accuracy standards and spreadsheets define it: linear between two ranks.
double interpolated_quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   rank - std::floor(rank));
}

std::vector<CoverFigures> figures_of_covers(const std::vector<ComparedShot>& compared) {
  std::map<std::pair<double, std::string>, std::vector<double>> groups;
  for (const ComparedShot& one : compared) {
    const double number = to_number(one.shot.cover).value_or(NAN);
    groups[{std::isnan(number) ? HUGE_VAL : number, one.shot.cover}].push_back(one.difference());
  }
  std::vector<CoverFigures> covers;
  covers.reserve(groups.size());
  for (auto& [key, differences] : groups)
    covers.push_back({key.second, difference_stats(std::move(differences))});
  return covers;
}

std::string differences_text(const DifferenceStats& stats) {
  const std::string count = std::to_string(stats.count);
  if (stats.count == 0) return "no shot";
  if (stats.count == 1) return CPLSPrintf("1 shot: %.4g", stats.mean);
  return count + CPLSPrintf(
                     " shots: rmse %.4g, mean %.4g, median %.4g, standard deviation %.4g, from "
                     "%.4g to %.4g, 95%% within %.4g",
                     stats.rmse, stats.mean, stats.median, stats.standard_deviation, stats.lowest,
                     stats.highest, stats.percentile_95);
}

std::string worst_shot_text(const ComparedShot& one) {
  const Shot& shot = one.shot;
  return (shot.name.empty() ? "number " + std::to_string(shot.number) : in_quotes(shot.name)) +
         CPLSPrintf(" at (%.10g, %.10g): %.4g", shot.point.x, shot.point.y, one.difference());
}

}  // namespace

DifferenceStats difference_stats(std::vector<double> differences) {
  if (differences.empty()) return {};
  const auto about = [&](double centre) {
    return error_stats([&](const auto& use) {
      for (const double difference : differences) use(difference - centre);
    });
  };
  const ErrorStats errors = about(0);
  const auto count = static_cast<double>(errors.points);
  DifferenceStats stats{.count = errors.points,
                        .mean = errors.bias,
                        .rmse = errors.rmse,
                        .median = interpolated_quantile(differences, 0.5),
                        .lowest = std::ranges::min(differences),
                        .highest = std::ranges::max(differences)};
  if (count > 1) stats.standard_deviation = about(stats.mean).rmse * std::sqrt(count / (count - 1));
  for (double& difference : differences) difference = std::abs(difference);
  stats.percentile_95 = interpolated_quantile(std::move(differences), 0.95);
  return stats;
}

void CheckpointFigures::measure(std::vector<ComparedShot> compared) {
  std::vector<double> all(compared.size());
  std::ranges::transform(compared, all.begin(), &ComparedShot::difference);
  differences = difference_stats(std::move(all));
  if (!cover_field.empty()) covers = figures_of_covers(compared);
  std::ranges::sort(compared, {}, [](const ComparedShot& one) {
    return std::pair(-std::abs(one.difference()), one.shot.number);
  });
  compared.resize(std::min(compared.size(), kWorstShots));
  worst = std::move(compared);
}

std::vector<std::string> describe(const CheckpointFigures& figures) {
  std::vector<std::string> lines{"checkpoints, raster less shot, at " +
                                 differences_text(figures.differences)};
  for (const auto& [cover, differences] : figures.covers) {
    lines.push_back("  " + (cover.empty() ? "no cover" : "cover " + in_quotes(cover)) + ", at " +
                    differences_text(differences));
  }
  for (const ComparedShot& one : figures.worst)
    lines.push_back("  among the worst: " + worst_shot_text(one));
  if (figures.outside + figures.on_blank_cells > 0) {
    lines.push_back("  not compared: " + std::to_string(figures.outside) + " outside the raster, " +
                    std::to_string(figures.on_blank_cells) + " on blank cells");
  }
  return lines;
}

}  // namespace nlpum::plugin
