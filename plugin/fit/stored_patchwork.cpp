// SPDX-License-Identifier: MIT
#include "fit/stored_patchwork.hpp"

#include <algorithm>

#include "adaptive/region/sampling.hpp"

namespace nlpum::plugin {
namespace {

using adaptive::Probe;

struct NoiseForHeight {
  Done operator()(Batch& batch, int /*threads*/) const {
    for (std::size_t i = 0; i < batch.points.size(); ++i) batch.points[i].z = batch.noise[i];
    batch.noise = {};
    return {};
  }
};

/// A run of the probes, and what both their tasks need.
struct ProbeRun {
  Parcel<StoredSurvey> survey;
  StoredArray<Probe> probes;
  std::size_t first = 0;
  std::size_t count = 0;
};

struct TakeProbes {
  ProbeRun run;
  double lowest_cliff = 0;
  Shelf shelf;

  /// Returns their sites.
  std::vector<Part> operator()(int threads) const {
    const std::vector<Probe> probes =
        take_probes(run.survey.load().open(), run.first, run.count, lowest_cliff, threads);
    run.probes.write(run.first, probes);
    return PartWriter::write(shelf, {numbered_sites(probes, run.first), {}});
  }
};

struct PoolProbes {
  ProbeRun run;
  StoredTree sites;
  StoredArray<adaptive::Region> regions;

  Done operator()(int threads) const {
    const StoredSurvey survey = run.survey.load();
    const adaptive::Buffer<Probe> all = run.probes.map();
    regions.write(run.first,
                  pool_probes(survey.open(), survey.options.adaptive, all.items(), sites.open(),
                              all.items().subspan(run.first, run.count), threads)
                      .items());
    return {};
  }
};

StoredSurvey store_survey(Cloud cloud, const Options& options) {
  const bool has_noise = cloud.parts()[0].slice.has_noise;
  if (!options.adaptive.breaklines.empty()) {
    Batch added{breakline_points(store_tree(cloud, options.cell_size).open(), options), {}};
    added.noise.resize(has_noise ? added.points.size() : 0);
    cloud.adopt(PartWriter::write(cloud.new_shelf(), added));
  }
  std::optional<StoredTree> noise;
  if (has_noise) {
    Cloud deviations = cloud;
    deviations.change(NoiseForHeight{});
    noise = store_tree(std::move(deviations), options.cell_size);
  }
  return {store_tree(std::move(cloud), options.cell_size), std::move(noise), options};
}

}  // namespace

adaptive::Survey StoredSurvey::open() const {
  return {tree.open(), noise ? std::optional(noise->open()) : std::nullopt, options.adaptive};
}

std::shared_ptr<const adaptive::Patchwork> StoredPatchwork::open(int threads) const {
  Options options = survey.options;
  options.threads = threads;
  adaptive::Regions found(options.adaptive, height_quantum, probe_sites.open(), regions.map());
  return std::make_shared<const adaptive::Patchwork>(survey.open(), usual_radius, std::move(found),
                                                     std::move(options));
}

StoredPatchwork store_patchwork(Cloud cloud, const Options& options) {
  const std::shared_ptr<Store> store = cloud.store();
  const StoredSurvey survey = store_survey(std::move(cloud), options);
  const adaptive::PointTree tree = survey.tree.open();
  const double usual_radius = adaptive::usual_radius(tree);
  const double quantum = height_quantum(tree);

  const std::size_t total = probe_count(tree);
  const std::size_t in_a_task = std::max<std::size_t>(store->budget().batch_points / 64, 64);
  const std::size_t tasks = (total + in_a_task - 1) / in_a_task;
  const ProbeRun all{store->post(survey), {store->new_file(), total}};
  const auto run_of = [&](std::size_t i) {
    return ProbeRun{all.survey, all.probes, i * in_a_task,
                    std::min(in_a_task, total - i * in_a_task)};
  };
  Cloud sites(store);
  const double lowest = adaptive::lowest_cliff(options.adaptive, quantum);
  store->run(
      tasks,
      [&](std::size_t i) {
        return TakeProbes{run_of(i), lowest, sites.new_shelf()};
      },
      [&](std::size_t /*i*/, std::vector<Part> parts) { sites.adopt(std::move(parts)); });

  StoredPatchwork patchwork{
      survey, usual_radius, quantum, store_tree(std::move(sites), 0), {store->new_file(), total}};
  store->gather(tasks, [&](std::size_t i) {
    return PoolProbes{run_of(i), patchwork.probe_sites, patchwork.regions};
  });
  return patchwork;
}

}  // namespace nlpum::plugin
