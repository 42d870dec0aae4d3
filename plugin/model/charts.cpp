// SPDX-License-Identifier: MIT
#include "model/charts.hpp"

#include <numeric>

namespace nlpum::plugin {
namespace {

struct RunExtremeQuery {
  Projection::ExtremeQuery query;

  std::vector<Point> operator()(const PointBatch& batch, int /*threads*/) const {
    return query.answer(batch.points);
  }
};

struct CountNearChart {
  Chart chart;

  std::size_t operator()(const PointBatch& batch, int /*threads*/) const {
    return count_near_chart(chart, batch.points);
  }
};

struct MoveToChart {
  Chart chart;
  std::size_t near;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    move_to_chart(chart, near, batch.points, batch.noise);
    return {};
  }
};

}  // namespace

Projection::Ask extremes_of(const Cloud& cloud) {
  return [&cloud](const Projection::ExtremeQuery& query) {
    return joined(cloud.ask(RunExtremeQuery{query}));
  };
}

Cloud cloud_on_chart(Chart chart, Cloud cloud) {
  const std::vector<std::size_t> counts = cloud.ask(CountNearChart{chart});
  cloud.change(MoveToChart{chart, std::reduce(counts.begin(), counts.end())});
  return cloud;
}

}  // namespace nlpum::plugin
