// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "cloud/part.hpp"
#include "workspace/workspace.hpp"

namespace nlpum::plugin {

/// One band's points, in the sources' order: held in memory as one batch, or stored as many.
///
/// Work on them is written once, as a step: a struct that serialization.hpp can carry, whose const
/// call operator takes a batch and a thread count. Copies of a stored cloud share its files.
class Cloud {
 public:
  Cloud() = default;
  Cloud(PointBatch batch, int threads) : held_(std::move(batch)), threads_(threads) {
    measure_held();
  }
  explicit Cloud(std::shared_ptr<Workspace> workspace) : workspace_(std::move(workspace)) {}

  /// Null if the points are held.
  [[nodiscard]] const std::shared_ptr<Workspace>& workspace() const { return workspace_; }
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] const PointBatch& held() const { return held_; }
  [[nodiscard]] PointBatch take_held() {
    held_extent_ = {};
    return std::exchange(held_, {});
  }

  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Extent extent() const;
  [[nodiscard]] std::size_t batch_count() const { return workspace_ ? parts_.size() : 1; }
  [[nodiscard]] std::size_t batch_size(std::size_t i) const {
    return workspace_ ? parts_[i].slice.count : size();
  }

  /// Brings one batch into this process, and calls `use` with it.
  template <class Use>
  void look_at(std::size_t i, const Use& use) const {
    workspace_ ? use(load(parts_[i].slice)) : use(held_);
  }

  /// A task writes new parts at new_location(), and adopt() then adds them to the stored cloud.
  [[nodiscard]] PartLocation new_location() const;
  void adopt(std::vector<Part> parts);

  /// For work that needs only the points. Other copies keep their noise.
  void drop_noise();

  /// Adds another cloud's points at the end. The result is stored if either cloud is.
  void append(Cloud other);

  /// Runs the step on each batch, and returns the results in order.
  template <class Step>
  auto ask(const Step& step) const {
    if (!workspace_) return std::vector<ResultOf<Step>>(1, step(held_, threads_));
    return workspace_->gather(parts_.size(), [&](std::size_t i) {
      return ReadingTask<Step>{parts_[i].slice, step};
    });
  }

  /// As ask(), but the step may change the batch. Batches that it empties are no longer counted.
  template <class Step>
  auto change(const Step& step) {
    return change_each([&](std::size_t /*i*/) { return step; });
  }

  /// As change(), with the step make(i) for batch i.
  template <class Make>
  auto change_each(const Make& make) {
    using Step = decltype(make(0));
    std::vector<ResultOf<Step>> results;
    if (!workspace_) {
      results.push_back(make(0)(held_, threads_));
      measure_held();
      return results;
    }
    Cloud changed(workspace_);
    workspace_->run(
        parts_.size(),
        [&](std::size_t i) {
          return RewritingTask<Step>{parts_[i].slice, make(i), new_location()};
        },
        [&](std::size_t i, Rewritten<Step> outcome) {
          parts_[i] = {};  // Frees its disk space.
          changed.adopt(std::move(outcome.parts));
          results.push_back(std::move(outcome.result));
        });
    *this = std::move(changed);
    return results;
  }

 private:
  template <class Step>
  using ResultOf = std::invoke_result_t<const Step&, PointBatch&, int>;

  template <class Step>
  struct ReadingTask {
    Slice slice;
    Step step;

    auto operator()(int threads) const { return step(load(slice), threads); }
  };

  template <class Step>
  struct Rewritten {
    ResultOf<Step> result;
    std::vector<Part> parts;
  };

  template <class Step>
  struct RewritingTask {
    Slice slice;
    Step step;
    PartLocation location;

    Rewritten<Step> operator()(int threads) const {
      PointBatch batch = load(slice);
      ResultOf<Step> result = step(batch, threads);
      return {std::move(result), PartWriter::write(location, batch)};
    }
  };

  void measure_held() { held_extent_ = adaptive::measure(held_.points, threads_); }

  PointBatch held_;
  Extent held_extent_;
  int threads_ = 1;
  std::shared_ptr<Workspace> workspace_;
  std::vector<Part> parts_;
};

/// The items of all the lists, in order.
template <class Item>
std::vector<Item> joined(const std::vector<std::vector<Item>>& lists) {
  std::vector<Item> all;
  for (const std::vector<Item>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

/// Collects a cloud while it is read. The points stay in memory up to `most_held`. Beyond that, all
/// of them go to files.
class CloudBuilder {
 public:
  /// With no workspace, any number are held.
  CloudBuilder(std::shared_ptr<Workspace> workspace, std::size_t most_held, int threads)
      : stored_(std::move(workspace)), most_held_(most_held), threads_(threads) {}

  void add(PointBatch batch);

  /// Takes points that an executor has stored. A builder gets either these or batches.
  void add(std::vector<Part> parts) { stored_.adopt(std::move(parts)); }

  Cloud finish();

 private:
  void hold(PointBatch batch);

  Cloud stored_;
  std::size_t most_held_;
  int threads_;
  std::vector<PointBatch> held_;
  std::size_t count_ = 0;
  std::optional<PartWriter> writer_;
};

}  // namespace nlpum::plugin
