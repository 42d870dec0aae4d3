// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>

namespace nlpum {

/// Runs body(0) to body(count - 1), started in that order, on `threads` threads (at least 1). The
/// first exception skips the remaining work and is rethrown outside the OpenMP region.
template <class Body>
void parallel_for(std::size_t count, int threads, const Body& body) {
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
#pragma omp parallel num_threads(threads) if (count > 1)
  try {
    for (std::size_t i = next++; i < count && !failed; i = next++) {
      body(i);
    }
  } catch (...) {
    if (!failed.exchange(true)) {
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

/// As parallel_for(), but runs body(first, count) on runs of `chunk` items, or fewer in the last.
template <class Body>
void parallel_chunks(std::size_t count, std::size_t chunk, int threads, const Body& body) {
  parallel_for((count + chunk - 1) / chunk, threads,
               [&](std::size_t i) { body(i * chunk, std::min(chunk, count - i * chunk)); });
}

}  // namespace nlpum
