// SPDX-License-Identifier: MIT
#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>

namespace nlpum::plugin {

/// Threads take turns to fetch(block), until that returns false. They decode(block) at the same
/// time, and then hand_in(block) one by one, in the file's order. Rethrows the first exception.
template <class Block, class Fetch, class Decode, class HandIn>
void read_blocks_in_order(int threads, const Fetch& fetch, const Decode& decode,
                          const HandIn& hand_in) {
  std::mutex file_mutex;
  std::size_t fetched = 0;
  std::mutex turn_mutex;
  std::condition_variable next_turn;
  std::size_t handed_in = 0;
  std::exception_ptr failure;
#pragma omp parallel num_threads(threads)
  try {
    Block block;
    while (true) {
      std::unique_lock fetching(file_mutex);
      if (!fetch(block)) break;
      const std::size_t turn = fetched++;
      fetching.unlock();

      decode(block);

      std::unique_lock handing_in(turn_mutex);
      next_turn.wait(handing_in, [&] { return failure || handed_in == turn; });
      if (failure) break;
      hand_in(block);
      ++handed_in;
      next_turn.notify_all();
    }
  } catch (...) {
    const std::lock_guard lock(turn_mutex);
    if (!failure) failure = std::current_exception();
    next_turn.notify_all();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace nlpum::plugin
