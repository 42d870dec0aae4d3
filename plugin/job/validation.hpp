// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "job/error_stats.hpp"
#include "job/layer_job.hpp"
#include "write/residual_file.hpp"

namespace nlpum::plugin {

/// How well a layer's surface predicts the points that were gridded.
struct ValidationFigures {
  ErrorStats left_out;
  /// With whole stretches withheld, if points lie along lines.
  std::optional<ErrorStats> between_lines{};
  double stretch_length = 0;  ///< In x and y units; in metres if those are geographic.
};

struct ValidationOptions {
  bool every_point = false;  ///< Otherwise a sample stands for a very large layer.
  bool mark_outliers = false;
  bool withhold_stretches = false;
};

/// Predicts each point of a layer from the others.
class Validation {
 public:
  using Use = std::function<void(const Residual&)>;

  /// The layer must have kept its points, and must outlive this. Throws if it has one position.
  Validation(const FittedLayer& layer, const ValidationOptions& options);

  [[nodiscard]] const ValidationFigures& figures() const { return figures_; }

  /// Every point in the sources' order, rejected ones too. Needs `every_point`.
  void for_each(const Use& use) const;

 private:
  void for_each_gridded(const Cloud& predictions, const Use& use) const;
  /// Of a point, given what the surface through the others predicts and the ground there.
  [[nodiscard]] Residual residual_of(Point point, double predicted, double ground,
                                     bool is_outlier) const;
  [[nodiscard]] std::vector<double> ground_at(std::span<const Point> points) const;
  [[nodiscard]] ErrorStats summarise(const Cloud& predictions) const;

  const LayerJob& job_;
  Limits limits_;
  top::CanopyOptions canopy_;
  std::optional<Surface> ground_;
  Cloud predictions_;
  std::vector<std::vector<std::size_t>> outliers_;  ///< In each batch.
  std::vector<double> rejected_;                    ///< The surface's value at each.
  std::vector<double> under_rejected_;
  ValidationFigures figures_;
};

/// The lines for the terminal.
std::vector<std::string> describe(const ValidationFigures& figures, bool is_geographic);

}  // namespace nlpum::plugin
