// SPDX-License-Identifier: MIT
#include "model/planar.hpp"

#include "surface/checks.hpp"

namespace nlpum::plugin {
namespace {

struct AnswerQuestion {
  Projection::Question question;

  std::vector<Point> operator()(const PointBatch& batch, int /*threads*/) const {
    return question.answer(batch.points);
  }
};

struct Project {
  Projection projection;

  Done operator()(PointBatch& batch, int /*threads*/) const {
    projection.apply(batch.points);
    return {};
  }
};

}  // namespace

Planar onto_plane(Cloud cloud, Options options) {
  check_options(options);
  check_guides(options, 0);
  check_extent(cloud.extent());
  std::optional<Projection> projection;
  if (options.geographic) {
    projection.emplace([&](const Projection::Question& question) {
      return joined(cloud.ask(AnswerQuestion{question}));
    });
    cloud.change(Project{*projection});
    projection->apply(options.adaptive);
  }
  return {std::move(cloud), std::move(options), projection};
}

}  // namespace nlpum::plugin
