// SPDX-License-Identifier: MIT
#include <cpl_conv.h>
#include <omp.h>

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <stdexcept>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "read/block_reader.hpp"
#include "read/source.hpp"
#include "read/text_lines.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Makes room once, since growing by copies would double the peak memory. Room that is never
/// filled is never resident.
void reserve_for(double expected, std::vector<Point>& points) {
  try {
    points.reserve(static_cast<std::size_t>(1.25 * expected));
  } catch (const std::bad_alloc&) {
    return;  // The guess may be far too high; the points that really come may still fit.
  }
#ifdef __linux__
  // Faulting in small pages would take a good part of the time that parsing does.
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  void* start = points.data();
  std::size_t bytes = points.capacity() * sizeof(Point);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr) {
    madvise(start, bytes - bytes % kHugePage, MADV_HUGEPAGE);
  }
#endif
}

/// Threads take turns to read a block, parse their blocks at the same time, and hand them in in
/// the file's order, which is what gives a bad line its number.
class TextReader {
 public:
  explicit TextReader(const ReadJob& job) : job_(job), blocks_(job.path) {}

  PointCloud read() {
    constexpr int kMostThreads = 16;  // Beyond this they only queue for the file.
    if (read_first_block()) {
      const int threads =
          std::min(job_.threads > 0 ? job_.threads : omp_get_max_threads(), kMostThreads);
#pragma omp parallel num_threads(threads)
      work();
    }
    if (failure_) std::rethrow_exception(failure_);
    return std::move(cloud_);
  }

 private:
  [[noreturn]] void fail(const std::string& reason) const {
    throw std::runtime_error(job_.path + ", line " + std::to_string(lines_ + 1) + ": " + reason);
  }

  /// Settles the layout. Returns whether more blocks may follow.
  bool read_first_block() {
    std::vector<char> buffer;
    std::string_view block = blocks_.next(buffer);
    if (block.starts_with("\xEF\xBB\xBF")) block.remove_prefix(3);
    const auto first_line = [&] { return block.substr(0, block.find('\n')); };
    const auto drop_line = [&] {
      block.remove_prefix(std::min(first_line().size() + 1, block.size()));
      ++lines_;
    };
    while (!block.empty() && trimmed(first_line()).empty()) {
      drop_line();
      if (block.empty()) block = blocks_.next(buffer);
    }
    if (block.empty()) return false;
    if (trimmed(first_line()).find('\r') != std::string_view::npos &&
        block.find('\0') == std::string_view::npos) {
      fail("lines end in a bare carriage return; save the file with LF or CRLF line ends");
    }
    try {
      layout_ = detect_layout(first_line(), job_.options.z_field);
    } catch (const std::invalid_argument& error) {
      fail(error.what());
    }
    if (layout_.has_header && block.back() == '\n') drop_line();

    ParsedLines parsed;
    parse_lines(block, layout_, parsed);
    const double blocks = static_cast<double>(blocks_.file_bytes()) / BlockReader::kBlockBytes;
    reserve_for(blocks * static_cast<double>(parsed.points.size()), cloud_.points);
    hand_in(parsed, block.size());
    return !blocks_.ended();
  }

  void hand_in(const ParsedLines& parsed, std::size_t bytes) {
    lines_ += parsed.good_lines;
    if (!parsed.error.empty()) fail(parsed.error);
    cloud_.points.insert(cloud_.points.end(), parsed.points.begin(), parsed.points.end());
    cloud_.without_value += parsed.without_value;
    bytes_ += static_cast<double>(bytes);
    const auto total = static_cast<double>(blocks_.file_bytes());
    report(job_.progress, total > 0 ? std::min(bytes_ / total, 1.0) : 0);
  }

  void work() noexcept {
    try {
      std::vector<char> buffer;
      ParsedLines parsed;
      while (true) {
        std::unique_lock reading(file_mutex_);
        const std::string_view block = blocks_.next(buffer);
        const std::size_t turn = blocks_read_++;
        reading.unlock();
        if (block.empty()) return;

        parse_lines(block, layout_, parsed);

        std::unique_lock handing_in(cloud_mutex_);
        next_turn_.wait(handing_in, [&] { return failure_ || blocks_handed_in_ == turn; });
        if (failure_) return;
        hand_in(parsed, block.size());
        ++blocks_handed_in_;
        next_turn_.notify_all();
      }
    } catch (...) {
      const std::lock_guard lock(cloud_mutex_);
      if (!failure_) failure_ = std::current_exception();
      next_turn_.notify_all();
    }
  }

  const ReadJob& job_;
  TextLayout layout_;

  std::mutex file_mutex_;
  BlockReader blocks_;
  std::size_t blocks_read_ = 0;

  std::mutex cloud_mutex_;
  std::condition_variable next_turn_;
  std::size_t blocks_handed_in_ = 0;
  std::size_t lines_ = 0;
  double bytes_ = 0;
  PointCloud cloud_;
  std::exception_ptr failure_;
};

}  // namespace

PointCloud read_text(const ReadJob& job) {
  // OGR names a text file's one layer after the file, and scripts pass that name.
  const std::string layer = CPLGetBasename(job.path.c_str());
  for (const std::string& wanted : job.options.layers) {
    if (lower_case(wanted) == lower_case(layer)) continue;
    throw std::runtime_error(job.path + " has no layer " + in_quotes(wanted) +
                             "; leave out -l for a text file");
  }
  return TextReader(job).read();
}

}  // namespace nlpum::plugin
