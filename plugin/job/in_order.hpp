// SPDX-License-Identifier: MIT
#pragma once

#include <condition_variable>
#include <map>
#include <mutex>
#include <span>
#include <utility>

#include "base/parallel.hpp"

namespace nlpum::plugin {

/// Runs make(series, i) on all threads, for each i below lengths[series], and gives what it returns
/// to take(series, i, item). Each series is taken in order, but several may be taken at once. No
/// thread waits for its turn unless many items are waiting too.
template <class Make, class Take>
void make_and_take_in_order(std::span<const std::size_t> lengths, int threads, const Make& make,
                            const Take& take) {
  using Place = std::pair<std::size_t, std::size_t>;
  const std::size_t most_waiting = 4 * static_cast<std::size_t>(threads);
  std::mutex mutex;
  std::condition_variable has_room;
  std::map<Place, decltype(make(0, 0))> waiting;
  std::vector<std::size_t> due(lengths.size());
  Place next;
  const auto work = [&] {
    for (std::unique_lock lock(mutex);;) {
      has_room.wait(lock,
                    [&] { return waiting.size() < most_waiting || next.first == lengths.size(); });
      while (next.first < lengths.size() && next.second == lengths[next.first])
        next = {next.first + 1, 0};
      if (next.first == lengths.size()) return;
      const std::size_t series = next.first;
      const std::size_t own = next.second++;
      lock.unlock();
      auto made = make(series, own);
      lock.lock();
      waiting.emplace(Place(series, own), std::move(made));
      for (std::size_t i = own; i == due[series] && waiting.contains({series, i}); ++i) {
        auto item = waiting.extract({series, i});
        has_room.notify_all();
        lock.unlock();
        take(series, i, std::move(item.mapped()));
        lock.lock();
        ++due[series];
      }
    }
  };
  parallel_for(threads, threads, [&](std::size_t /*thread*/) {
    try {
      work();
    } catch (...) {
      const std::lock_guard lock(mutex);
      next = {lengths.size(), 0};
      has_room.notify_all();
      throw;
    }
  });
}

}  // namespace nlpum::plugin
