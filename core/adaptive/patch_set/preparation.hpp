// SPDX-License-Identifier: MIT
// The stages that run once, before any tile is computed. They are templates over a Storage, so the
// same code serves points in memory (MemoryStorage) and points in files that a cluster may share
// (the plugin's FileStorage). A Storage provides:
//
//   Cloud                      points that are not yet indexed, perhaps with their noise; size()
//   BatchRef                   load() gives the `points` and `noise` of one batch of a cloud
//   Tree                       open() gives the PointTree
//   Array<Item>                write(first, items) stores some items, and map() gives them all
//   Shared<Value>              load() gives a value that many tasks need
//   new_cloud(), new_array<Item>(count), share(value), batches(cloud)
//   append(cloud, points)      adds points that have no noise
//   without(cloud, indices)    copies the cloud, leaving out the listed points of each batch
//   index(cloud, cell_size)    builds the Tree, with the cloud's noise
//   probes_in_a_task()         says how many probes one task may fit
//   run(count, make, take)     runs each task make(i), and calls take(i, result) in order
#pragma once

#include <memory>
#include <optional>

#include "adaptive/breakline/vertices.hpp"
#include "adaptive/patch_set/patch_set.hpp"
#include "adaptive/region/probe.hpp"

namespace nlpum::adaptive {

template <class Storage>
struct PreparedInput {
  typename Storage::Tree tree;
  Options options;
  std::optional<typename Storage::Tree> breakline_vertices{};
  std::optional<typename Storage::Tree> fault_vertices{};

  [[nodiscard]] IndexedInput open() const {
    const auto opened = [](const std::optional<typename Storage::Tree>& vertices) {
      return vertices ? std::optional(vertices->open()) : std::nullopt;
    };
    return {tree.open(), options.adaptive, opened(breakline_vertices), opened(fault_vertices)};
  }
};

template <class Storage>
struct PreparedPatchSet {
  PreparedInput<Storage> input;
  double usual_radius = 0;
  double height_quantum = 0;
  typename Storage::Tree probe_sites;
  typename Storage::template Array<RegionModel> regions;
  typename Storage::template Array<Box> run_boxes;

  [[nodiscard]] std::shared_ptr<const PatchSet> open(int threads) const {
    Options options = input.options;
    options.threads = threads;
    Regions found(options.adaptive, height_quantum, probe_sites.open(), regions.map());
    return std::make_shared<const PatchSet>(input.open(), usual_radius, std::move(found),
                                            run_boxes.map(), std::move(options));
  }
};

/// A range of the probes, with the data that both passes over them need.
template <class Storage>
struct ProbeRun {
  typename Storage::template Shared<PreparedInput<Storage>> input;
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
        take_probes(run.input.load().open(), run.first, run.count, lowest_cliff, threads);
    run.probes.write(run.first, probes);
    return numbered_sites(probes, run.first);
  }
};

template <class Storage>
struct PoolProbes {
  ProbeRun<Storage> run;
  typename Storage::Tree sites;
  typename Storage::template Array<RegionModel> regions;
  double height_quantum = 0;

  /// Returns how many regions it wrote.
  std::size_t operator()(int threads) const {
    const auto& input = run.input.load();
    const Buffer<Probe> all = run.probes.map();
    regions.write(run.first,
                  pool_probes(input.open(), input.options.adaptive, height_quantum, all.items(),
                              sites.open(), all.items().subspan(run.first, run.count), threads)
                      .items());
    return run.count;
  }
};

template <class Storage>
struct BoundRuns {
  typename Storage::template Shared<PreparedInput<Storage>> input;
  typename Storage::template Array<Box> boxes;
  std::size_t first = 0;
  std::size_t count = 0;

  /// Returns how many boxes it wrote.
  std::size_t operator()(int threads) const {
    boxes.write(first, run_boxes(input.load().open(), first, count, threads));
    return count;
  }
};

template <class Storage>
PreparedInput<Storage> prepare_input(const Storage& storage, typename Storage::Cloud cloud,
                                     const Options& options) {
  PreparedInput<Storage> input{storage.index(std::move(cloud), options.cell_size), options};
  if (options.adaptive.breaklines.empty()) {
    return input;
  }
  const auto indexed = [&](std::vector<Point> vertices) -> std::optional<typename Storage::Tree> {
    if (vertices.empty()) {
      return {};
    }
    typename Storage::Cloud stored = storage.new_cloud();
    storage.append(stored, std::move(vertices));
    return storage.index(std::move(stored), 0);
  };
  LineVertices vertices = line_vertices(input.open(), options.adaptive, options.threads);
  input.breakline_vertices = indexed(std::move(vertices.on_breaklines));
  input.fault_vertices = indexed(std::move(vertices.on_faults));
  return input;
}

template <class Storage>
typename Storage::template Array<Box> bound_runs(
    const Storage& storage, const typename Storage::template Shared<PreparedInput<Storage>>& input,
    std::size_t total) {
  auto boxes = storage.template new_array<Box>(total);
  const std::size_t in_a_task = std::min(storage.probes_in_a_task(), total + 1);
  storage.run((total + in_a_task - 1) / in_a_task,
              [&](std::size_t i) {
                return BoundRuns<Storage>{input, boxes, i * in_a_task,
                                          std::min(in_a_task, total - i * in_a_task)};
              },
              [](std::size_t /*i*/, std::size_t /*written*/) {});
  return boxes;
}

/// Indexes the points and chooses the regions' models. The cloud and the lines in the options must
/// be projected already.
template <class Storage>
PreparedPatchSet<Storage> prepare_patch_set(const Storage& storage, typename Storage::Cloud cloud,
                                            const Options& options) {
  const PreparedInput<Storage> input = prepare_input(storage, std::move(cloud), options);
  const PointTree tree = input.tree.open();
  const double radius = usual_spacing(tree).radius;
  const double quantum = height_quantum(tree);

  const std::size_t total = probe_count(tree);
  const std::size_t in_a_task = std::min(storage.probes_in_a_task(), total);
  const std::size_t tasks = (total + in_a_task - 1) / in_a_task;
  const ProbeRun<Storage> all{storage.share(input), storage.template new_array<Probe>(total)};
  const auto run_of = [&](std::size_t i) {
    return ProbeRun<Storage>{all.input, all.probes, i * in_a_task,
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

  PreparedPatchSet<Storage> patch_set{
      input,
      radius,
      quantum,
      storage.index(std::move(sites), 0),
      storage.template new_array<RegionModel>(total),
      bound_runs(storage, all.input,
                 input.breakline_vertices ? run_count(input.breakline_vertices->open()) : 0)};
  storage.run(
      tasks,
      [&](std::size_t i) {
        return PoolProbes<Storage>{run_of(i), patch_set.probe_sites, patch_set.regions, quantum};
      },
      [](std::size_t /*i*/, std::size_t /*written*/) {});
  return patch_set;
}

}  // namespace nlpum::adaptive
