// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>
#include <tuple>
#include <vector>

#include "cloud/cloud.hpp"
#include "model/stored_tree.hpp"
#include "nlpum/surface.hpp"
#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

using out_of_core::Withheld;

/// The surface's values at the points' positions.
std::vector<double> values_at(const Surface& surface, std::span<const Point> points);

/// The folds of one batch's points: in memory, or in a file that a task can read.
struct BatchFolds {
  out_of_core::Buffer<out_of_core::FoldNumbers> held;
  StoredArray<out_of_core::FoldNumbers> stored;

  [[nodiscard]] out_of_core::Buffer<out_of_core::FoldNumbers> load() const {
    return stored.count > 0 ? stored.load() : held;
  }
  auto fields() { return std::tie(stored); }
};

/// Fits the whole surface again without each fold of the points, and predicts that fold.
class CrossValidation {
 public:
  using Predictor = std::function<std::vector<double>(std::span<const Point> points)>;
  /// Stands in for the plain fit of the other points. It and its predictor run in this process.
  using Refit = std::function<Predictor(Cloud rest)>;

  /// Both arguments must outlive this.
  CrossValidation(const Cloud& cloud, const Options& options);

  /// The cloud, batch for batch, with each point's prediction for z. That is NaN for a point that
  /// is in no fold. Returns nothing unless there is a fold, and other points to predict it from.
  [[nodiscard]] std::optional<Cloud> predict(Withheld withheld, const Refit& refit = {}) const;

  /// In x and y units; in metres if those are geographic.
  [[nodiscard]] double stretch_length() const { return stretch_length_; }

 private:
  const Cloud& cloud_;
  const Options& options_;
  out_of_core::Folds folds_;
  std::vector<BatchFolds> batches_;
  double stretch_length_ = 0;
};

}  // namespace nlpum::plugin
