// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "filter/reproject.hpp"
#include "filter/sentinels.hpp"
#include "read/area.hpp"
#include "read/source.hpp"

namespace nlpum::plugin {

/// What became of one band's records in one source, or in a portion of it.
struct Tally {
  Account account;
  SentinelWatch watch;
  Moved moved;
  std::size_t read = 0;
  std::size_t sentinels = 0;
  std::size_t kept = 0;

  /// Adds the tally of the next portion.
  void add(const Tally& next);
};

/// Screens, reprojects, clips and scales points, a batch at a time and in their order.
///
/// Between the readers and the core, points are dropped only here, for a sentinel, a failed
/// reprojection or the clip area, by settle_repeats(), and as outliers.
class Intake {
 public:
  using Keep = std::function<void(std::size_t band, Batch batch)>;

  /// `label_wkt` is the CRS of -a_srs, if any. Throws if a CRS or the clip area is bad.
  Intake(const ReadOptions& options, std::string label_wkt, int threads);

  /// Reads the job's source, and hands its points to `keep`. Returns a tally for each band.
  std::vector<Tally> read(ReadJob job, const Keep& keep);

  /// Takes the points out of a cloud that comes from `path`.
  Batch take(const std::string& path, PointCloud& cloud, Tally& tally);

  /// Notes a source's own CRS. Without -t_srs, the first that there is becomes the common one.
  void meet_crs(const std::string& wkt);

  /// The CRS that a source with this one of its own is taken to have.
  [[nodiscard]] const std::string& crs_of(const std::string& own_wkt) const {
    return source_wkt_.empty() ? own_wkt : source_wkt_;
  }
  [[nodiscard]] const std::string& common_wkt() const { return common_wkt_; }
  [[nodiscard]] const std::string& label_wkt() const { return label_wkt_; }
  [[nodiscard]] const std::string& raster_wkt() const {
    return label_wkt_.empty() ? common_wkt_ : label_wkt_;
  }
  [[nodiscard]] bool clips() const { return area_.bounds().has_value(); }

  /// How messages name one band of a source.
  [[nodiscard]] std::string name_of(const std::string& path, const Account& account) const;

 private:
  [[nodiscard]] std::optional<Rectangle> wanted() const;
  void clip(Batch& batch) const;

  ReadOptions options_;
  int threads_;
  std::string label_wkt_;
  std::string source_wkt_;
  std::string common_wkt_;
  Area area_;
};

/// Applies -z_increase and -z_multiply.
void scale_heights(const std::string& name, const ReadOptions& options, std::span<Point> points);

}  // namespace nlpum::plugin
