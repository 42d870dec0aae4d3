// SPDX-License-Identifier: MIT
// The stages that run once, before any tile. They are written here for every kind of storage:
// memory (preparation.cpp) and the plugin's files, which a cluster may share. A Storage has:
//
//   Cloud                      points that are not yet indexed, perhaps with their noise
//   Tree                       open() gives the PointTree
//   Array<Item>                write(first, items), and map() for all the items
//   Shared<Value>              load() gives a value that many tasks need
//   new_cloud(), new_array<Item>(count), share(value)
//   append(cloud, points)      adds points that have no noise
//   noise_of(cloud)            the cloud with its noise for z, if it has any
//   index(cloud, cell_size)    builds the Tree
//   probes_in_a_task()
//   run(count, make, take)     runs each task make(i), and calls take(i, result) in order
#pragma once

#include <memory>
#include <optional>

#include "adaptive/patchwork/patchwork.hpp"
#include "adaptive/region/sampling.hpp"

namespace nlpum::adaptive {

template <class Storage>
struct PreparedSurvey {
  typename Storage::Tree tree;
  std::optional<typename Storage::Tree> noise;
  Options options;

  [[nodiscard]] Survey open() const {
    return {tree.open(), noise ? std::optional(noise->open()) : std::nullopt, options.adaptive};
  }
};

template <class Storage>
struct PreparedPatchwork {
  PreparedSurvey<Storage> survey;
  double usual_radius = 0;
  double height_quantum = 0;
  typename Storage::Tree probe_sites;
  typename Storage::template Array<Region> regions;

  [[nodiscard]] std::shared_ptr<const Patchwork> open(int threads) const {
    Options options = survey.options;
    options.threads = threads;
    Regions found(options.adaptive, height_quantum, probe_sites.open(), regions.map());
    return std::make_shared<const Patchwork>(survey.open(), usual_radius, std::move(found),
                                             std::move(options));
  }
};

/// A run of the probes, and what both their tasks need.
template <class Storage>
struct ProbeRun {
  typename Storage::template Shared<PreparedSurvey<Storage>> survey;
  typename Storage::template Array<Probe> probes;
  std::size_t first = 0;
  std::size_t count = 0;
};

template <class Storage>
struct TakeProbes {
  ProbeRun<Storage> run;
  double lowest_cliff = 0;

  /// Returns their sites.
  std::vector<Point> operator()(int threads) const {
    const std::vector<Probe> probes =
        take_probes(run.survey.load().open(), run.first, run.count, lowest_cliff, threads);
    run.probes.write(run.first, probes);
    return numbered_sites(probes, run.first);
  }
};

template <class Storage>
struct PoolProbes {
  ProbeRun<Storage> run;
  typename Storage::Tree sites;
  typename Storage::template Array<Region> regions;

  /// Returns how many regions it wrote.
  std::size_t operator()(int threads) const {
    const auto& survey = run.survey.load();
    const Buffer<Probe> all = run.probes.map();
    regions.write(run.first,
                  pool_probes(survey.open(), survey.options.adaptive, all.items(), sites.open(),
                              all.items().subspan(run.first, run.count), threads)
                      .items());
    return run.count;
  }
};

template <class Storage>
PreparedSurvey<Storage> prepare_survey(const Storage& storage, typename Storage::Cloud cloud,
                                       const Options& options) {
  if (!options.adaptive.breaklines.empty()) {
    storage.append(cloud,
                   breakline_points(storage.index(cloud, options.cell_size).open(), options));
  }
  std::optional<typename Storage::Tree> noise;
  if (auto deviations = storage.noise_of(cloud)) {
    noise = storage.index(std::move(*deviations), options.cell_size);
  }
  return {storage.index(std::move(cloud), options.cell_size), std::move(noise), options};
}

/// The cloud and the lines in the options are on the plane.
template <class Storage>
PreparedPatchwork<Storage> prepare_patchwork(const Storage& storage, typename Storage::Cloud cloud,
                                             const Options& options) {
  const PreparedSurvey<Storage> survey = prepare_survey(storage, std::move(cloud), options);
  const PointTree tree = survey.tree.open();
  const double radius = usual_radius(tree);
  const double quantum = height_quantum(tree);

  const std::size_t total = probe_count(tree);
  const std::size_t in_a_task = std::min(storage.probes_in_a_task(), total);
  const std::size_t tasks = (total + in_a_task - 1) / in_a_task;
  const ProbeRun<Storage> all{storage.share(survey), storage.template new_array<Probe>(total)};
  const auto run_of = [&](std::size_t i) {
    return ProbeRun<Storage>{all.survey, all.probes, i * in_a_task,
                             std::min(in_a_task, total - i * in_a_task)};
  };
  typename Storage::Cloud sites = storage.new_cloud();
  const double lowest = lowest_cliff(options.adaptive, quantum);
  storage.run(
      tasks,
      [&](std::size_t i) {
        return TakeProbes<Storage>{run_of(i), lowest};
      },
      [&](std::size_t /*i*/, std::vector<Point> found) {
        storage.append(sites, std::move(found));
      });

  PreparedPatchwork<Storage> patchwork{survey, radius, quantum, storage.index(std::move(sites), 0),
                                       storage.template new_array<Region>(total)};
  storage.run(
      tasks,
      [&](std::size_t i) {
        return PoolProbes<Storage>{run_of(i), patchwork.probe_sites, patchwork.regions};
      },
      [](std::size_t /*i*/, std::size_t /*written*/) {});
  return patchwork;
}

/// Prepares and opens a patchwork in memory. The points' noise is in the options.
std::shared_ptr<const Patchwork> make_patchwork(std::vector<Point> points, Options options);

}  // namespace nlpum::adaptive
