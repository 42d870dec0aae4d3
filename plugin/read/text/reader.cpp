// SPDX-License-Identifier: MIT
#include <cpl_conv.h>

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <stdexcept>
#include <utility>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "read/source.hpp"
#include "read/text/block_reader.hpp"
#include "read/text/columns.hpp"
#include "read/text/fields.hpp"
#include "read/text/lines.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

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
      const int threads = std::min(team_size(job_.threads), kMostThreads);
#pragma omp parallel num_threads(threads)
      work();
    }
    if (failure_) std::rethrow_exception(failure_);
    if (commented_points_ > 0) {
      warn(job_.path + ": lines that look like points but start as comments, and were skipped: " +
           std::to_string(commented_points_));
    }
    return std::move(cloud_);
  }

 private:
  /// `line` counts from the first that has not been handed in.
  [[nodiscard]] std::string place(std::size_t line) const {
    return "line " + std::to_string(lines_ + line + 1) + ": ";
  }

  [[noreturn]] void fail(std::size_t line, const std::string& reason) const {
    throw std::runtime_error(job_.path + ", " + place(line) + reason);
  }

  /// Joins blocks until they show the layout, since comments may fill the first. Returns the text
  /// after the header.
  std::string_view settle_layout(std::string& start) {
    std::vector<char> buffer;
    std::string_view block;
    do {
      // The last comments are kept, for they may name the columns.
      std::string_view kept = start;
      for (; kept.size() > BlockReader::kBlockBytes / 4; ++lines_) take_line(kept);
      block = blocks_.next(buffer);
      start = std::string(kept).append(block);
      const bool is_whole = block.empty() || block.back() == '\n';
      try {
        // Even an endless line is worth a look: the file may not be text at all.
        if (is_whole || block.find('\0') != std::string_view::npos) {
          layout_ = detect_layout(start, job_.options);
        }
      } catch (const LayoutError& error) {
        fail(error.line, error.what());
      }
      if (!is_whole) refuse_long_line(std::count(start.begin(), start.end(), '\n'));
    } while (layout_.columns.empty() && !block.empty());

    std::string_view text = start;
    for (std::size_t i = 0; i < layout_.lines_above; ++i, ++lines_) take_line(text);
    return text;
  }

  [[noreturn]] void refuse_long_line(std::size_t line) const {
    fail(line, "the line is longer than " + std::to_string(BlockReader::kBlockBytes >> 10) +
                   " KiB; write one point on each line");
  }

  /// Returns whether more blocks may follow.
  bool read_first_block() {
    std::string start;
    const std::string_view block = settle_layout(start);
    if (layout_.columns.empty()) return false;
    std::string note = describe_columns(layout_.names, layout_.columns);
    if (layout_.title_lines > 0) {
      note += "; lines of titles or units: " + std::to_string(layout_.title_lines);
    }
    cloud_.notes.push_back(note);
    if (!layout_.doubt.empty()) warn(job_.path + ": " + layout_.doubt);

    ParsedLines parsed;
    parse_lines(block, layout_, job_.options.skip_failures, parsed);
    const double blocks = static_cast<double>(blocks_.file_bytes()) / BlockReader::kBlockBytes;
    reserve_for(blocks * static_cast<double>(parsed.points.size()), cloud_.points);
    hand_in(parsed, block.size());
    return !blocks_.ended();
  }

  void hand_in(const ParsedLines& parsed, std::size_t bytes) {
    if (parsed.bad_lines > 0 && !job_.options.skip_failures) {
      fail(parsed.first_bad_line, parsed.error + "; correct the line, or give -skipfailures");
    }
    if (parsed.bad_lines > 0 && cloud_.bad_lines == 0) {
      cloud_.first_failure = place(parsed.first_bad_line) + parsed.error;
    }
    cloud_.bad_lines += parsed.bad_lines;
    commented_points_ += parsed.commented_points;
    lines_ += parsed.lines;
    cloud_.points.insert(cloud_.points.end(), parsed.points.begin(), parsed.points.end());
    cloud_.noise.insert(cloud_.noise.end(), parsed.noise.begin(), parsed.noise.end());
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

        const bool is_whole = block.back() == '\n';
        if (is_whole) parse_lines(block, layout_, job_.options.skip_failures, parsed);

        std::unique_lock handing_in(cloud_mutex_);
        next_turn_.wait(handing_in, [&] { return failure_ || blocks_handed_in_ == turn; });
        if (failure_) return;
        if (!is_whole) refuse_long_line(0);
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
  std::size_t commented_points_ = 0;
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
