// SPDX-License-Identifier: MIT
#include "values/learn.hpp"

#include <array>
#include <numeric>

#include "values/contrasts.hpp"
#include "values/regression.hpp"

namespace nlpum::values {
namespace {

/// A covariate, or another scale, must lower the deviance by this much: "strong" evidence in the
/// table of Kass and Raftery (1995).
constexpr double kStrongEvidence = 6;
/// The lattice has a cell for so many points. On weather stations, half as many make the slopes
/// erratic.
constexpr double kPointsInRegion = 30;
/// Of all covariates together. The time of a fit grows with the cube of this.
constexpr double kMostRegions = 100;
/// The priors that are tried, in units of the variance that least squares would give the slope.
constexpr std::array kSlopePriors{0.0,   1.0, 3.0, 10.0, 30.0, 100.0,
                                  300.0, 1e3, 1e4, 1e6,  1e8,  1e12};

/// The stations that have all the chosen covariates, and only those covariates.
Stations complete_stations(const Stations& all, std::span<const std::size_t> chosen) {
  Stations complete{{}, std::vector<std::vector<double>>(chosen.size()), all.geographic};
  for (std::size_t i = 0; i < all.points.size(); ++i) {
    if (std::ranges::any_of(chosen, [&](auto k) { return std::isnan(all.covariates[k][i]); }))
      continue;
    complete.points.push_back(all.points[i]);
    for (std::size_t k = 0; k < chosen.size(); ++k)
      complete.covariates[k].push_back(all.covariates[chosen[k]][i]);
  }
  return complete;
}

/// The values on one scale.
struct ScaledValues {
  ScaledValues(std::span<const Point> points, Scale on) : scale(on) {
    double least = HUGE_VAL;
    for (const Point& point : points) {
      values.push_back(to_scale(scale, point.z));
      if (point.z > 0) least = std::min(least, point.z);
    }
    if (scale == Scale::kLinear || std::isinf(least)) return;
    for (const Point& point : points.subspan(1)) {
      // A root is infinitely steep at 0, but a 0 stands for anything below the least reading.
      const double value = point.z > 0 ? point.z : least / 4;
      deviance += 2 * std::log(scale == Scale::kLog ? value : 2 * std::sqrt(value));
    }
  }

  Scale scale;
  std::vector<double> values;
  double deviance = 0;  ///< That of the Jacobian, which lets scales be compared.
};

/// The scale and the variogram under which common slopes fit best.
struct Likeliest {
  Likeliest(const Stations& stations, std::span<const Scale> scales) {
    std::vector<ScaledValues> candidates;
    for (const Scale on : scales) candidates.emplace_back(stations.points, on);
    double least = HUGE_VAL;
    for_each_variogram(stations.points, stations.geographic, [&](const Contrasts& tried) {
      std::vector<std::vector<double>> columns;
      columns.reserve(stations.covariates.size());
      for (const std::vector<double>& values : stations.covariates)
        columns.push_back(tried.of(values));
      for (const ScaledValues& candidate : candidates) {
        std::vector<double> contrasted = tried.of(candidate.values);
        const double deviance = common_deviance(columns, contrasted) + tried.log_determinant +
                                candidate.deviance +
                                (candidate.scale == scales[0] ? 0 : kStrongEvidence);
        if (!observed.empty() && !(deviance < least)) continue;
        least = deviance;
        scale = candidate.scale;
        contrasts = tried;
        observed = std::move(contrasted);
      }
    });
  }

  static double common_deviance(std::span<const std::vector<double>> columns,
                                std::span<const double> observed) {
    Regression regression(columns.size());
    std::vector<double> row(columns.size());
    for (std::size_t i = 0; i < observed.size(); ++i) {
      for (std::size_t k = 0; k < row.size(); ++k) row[k] = columns[k][i];
      regression.add(row, observed[i]);
    }
    std::vector<double> priors(columns.size());
    for (std::size_t k = 0; k < priors.size(); ++k) {
      const double squares = regression.sum_of_squares(k);
      if (squares > 0) priors[k] = kSlopePriors.back() / squares;
    }
    return Regression::Solution(regression, priors).deviance();
  }

