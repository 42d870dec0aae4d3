// SPDX-License-Identifier: MIT
// Cuts a cloud into square tiles, for the filters that look at each point's surroundings.
#pragma once

#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "base/parallel.hpp"
#include "filter/surface/sites.hpp"

namespace nlpum::plugin {

/// A tile's column and row, and the number of its site.
using TileKey = std::array<double, 3>;

/// Gives positions in metres from a tile's corner.
struct TileFrame {
  MetricFrame site;
  double east = 0;
  double north = 0;

  [[nodiscard]] Point operator()(const Point& point) const {
    const Point at = site(point);
    return {at.x - east, at.y - north, at.z};
  }
  [[nodiscard]] Point inverse(const Point& at) const {
    return {site.origin.x + (at.x + east) / site.scale.x,
            site.origin.y + (at.y + north) / site.scale.y, at.z / site.scale.z};
  }
};

struct Tiling {
  std::vector<Site> sites;
  double side = 0;
  double overlap = 0;  ///< A tile also gets the points that are this near to it.

  /// Quicker than floor(). No position is a whole tile before the origin.
  [[nodiscard]] double tile_at(double position) const {
    return position < 0 ? -1 : static_cast<double>(static_cast<std::int64_t>(position / side));
  }
  /// `guess` is tried first, and is returned for a point in no site.
  [[nodiscard]] std::size_t site_of(const Point& point, std::size_t guess) const;
  [[nodiscard]] TileKey key_of(const Point& point, std::size_t site) const {
    const Point at = sites[site].frame(point);
    return {tile_at(at.x), tile_at(at.y), static_cast<double>(site)};
  }
  [[nodiscard]] TileFrame frame_of(const TileKey& key) const {
    return {sites[static_cast<std::size_t>(key[2])].frame, key[0] * side, key[1] * side};
  }
};

/// Some of a batch's points, by their distance from one place in it.
struct BatchIndices {
  std::size_t first = 0;
  std::vector<std::uint32_t> offsets;
};

/// The points of one tile, in the cloud's order: stored or held.
struct CloudTile {
  TileKey key{};
  std::vector<Slice> slices;
  std::shared_ptr<const PointBatch> held;
  /// Or the places of its points in a held cloud, which must outlive the tile.
  std::shared_ptr<const std::vector<BatchIndices>> places{};
  const PointBatch* whole = nullptr;

  auto fields() { return std::tie(key, slices); }

  /// The copy for the tile's last task. Held points go with it, and are freed when it is done.
  /// Files stay here, since a worker reads them after the task's own copy is gone.
  CloudTile hand_over() { return {key, slices, std::move(held)}; }

  /// Calls `use` with the points, a batch or less at a time.
  template <class Use>
  void for_each_batch(const Use& use) const {
    if (held) use(*held);
    constexpr std::size_t kGathered = 4096;
    PointBatch some;
    for (const BatchIndices& list : places ? std::span(*places) : std::span<const BatchIndices>()) {
      for (std::size_t first = 0; first < list.offsets.size(); first += kGathered) {
        some.points.resize(std::min(kGathered, list.offsets.size() - first));
        for (std::size_t i = 0; i < some.points.size(); ++i)
          some.points[i] = whole->points[list.first + list.offsets[first + i]];
        use(some);
      }
    }
    for (const Slice& slice : slices) use(load(slice));
  }
};

/// Only tiles that have points are returned.
std::vector<CloudTile> cut_into_tiles(const Cloud& cloud, const Tiling& tiling);
/// The same, but held points are not copied, and come without their noise.
std::vector<CloudTile> view_as_tiles(const Cloud& cloud, const Tiling& tiling);

/// A value that tasks need: in a file if the cloud is stored, and otherwise in memory.
template <class Value>
class TaskInput {
 public:
  TaskInput() = default;
  TaskInput(Value value, Workspace* workspace) {
    if (workspace != nullptr) {
      stored_ = workspace->broadcast(value);
    } else {
      held_ = std::make_shared<const Value>(std::move(value));
    }
  }

  [[nodiscard]] std::shared_ptr<const Value> get() const {
    return held_ ? held_ : std::make_shared<const Value>(stored_.load());
  }

  auto fields() { return std::tie(stored_); }

 private:
  Broadcast<Value> stored_;
  std::shared_ptr<const Value> held_;
};

/// The points that a task keeps of its tile.
struct KeptPoints {
  PointBatch held;
  std::vector<Part> parts;
};

/// Collects those points: in files if there is a location, and otherwise in memory.
class PointKeeper {
 public:
  explicit PointKeeper(const std::optional<PartLocation>& location) {
    if (location) writer_.emplace(*location);
  }

  void add(const PointBatch& batch, std::span<const std::uint8_t> is_kept);
  KeptPoints finish();

 private:
  std::optional<PartWriter> writer_;
  PointBatch held_;
};

/// Runs the tasks on tiles: through the workspace if there is one, and otherwise on threads.
class TileRunner {
 public:
  TileRunner(std::shared_ptr<Workspace> workspace, int threads)
      : workspace_(std::move(workspace)), threads_(threads) {}

  [[nodiscard]] Workspace* workspace() const { return workspace_.get(); }

  /// As Workspace::run(). A task's kBytes is about the most memory that it takes.
  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) const {
    using Task = decltype(make(0));
    if (workspace_ && workspace_->has_executor()) return workspace_->run(count, make, take);
    const std::size_t fitting =
        workspace_ ? workspace_->budget().room /
                         (Task::kBytes + 2 * sizeof(Point) * workspace_->budget().batch_points)
                   : count;
    const int at_once =
        static_cast<int>(std::clamp<std::size_t>(std::min(count, fitting), 1, threads_));
    // Threads that cannot each have a tile share the work on one.
    const bool is_shared = Task::kUsesThreads &&
                           (at_once < threads_ || count < 2 * static_cast<std::size_t>(threads_));
    const std::size_t group = workspace_ ? 4 * static_cast<std::size_t>(at_once) : count;
    for (std::size_t first = 0; first < count; first += group) {
      std::vector<Task> tasks;
      for (std::size_t i = first; i < std::min(first + group, count); ++i) tasks.push_back(make(i));
      std::vector<decltype(make(0)(1))> results(tasks.size());
      const auto run_task = [&](std::size_t i) {
        const Task task = std::move(tasks[i]);  // Its points are freed when it is done.
        results[i] = task(is_shared ? threads_ : 1);
      };
      if (is_shared) {
        for (std::size_t i = 0; i < tasks.size(); ++i) run_task(i);
      } else {
        parallel_for(tasks.size(), at_once, run_task);
      }
      for (std::size_t i = 0; i < results.size(); ++i) take(first + i, std::move(results[i]));
    }
  }

  /// Runs make(i, location) for each tile, and joins the KeptPoints that those tasks return.
  template <class Make>
  [[nodiscard]] Cloud keep(std::size_t count, const Make& make) const {
    CloudBuilder builder(workspace_, SIZE_MAX, threads_);
    run(
        count,
        [&](std::size_t i) {
          return make(i,
                      workspace_ ? std::optional(Cloud(workspace_).new_location()) : std::nullopt);
        },
        [&](std::size_t /*i*/, KeptPoints kept) {
          builder.add(std::move(kept.held));
          builder.add(std::move(kept.parts));
        });
    return builder.finish();
  }

 private:
  std::shared_ptr<Workspace> workspace_;
  int threads_;
};

}  // namespace nlpum::plugin
