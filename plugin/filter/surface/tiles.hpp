// SPDX-License-Identifier: MIT
// Cuts a cloud into square tiles, for the filters that look at each point's surroundings.
#pragma once

#include <array>
#include <cmath>
#include <map>
#include <vector>

#include "base/parallel.hpp"
#include "cloud/cloud.hpp"

namespace nlpum::plugin {

/// Turns a cloud's coordinates into metres from its south-west corner, with z up.
struct MetricFrame {
  Point origin;
  Point scale;

  [[nodiscard]] Point operator()(const Point& point) const {
    // Rounded coordinates would otherwise lie on the very edges of cells.
    constexpr double kOffEdges = 0.000371;
    return {(point.x - origin.x) * scale.x + kOffEdges, (point.y - origin.y) * scale.y + kOffEdges,
            point.z * scale.z};
  }
};

/// A tile's column and row.
using TileKey = std::array<double, 2>;

struct Tiling {
  MetricFrame frame;
  double side = 0;
  double overlap = 0;  ///< A tile also gets the points that are this near to it.

  /// Quicker than floor(). No position is a whole tile before the origin.
  [[nodiscard]] double tile_at(double position) const {
    return position < 0 ? -1 : static_cast<double>(static_cast<std::int64_t>(position / side));
  }

  [[nodiscard]] TileKey key_of(const Point& point) const {
    const Point at = frame(point);
    return {tile_at(at.x), tile_at(at.y)};
  }

  /// In metres from the tile's corner.
  [[nodiscard]] Point in_tile(const TileKey& key, const Point& point) const {
    const Point at = frame(point);
    return {at.x - key[0] * side, at.y - key[1] * side, at.z};
  }
};

/// The points of one tile, in the cloud's order: stored or held.
struct CloudTile {
  TileKey key{};
  std::vector<Slice> slices;
  std::shared_ptr<const PointBatch> held;

  auto fields() { return std::tie(key, slices); }

  /// The copy for the tile's last task. Held points go with it, and are freed when it is done.
  /// Files stay here, since a worker reads them after the task's own copy is gone.
  CloudTile hand_over() { return {key, slices, std::move(held)}; }

  /// Calls `use` with the points, a batch or less at a time.
  template <class Use>
  void for_each_batch(const Use& use) const {
    if (held) use(*held);
    for (const Slice& slice : slices) use(load(slice));
  }
};

/// Only tiles that have points are returned.
std::vector<CloudTile> cut_into_tiles(Cloud cloud, const Tiling& tiling);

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

  /// As Workspace::run().
  template <class Make, class Take>
  void run(std::size_t count, const Make& make, const Take& take) const {
    if (workspace_) return workspace_->run(count, make, take);
    std::vector<decltype(make(0)(1))> results(count);
    const bool has_tile_for_each = count >= 2 * static_cast<std::size_t>(threads_);
    parallel_for(count, has_tile_for_each || !decltype(make(0))::kUsesThreads ? threads_ : 1,
                 [&](std::size_t i) { results[i] = make(i)(has_tile_for_each ? 1 : threads_); });
    for (std::size_t i = 0; i < count; ++i) take(i, std::move(results[i]));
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
