// SPDX-License-Identifier: MIT
#include "model/cross_validation.hpp"

#include <algorithm>
#include <cmath>

#include "cloud/set_values.hpp"
#include "model/charts.hpp"
#include "model/file_storage.hpp"
#include "model/model.hpp"

namespace nlpum::plugin {
namespace {

using out_of_core::FoldNumbers;

/// Gives one position to the points that the globe's charts merge, on the seam and at the poles.
struct CloseSeam {
  Done operator()(PointBatch& batch, int /*threads*/) const {
    for (Point& point : batch.points) {
      point.x = std::abs(point.y) == 90 ? 0 : std::remainder(point.x, 360);
      if (point.x == 180) point.x = -180;
    }
    return {};
  }
};

struct DealBatch {
  Slice slice;
  StoredTree tree;
  out_of_core::Folds folds;
  StoredArray<FoldNumbers> numbers;

  Done operator()(int threads) const {
    numbers.write(0, folds.deal(tree.open(), load(slice).points, threads).items());
    return {};
  }
};

/// One fold, as it falls in one batch.
struct FoldInBatch {
  BatchFolds numbers;
  Withheld withheld = Withheld::kPoints;
  int fold = 0;
};

struct WithholdFold {
  FoldInBatch which;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    const out_of_core::Buffer<FoldNumbers> numbers = which.numbers.load();
    const FoldNumbers* next = numbers.data();
    batch.drop([&](const Point& /*point*/) { return next++->of(which.withheld) == which.fold; });
    return {};
  }
};

/// Gives the fold's points their predictions for z, and NaN to the points that are in no fold.
void predict_fold(const FoldInBatch& which, int fold_count,
                  const CrossValidation::Predictor& predictor, std::span<Point> points) {
  const out_of_core::Buffer<FoldNumbers> numbers = which.numbers.load();
  const auto fold_of = [&](std::size_t i) { return numbers.data()[i].of(which.withheld); };
  std::vector<Point> wanted;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (fold_of(i) == which.fold) wanted.push_back(points[i]);
  }
  const std::vector<double> values = predictor(wanted);
  for (std::size_t i = 0, next = 0; i < numbers.size(); ++i) {
    if (fold_of(i) == which.fold) points[i].z = values[next++];
    if (fold_of(i) >= fold_count) points[i].z = NAN;
  }
}

struct PredictFold {
  FoldInBatch which;
  Model rest;
  int fold_count = 0;

  Done operator()(PointBatch& batch, int threads) const {
    const auto predictor = [&](std::span<const Point> points) {
      return values_at(rest.open(threads), points);
    };
    predict_fold(which, fold_count, predictor, batch.points);
    return {};
  }
};

}  // namespace

std::vector<double> values_at(const Surface& surface, std::span<const Point> points) {
  std::vector<double> x(points.size());
  std::vector<double> y(points.size());
  std::ranges::transform(points, x.begin(), &Point::x);
  std::ranges::transform(points, y.begin(), &Point::y);
  return surface.evaluate(x, y);
}

CrossValidation::CrossValidation(const Cloud& cloud, const Options& options)
    : cloud_(cloud), options_(options) {
  Cloud positions = cloud;
  positions.drop_noise();
  Options dealing = options;
  if (options.geographic && goes_round_globe(cloud.extent().box, options)) {
    positions.change(CloseSeam{});
    dealing.geographic = false;  // Mercator's gaps near a pole would outweigh all others.
  }
  const PreparedCloud prepared = prepare_cloud(std::move(positions), std::move(dealing));
  const adaptive::Box box = prepared.cloud.extent().box;
  const out_of_core::Bins bins(box, options.cell_size);

  if (const std::shared_ptr<Workspace>& workspace = cloud.workspace()) {
    const StoredTree tree = store_tree(prepared.cloud, options.cell_size);
    folds_ = {tree.open(), bins};
    const std::vector<Part>& parts = prepared.cloud.parts();
    for (const Part& part : parts)
      batches_.push_back({{}, {workspace->new_file(), part.slice.count}});
    workspace->gather(parts.size(), [&](std::size_t i) {
      return DealBatch{parts[i].slice, tree, folds_, batches_[i].stored};
    });
  } else {
    const std::vector<Point>& points = prepared.cloud.held().points;
    const out_of_core::PointTree tree(points, options.cell_size, prepared.options.threads);
    folds_ = {tree, bins};
    batches_.push_back({folds_.deal(tree, points, prepared.options.threads), {}});
  }

  stretch_length_ = folds_.stretch_length() * (options.geographic ? kMetresPerDegree : 1);
  if (const std::optional<Projection>& projection = prepared.projection) {
    stretch_length_ *= projection->shrinkage(projection->latitude(box.y.middle()));
  }
}

std::optional<Cloud> CrossValidation::predict(Withheld withheld, const Refit& refit) const {
  std::optional<Cloud> predictions;
  for (int fold = 0; fold < folds_.count(withheld); ++fold) {
    Cloud rest = cloud_;
    rest.change_each([&](std::size_t i) { return WithholdFold{{batches_[i], withheld, fold}}; });
    if (rest.size() == 0) return std::nullopt;
    if (rest.size() == cloud_.size()) continue;
    if (refit) {
      const Predictor predictor = refit(std::move(rest));
      if (!predictions) predictions.emplace(cloud_).drop_noise();
      predictions->change_each([&](std::size_t i) {
        std::vector<Point> points;
        predictions->look_at(i, [&](const PointBatch& batch) { points = batch.points; });
        predict_fold({batches_[i], withheld, fold}, folds_.count(withheld), predictor, points);
        SetValues step{std::vector<double>(points.size())};
        std::ranges::transform(points, step.values.begin(), &Point::z);
        return step;
      });
    } else {
      const Model model = Model::heights(std::move(rest), options_);
      if (!predictions) predictions.emplace(cloud_).drop_noise();
      predictions->change_each([&](std::size_t i) {
        return PredictFold{{batches_[i], withheld, fold}, model, folds_.count(withheld)};
      });
    }
  }
  return predictions;
}

}  // namespace nlpum::plugin
