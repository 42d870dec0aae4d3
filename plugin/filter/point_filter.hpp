// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "filter/clip_area.hpp"
#include "filter/height_units.hpp"
#include "filter/reproject.hpp"
#include "filter/sentinels.hpp"
#include "filter/surface/uses.hpp"
#include "read/source.hpp"

namespace nlpum::plugin {

/// Counts what was read, dropped and kept for one band of a source, or of a split of it.
struct FilterStats {
  ReadStats read_stats;
  SentinelWatch watch;
  ReprojectionStats moved;
  std::size_t read = 0;
  std::size_t sentinels = 0;
  std::size_t kept = 0;
  std::size_t noise_points = 0;  ///< Those of the kept ones that lidar classes as noise.
  std::string conversion{};      ///< The change of the unit of z, if there was one.
  UseStats uses{};
  std::string damage{};  ///< Why -skipfailures passes over the whole source, if it does.

  /// Adds the stats of the next split.
  void add(const FilterStats& next);
};

/// Screens, reprojects, clips, converts and scales points, a batch at a time and in their order.
///
/// Between the readers and the core, points are dropped only here, for a sentinel, a failed
/// reprojection or the clip area, by -surface, by merge_repeats(), and as outliers.
class PointFilter {
 public:
  /// Each band has a stream for each PointUse, numbered band * kUseCount + use.
  using Keep = std::function<void(std::size_t stream, PointBatch batch)>;

  /// `label_wkt` is the CRS of -a_srs, if any. Throws if a CRS or the clip area is bad.
  PointFilter(const ReadOptions& options, std::string label_wkt, int threads);

  /// Reads the job's source, and hands its points to `keep`. Returns the counts for each band.
  std::vector<FilterStats> read(ReadJob job, const Keep& keep);

  /// Takes the points out of a cloud that comes from `path`.
  void take(const std::string& path, std::size_t band, SourcePoints& cloud, FilterStats& stats,
            const Keep& keep);

  /// Does to the cloud's points what take() does, and returns the indices of those that remain.
  std::vector<std::size_t> place(const std::string& path, SourcePoints& cloud);

  /// Notes a source's own CRS and units. Without -t_srs, the first of each becomes the common one.
  void note_source(const std::string& wkt, const Units& units);

  /// What a source with this CRS and these units of its own says, under -s_srs.
  SourceUnits units_of(const std::string& wkt, const Units& own);
  /// Takes over the common CRS and units of another filter.
  void share(const std::string& common_wkt, const HeightUnits& units);

  /// Those of z after -z_multiply.
  [[nodiscard]] Units raster_units() const;
  [[nodiscard]] const HeightUnits& units() const { return units_; }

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

  /// Which boxes may hold a point that -spat and -clipsrc let through, after any reprojection.
  [[nodiscard]] std::vector<bool> touches(const std::string& own_wkt,
                                          std::span<const Rectangle> boxes) const;

  /// How messages name one band of a source.
  [[nodiscard]] std::string name_of(const std::string& path, const ReadStats& read_stats) const;

 private:
  [[nodiscard]] std::optional<Rectangle> wanted() const;
  void clip(PointBatch& batch) const;
  void choose(const std::string& name, const ReadStats& source, PointBatch& batch,
              FilterStats& stats);
  void convert(const std::string& name, const ReadStats& source, PointBatch& batch,
               FilterStats& stats);

  struct KnownUnits {
    std::string wkt;
    Units own;
    SourceUnits found;
  };

  ReadOptions options_;
  int threads_;
  std::string label_wkt_;
  std::string source_wkt_;
  std::string common_wkt_;
  HeightUnits units_;
  std::optional<KnownUnits> last_units_;
  ClipArea area_;
};

/// Converts a source's heights and their noise to the common unit, and then applies -z_increase and
/// -z_multiply. `stats` is told of the conversion.
void convert_heights(const std::string& name, const SourceUnits& source, const HeightUnits& units,
                     const ReadOptions& options, PointBatch& batch, FilterStats& stats);

}  // namespace nlpum::plugin