  Scale scale = Scale::kLinear;
  Contrasts contrasts;
  std::vector<double> observed;
};

/// Fits a term for each covariate. Its columns are the common slope, the bends and the regions'
/// departures, and the data say how far each of those three kinds is shrunk towards 0.
class SlopeFit {
 public:
  SlopeFit(const Stations& stations, const Likeliest& likeliest)
      : trend_{lattice_for(stations), {}},
        stride_(kFirstRegion + trend_.lattice.size()),
        regression_(stride_ * stations.covariates.size()),
        priors_(stride_ * stations.covariates.size()) {
    std::vector<SlopeLattice::Shares> shares;
    shares.reserve(stations.points.size());
    for (const Point& point : stations.points)
      shares.push_back(trend_.lattice.shares(point.x, point.y));
    for (const std::vector<double>& values : stations.covariates) add_term(values, shares);
    add_rows(stations, likeliest, shares);
    // The second round lets each prior answer to those that were settled after it.
    for (int round = 0; round < 2; ++round) {
      for (std::size_t first = 0; first < priors_.size(); first += stride_) {
        settle_prior(first, first, 1);
        settle_prior(first, first + 1, kBends);
        settle_prior(first, first + kFirstRegion, stride_ - kFirstRegion);
      }
    }
  }

  /// How much each covariate lowers the deviance, given the others.
  [[nodiscard]] std::vector<double> evidence() const {
    const double with_all = Regression::Solution(regression_, priors_).deviance();
    std::vector<double> gains;
    for (std::size_t first = 0; first < priors_.size(); first += stride_) {
      std::vector<double> without = priors_;
      std::ranges::fill(std::span(without).subspan(first, stride_), 0);
      gains.push_back(Regression::Solution(regression_, without).deviance() - with_all);
    }
    return gains;
  }

  /// `numbers` name the covariates.
  [[nodiscard]] Trend trend(std::span<const std::size_t> numbers) const {
    const Regression::Solution solution(regression_, priors_);
    const std::vector<double> coefficients = solution.coefficients();
    Trend trend = trend_;
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      Term& term = trend.terms[k];
      term.covariate = numbers[k];
      term.slope = coefficients[k * stride_];
      for (std::size_t i = 0; i < kBends; ++i)
        term.bends[i].departure = coefficients[k * stride_ + 1 + i];
      for (std::size_t node = 0; node < term.regions.size(); ++node) {
        const std::size_t column = k * stride_ + kFirstRegion + node;
        term.regions[node].departure = coefficients[column];
        term.regions[node].variance = solution.variance_of_sum(slope_weights(k, node));
      }
    }
    return trend;
  }

 private:
  static constexpr std::size_t kBends = std::tuple_size_v<decltype(Term::bends)>;
  static constexpr std::size_t kFirstRegion = 1 + kBends;

  static SlopeLattice lattice_for(const Stations& stations) {
    const double cells = std::min(static_cast<double>(stations.points.size()) / kPointsInRegion,
                                  kMostRegions / static_cast<double>(stations.covariates.size()));
    return SlopeLattice::over(stations.points, cells, stations.geographic);
  }

  /// The weights of the columns in one covariate's whole slope at a node, over all its range.
  [[nodiscard]] std::vector<double> slope_weights(std::size_t k, std::size_t node) const {
    std::vector<double> weights(priors_.size());
    const std::span<double> own = std::span(weights).subspan(k * stride_, stride_);
    own[0] = 1;
    std::ranges::fill(own.subspan(1, kBends), 1.0 / kBends);
    const Point place = trend_.lattice.place_of(node);
    for (const auto& [near, weight] : trend_.lattice.shares(place.x, place.y))
      own[kFirstRegion + near] += weight;
    return weights;
  }

  void add_term(std::span<const double> values, std::span<const SlopeLattice::Shares> shares) {
    // A region with no point of its own takes the mean of all, as from a tenth of a point.
    constexpr double kWeightOfAll = 0.1;
    Term& term = trend_.terms.emplace_back();
    term.mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    std::vector<double> sorted(values.begin(), values.end());
    std::ranges::sort(sorted);
    const auto quartile = [&](std::size_t i) { return sorted[i * (sorted.size() - 1) / kBends]; };
    for (std::size_t i = 0; i < kBends; ++i) term.bends[i].range = {quartile(i), quartile(i + 1)};
    term.regions.assign(stride_ - kFirstRegion, {.mean = term.mean});
    std::vector<double> totals(term.regions.size(), kWeightOfAll);
    for (std::size_t i = 0; i < values.size(); ++i) {
      for (const auto& [node, weight] : shares[i]) {
        totals[node] += weight;
        term.regions[node].mean += (values[i] - term.regions[node].mean) * weight / totals[node];
      }
    }
  }

