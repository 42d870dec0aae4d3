// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_vsi.h>

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "options/request.hpp"
#include "read/common/read_stats.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {

/// The part of a source that one task reads: a range of a LAS file's records, or of a LAZ or text
/// file's bytes. The default is the whole source.
struct InputSplit {
  std::uint64_t first = 0;
  std::uint64_t end = std::numeric_limits<std::uint64_t>::max();

  bool operator==(const InputSplit&) const = default;
};

/// Says of each box, in a source's own coordinates, whether a point in it could be kept.
using BoxTest = std::function<std::vector<bool>(std::span<const Rectangle>)>;

/// What to read from one source, and where its points go.
struct ReadJob {
  std::string path;
  ReadOptions options{};
  int threads = 0;  ///< 0 leaves the count to OpenMP.
  Progress progress{};
  GDALDatasetH dataset = nullptr;  ///< If given, it is read, and `path` only names it in messages.
  /// A reader that holds this many points calls `keep`, which takes them out of the cloud.
  std::size_t most_points = std::numeric_limits<std::size_t>::max() / 2;
  std::function<void(std::size_t band, SourcePoints& cloud)> keep{};
  InputSplit split{};
  /// A reader may leave out what lies outside this box of the source's own coordinates.
  std::optional<Rectangle> wanted{};
  /// If points are clipped, it makes the test for a source with the given CRS of its own.
  std::function<BoxTest(const std::string& wkt)> box_test{};

  /// Readers call it as they go, once the cloud has its name and CRS.
  void hand_over_if_full(SourcePoints& cloud) const;

  /// Makes room for about that many points at once, or for as many as are ever held.
  void reserve(double expected, SourcePoints& cloud) const;
};

/// What is known of a source before any point is read.
struct SourcePlan {
  std::string crs_wkt;             ///< The first that read_source() would come upon.
  std::vector<InputSplit> splits;  ///< Of about job.most_points each, if the source can be cut.
  Units units{};
};

using InputFile = std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)>;

/// Throws if the file cannot be opened.
InputFile open_input(const std::string& path);

/// Up to `count` bytes from the start of a file, or none if it cannot be read.
std::string first_bytes(const std::string& path, std::size_t count);

/// Adds a point, or counts it if a number is NaN. Throws std::invalid_argument if one is infinite.
void add_checked(const Point& point, SourcePoints& cloud);

/// Throws the failure of one record, at `place` in the file, or counts it under -skipfailures.
void fail_record(const ReadJob& job, const std::string& place, const std::string& reason,
                 SourcePoints& cloud);

/// One open source. Each format has a subclass, which `read/source.cpp` lists.
class Reader {
 public:
  /// Which of the flags that choose points the format supports.
  struct Supports {
    bool queries = false;  ///< -sql and -where.
    bool fields = false;   ///< -noise_field.
    bool classes = false;  ///< -class and -returns.
  };

  Reader() = default;
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  virtual ~Reader() = default;

  [[nodiscard]] virtual Supports supports() const { return {}; }

  /// The files that it reads besides the one that the job names.
  [[nodiscard]] virtual std::vector<std::string> files() const { return {}; }

  virtual SourcePlan plan(const ReadJob& /*job*/) { return {"", {InputSplit{}}}; }

  /// Gives all points of the job's split to job.keep. The last call for a band has its full counts.
  virtual void read(const ReadJob& job) = 0;
};

/// The base for formats that hold one set of points.
class SingleLayerReader : public Reader {
 public:
  /// Gives the same points to every band, since -l may name the one layer several times.
  void read(const ReadJob& job) final;

 private:
  /// Returns the counts, and the points that job.hand_over_if_full() has not taken.
  virtual SourcePoints read_points(const ReadJob& job) = 0;
};

}  // namespace nlpum::plugin