  void add_rows(const Stations& stations, const Likeliest& likeliest,
                std::span<const SlopeLattice::Shares> shares) {
    const Contrasts& contrasts = likeliest.contrasts;
    std::vector<double> row(priors_.size());
    for (std::size_t i = 0; i < contrasts.members.size(); ++i) {
      std::ranges::fill(row, 0);
      const std::vector<std::size_t>& members = contrasts.members[i];
      for (std::size_t k = 0; k < trend_.terms.size(); ++k) {
        const std::vector<double>& values = stations.covariates[k];
        for (std::size_t j = 0; j < members.size(); ++j) {
          const double part = contrasts.weights[i][j];
          const double value = values[members[j]];
          row[k * stride_] += part * (value - values[members[0]]);
          for (std::size_t b = 0; b < kBends; ++b)
            row[k * stride_ + 1 + b] += part * trend_.terms[k].bends[b].run(value);
          for (const auto& [node, weight] : shares[members[j]]) {
            row[k * stride_ + kFirstRegion + node] +=
                part * weight * (value - trend_.terms[k].regions[node].mean);
          }
        }
      }
      regression_.add(row, likeliest.observed[i]);
    }
  }

  /// Gives `count` columns the mean of the priors that are tried, weighted by their likelihoods.
  /// `common` is the column of their covariate's common slope.
  void settle_prior(std::size_t common, std::size_t first, std::size_t count) {
    const double squares = regression_.sum_of_squares(common);
    if (squares == 0) return;
    const std::span<double> own = std::span(priors_).subspan(first, count);
    std::array<double, kSlopePriors.size()> deviances{};
    for (std::size_t i = 0; i < deviances.size(); ++i) {
      std::ranges::fill(own, kSlopePriors[i] / squares);
      deviances[i] = Regression::Solution(regression_, priors_).deviance();
    }
    const double least = std::ranges::min(deviances);
    double sum = 0;
    double total = 0;
    for (std::size_t i = 0; i < deviances.size(); ++i) {
      const double likelihood = std::exp((least - deviances[i]) / 2);
      sum += likelihood * std::log1p(kSlopePriors[i]);
      total += likelihood;
    }
    std::ranges::fill(own, std::expm1(sum / total) / squares);
  }

  Trend trend_;
  std::size_t stride_;  ///< The columns of one covariate.
  Regression regression_;
  std::vector<double> priors_;
};

/// How many stations have each of the chosen covariates.
std::vector<double> coverage_of(const Stations& all, std::span<const std::size_t> chosen) {
  std::vector<double> counts;
  counts.reserve(chosen.size());
  for (const std::size_t k : chosen) {
    counts.push_back(static_cast<double>(
        std::ranges::count_if(all.covariates[k], [](double value) { return !std::isnan(value); })));
  }
  return counts;
}

}  // namespace

Learnt learn_trend(const Stations& stations, std::span<const Scale> scales) {
  std::vector<std::size_t> chosen(stations.covariates.size());
  std::iota(chosen.begin(), chosen.end(), 0);
  // They are dropped one at a time, since of two that are alike neither is needed beside the other.
  const auto drop_least = [&](const std::vector<double>& merits) {
    chosen.erase(chosen.begin() + (std::ranges::min_element(merits) - merits.begin()));
  };
  while (!chosen.empty()) {
    const Stations complete = complete_stations(stations, chosen);
    // The level and the slopes would fit fewer points exactly, whatever their values.
    if (complete.points.size() < chosen.size() + 2) {
      drop_least(coverage_of(stations, chosen));
      continue;
    }
    const Likeliest likeliest(complete, scales);
    const SlopeFit fit(complete, likeliest);
    const std::vector<double> evidence = fit.evidence();
    if (std::ranges::min(evidence) >= kStrongEvidence) return {likeliest.scale, fit.trend(chosen)};
    drop_least(evidence);
  }
  return {scales[0], {}};
}

}  // namespace nlpum::values
