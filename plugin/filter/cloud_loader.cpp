// SPDX-License-Identifier: MIT
#include "filter/cloud_loader.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "filter/longitudes.hpp"
#include "filter/surface/surface.hpp"
#include "filter/worker_reading.hpp"
#include "read/las/provenance.hpp"
#include "read/source.hpp"
#include "read/tiles/tile_set.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

std::string filter_advice(const ReadOptions& options, bool clips) {
  std::vector<std::string> flags;
  if (!options.where.empty() || !options.sql.empty()) flags = {"-sql", "-where"};
  if (clips) flags.insert(flags.end(), {"-spat", "-clipsrc"});
  if (!options.classes.empty()) flags.emplace_back("-class");
  if (options.returns != Returns::kAll) flags.emplace_back("-returns");
  if (options.nodata) flags.emplace_back("-srcnodata");
  return flags.empty() ? "" : "; check " + join(flags);
}

class CloudLoader {
 public:
  CloudLoader(ReadJob job, std::string label_wkt, std::shared_ptr<Workspace> workspace);
  void read(const std::vector<std::string>& sources);
  void add(const std::string& name, SourcePoints cloud);
  std::vector<LayerPoints> finish(const LoadOptions& load);

 private:
  std::vector<std::vector<SourceTile>> list_tiles(const std::vector<std::string>& sources);
  std::vector<std::string> files_to_read(const std::vector<std::string>& sources);
  void read_alone(const std::vector<std::string>& paths);
  void close_source(const std::string& path, std::vector<FilterStats> band_stats);
  void skip_tile(const std::string& reason);
  void expect_groups(bool has_groups);
  void take_surveys(LayerPoints& band, SortedClouds sorted) const;
  void take_cloud(LayerPoints& band, SortedClouds sorted, const std::string& name,
                  bool keep_labels) const;
  void take_surface(LayerPoints& band, SortedClouds sorted, const std::string& name,
                    bool keep_labels) const;
  void warn_if_suspect(const LayerPoints& band, const adaptive::Box& box) const;

  ReadJob job_;
  PointFilter filter_;
  std::shared_ptr<Workspace> workspace_;
  std::vector<CloudBuilder> builders_;  ///< One for each stream of the filter.
  std::vector<SortedClouds> sorted_;
  std::vector<LayerPoints> bands_;
  std::string name_;                 ///< Of all the sources together.
  std::vector<std::string> given_;   ///< The sources, of which a set of tiles is one.
  std::vector<std::size_t> places_;  ///< Of each file's source among those.
  std::size_t files_read_ = 0;
  std::size_t tiles_skipped_ = 0;
  std::vector<std::string> without_crs_;
  std::optional<std::pair<std::string, SourceUnits>> first_without_unit_;
  std::string named_for_degrees_;
  std::vector<std::string> spare_fields_;
  std::optional<bool> has_groups_;
};

CloudLoader::CloudLoader(ReadJob job, std::string label_wkt, std::shared_ptr<Workspace> workspace)
    : job_(std::move(job)),
      filter_(job_.options, std::move(label_wkt), job_.threads),
      workspace_(std::move(workspace)),
      sorted_(job_.options.band_count()),
      bands_(sorted_.size()) {
  // The filters of -surface hold their points twice.
  const ReadOptions& options = job_.options;
  const std::size_t shares =
      bands_.size() * (1 + (options.needs_ground() ? 1 : 0) + (options.needs_top() ? 1 : 0));
  const std::size_t most_held = workspace_ ? workspace_->budget().held_points / shares : 0;
  if (workspace_)
    job_.most_points = std::max(most_held, workspace_->budget().batch_points / shares);
  builders_.assign(bands_.size() * kUseCount, CloudBuilder(workspace_, most_held, job_.threads));
}

/// Each source's tiles, but for the files of -classified that would double other tiles' points.
std::vector<std::vector<SourceTile>> CloudLoader::list_tiles(
    const std::vector<std::string>& sources) {
  std::vector<std::vector<SourceTile>> lists;
  std::vector<std::string> paths;
  for (const std::string& source : sources) {
    const bool is_open = lists.empty() && job_.dataset != nullptr;
    lists.push_back(is_open ? std::vector(1, SourceTile{source}) : tiles_of(source, job_.options));
    for (const SourceTile& tile : lists.back()) paths.push_back(tile.path);
  }
  for (const ClassifiedCopy& copy : classified_copies(paths)) {
    if (!copy.is_redundant) {
      warn(copy.path + " was written by -classified from some of the other sources, whose points " +
           "now count twice; move it or them away");
      continue;
    }
    bands_[0].notes.push_back(copy.path + ": left out, since -classified made it from the others");
    for (std::vector<SourceTile>& tiles : lists)
      std::erase_if(tiles, [&](const SourceTile& tile) { return tile.path == copy.path; });
  }
  return lists;
}

/// Leaves out the tiles that a virtual point cloud puts outside the clip area.
std::vector<std::string> CloudLoader::files_to_read(const std::vector<std::string>& sources) {
  std::vector<std::string> paths;
  for (const std::vector<SourceTile>& tiles : list_tiles(sources)) {
    given_.push_back(sources[given_.size()]);
    const std::size_t before = paths.size();
    for (const SourceTile& tile : tiles) {
      bands_[0].files.push_back(tile.path);
      // The raster has the CRS of the first tile, whether or not that is read.
      const bool is_in_doubt =
          filter_.common_wkt().empty() && (before > 0 || tile.crs_wkt != tiles[0].crs_wkt);
      if (is_in_doubt && before == 0) filter_.note_source(tiles[0].crs_wkt, {});
      const bool can_tell = tile.box && !(is_in_doubt && before > 0) &&
                            (!filter_.crs_of(tile.crs_wkt).empty() || filter_.common_wkt().empty());
      if (can_tell && !filter_.touches(tile.crs_wkt, std::array{*tile.box})[0]) continue;
      if (const std::string fault = tile.fault(); fault.empty()) {
        paths.push_back(tile.path);
        places_.push_back(given_.size() - 1);
      } else if (job_.options.skip_failures) {
        skip_tile(fault);
      } else {
        throw std::runtime_error(fault);
      }
    }
  }
  return paths;
}

void CloudLoader::read(const std::vector<std::string>& sources) {
  name_ = sources.size() > 1 ? "the set of sources" : sources[0];
  const std::vector<std::string> paths = files_to_read(sources);
  if (!workspace_ || !workspace_->has_executor() || std::ranges::any_of(paths, is_pipe)) {
    return read_alone(paths);
  }
  read_on_workers(
      *workspace_, job_, paths, filter_,
      [&](std::size_t stream, std::vector<Part> parts) {
        if (!parts.empty()) expect_groups(parts[0].slice.has_groups);
        builders_[stream].add(std::move(parts));
      },
      [&](std::size_t i, std::vector<FilterStats> band_stats) {
        close_source(paths[i], std::move(band_stats));
      });
}

void CloudLoader::read_alone(const std::vector<std::string>& paths) {
  ReadJob job = job_;
  // Small batches are sorted by their use while other threads decode the next.
  constexpr std::size_t kSortedAtOnce = 1 << 17;
  if (job.options.needs_ground()) job.most_points = std::min(job.most_points, kSortedAtOnce);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    job.path = paths[i];
    job.progress = part_of(job_.progress, i, paths.size());
    close_source(job.path, filter_.read(job, [&](std::size_t stream, PointBatch batch) {
      if (!batch.points.empty()) expect_groups(!batch.groups.empty());
      builders_[stream].add(std::move(batch));
    }));
    job.dataset = nullptr;
  }
}

void CloudLoader::add(const std::string& name, SourcePoints cloud) {
  name_ = name;
  places_ = {0};
  FilterStats stats;
  filter_.take(name, 0, cloud, stats, [&](std::size_t stream, PointBatch batch) {
    builders_[stream].add(std::move(batch));
  });
  close_source(name, {stats});
}

void CloudLoader::close_source(const std::string& path, std::vector<FilterStats> band_stats) {
  const std::size_t place = places_[sorted_[0].sources.size()];
  for (std::size_t i = 0; i < band_stats.size(); ++i)
    sorted_[i].sources.push_back({path, place, band_stats[i].uses, !band_stats[i].damage.empty()});
  if (!band_stats[0].damage.empty()) return skip_tile(band_stats[0].damage);
  ++files_read_;
  for (std::size_t i = 0; i < band_stats.size(); ++i) {
    auto& [read_stats, watch, moved, read, sentinels, kept, noise_points, conversion, uses,
           damage] = band_stats[i];
    const std::string name = filter_.name_of(path, read_stats);
    read_stats.publish(name, read);
    watch.warn_if_seen(name);
    LayerPoints& band = bands_[i];
    const auto note = [&](const std::string& text) {
      band.notes.push_back((name + ": ").append(text));
    };
    std::ranges::for_each(read_stats.notes, note);
    if (sentinels > 0) note("points skipped by -srcnodata: " + std::to_string(sentinels));
    moved.publish(name, band.notes);
    band.files.insert(band.files.end(), read_stats.files.begin(), read_stats.files.end());
    if (!conversion.empty()) note(conversion);
    if (noise_points > 0 && job_.options.classes.empty() && !job_.options.needs_ground()) {
      warn(name + ": points of the noise classes, 7 and 18, were gridded: " +
           std::to_string(noise_points) +
           "; list the classes to keep with -class, such as -class 2 for the ground");
    }
    if (read_stats.names_degrees && named_for_degrees_.empty()) named_for_degrees_ = name;
    if (spare_fields_.empty()) spare_fields_ = read_stats.spare_fields;
    if (band.grouping.exists() && read_stats.grouping.exists() &&
        (band.grouping.units != read_stats.grouping.units ||
         band.grouping.labels.empty() != read_stats.grouping.labels.empty()) &&
        kept > 0) {
      throw std::runtime_error(name +
                               " differs from the other sources in its times or in the units of "
                               "its columns; grid it apart");
    }
    band.grouping.add(read_stats.grouping);
    if (kept == 0) note("no points to grid");
    if (filter_.crs_of(read_stats.crs_wkt).empty()) without_crs_.push_back(name);

    const SourceUnits units = filter_.units_of(read_stats.crs_wkt, read_stats.units);
    if (!first_without_unit_ && units.declared.z_name.empty() && units.crs_metres > 0 &&
        !units.is_geographic)
      first_without_unit_ = {name, units};
    band.skipped += read_stats.without_value + read_stats.without_geometry +
                    read_stats.bad_records + sentinels + moved.failed;
    const bool is_first = files_read_ == 1;
    if (is_first) band.name = read_stats.name;
    band.grid =
        is_first && moved.route.empty() && !filter_.clips() ? read_stats.grid : std::nullopt;
  }
}

void CloudLoader::expect_groups(bool has_groups) {
  if (has_groups_.value_or(has_groups) != has_groups) {
    throw std::runtime_error(
        "some of the sources give a band for each time or column, and some do not; give -by, or "
        "grid them apart");
  }
  has_groups_ = has_groups;
}

void CloudLoader::skip_tile(const std::string& reason) {
  ++tiles_skipped_;
  warn("skipped a tile: " + reason);
}

void CloudLoader::take_surveys(LayerPoints& band, SortedClouds sorted) const {
  for (std::size_t place = 0; place < given_.size(); ++place) {
    SortedClouds own = sorted.take_sources(place);
    if (own.box().x.length() < 0) continue;
    LayerPoints& survey = band.surveys.emplace_back();
    survey.name = given_[place];
    survey.crs_wkt = band.crs_wkt;
    survey.units = band.units;
    survey.footprint = survey_footprint(own, FootprintUse::kMask, is_in_degrees(band.crs_wkt));
    take_cloud(survey, std::move(own), survey.name, false);
    for (const std::string& note : survey.notes) band.notes.push_back(survey.name + ": " + note);
  }
}

void CloudLoader::take_cloud(LayerPoints& band, SortedClouds sorted, const std::string& name,
                             bool keep_labels) const {
  if (job_.options.needs_ground()) {
    take_surface(band, std::move(sorted), name, keep_labels);
  } else {
    band.cloud = std::move(sorted.clouds[kGridded]);
  }
  const Extent extent = band.cloud.extent();
  band.heights = extent.heights;
  if (band.cloud.size() > 0) warn_if_suspect(band, extent.box);
}

void CloudLoader::take_surface(LayerPoints& band, SortedClouds sorted, const std::string& name,
                               bool keep_labels) const {
  for (const SortedSource& source : sorted.sources) {
    band.labels.paths.push_back(source.path);
    band.labels.has_classes.push_back(source.is_classified);
  }
  SurfacePoints surface = choose_surface(
      std::move(sorted), {job_.options, name, band.crs_wkt, band.units, is_in_degrees(band.crs_wkt),
                          keep_labels, team_size(job_.threads)});
  band.cloud = std::move(surface.cloud);
  band.base = std::move(surface.base);
  band.water = std::move(surface.water);
  band.notes.insert(band.notes.end(), surface.notes.begin(), surface.notes.end());
  band.labels.found = std::move(surface.found);
  band.labels.candidates = std::move(surface.candidates);
  band.labels.common_wkt = filter_.common_wkt();
  band.labels.source_units = filter_.units();
  if (keep_labels) band.labels.crs_wkt = wkt_for_las(band.crs_wkt, band.units);
}

void CloudLoader::warn_if_suspect(const LayerPoints& band, const adaptive::Box& box) const {
  if (band.heights.length() == 0 && band.cloud.size() > 1 && !spare_fields_.empty()) {
    warn("every point has z = " + to_text(band.heights.low) +
         "; if the values are in a field, give -zfield with one of: " + join(spare_fields_));
  } else if (band.heights.low == 0 && band.heights.high == 0) {
    warn("every point of " + name_ +
         " has z = 0, so every cell is 0; check that it has heights, and which column holds them");
  }
  if (!named_for_degrees_.empty() && band.crs_wkt.empty() && is_on_globe({box.x.low, box.y.low}) &&
      is_on_globe({box.x.high, box.y.high})) {
    warn(named_for_degrees_ +
         " seems to hold longitudes and latitudes, but has no CRS, so distances are taken as "
         "planar; give -s_srs EPSG:4326");
  }
}

std::vector<LayerPoints> CloudLoader::finish(const LoadOptions& load) {
  if (first_without_unit_) {
    const auto& [name, own] = *first_without_unit_;
    const Units assumed = filter_.units().of(own);
    if (assumed.z_metres > 0 && !is_same_length(assumed.z_metres, own.crs_metres)) {
      warn(name + " declares no unit of z, and is taken to have that of the other sources, " +
           assumed.z_name + "; if it has that of its x and y, give it a vertical CRS");
    }
  }
  if (tiles_skipped_ > 0) {
    warn(name_ + ": unreadable tiles skipped: " + std::to_string(tiles_skipped_) + " of " +
         std::to_string(tiles_skipped_ + files_read_) + "; the raster fills their places as gaps");
  }
  if (files_read_ > 1 && !filter_.common_wkt().empty()) {
    for (const std::string& name : without_crs_) {
      warn(name + " names no CRS, and is taken to be in that of the other sources");
    }
  }
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    LayerPoints& band = bands_[i];
    band.units = filter_.raster_units();
    band.source_units = filter_.units();
    band.crs_wkt = with_vertical_unit(filter_.raster_wkt(), band.units);
    SortedClouds& sorted = sorted_[i];
    for (std::size_t use = 0; use < kUseCount; ++use)
      sorted.clouds[use] = builders_[i * kUseCount + use].finish();
    sorted.drop_damaged_sources();
    for (const SortedSource& source : sorted.sources) {
      if (source.uses.all > 0) band.sources.push_back({source.path, source.uses.box});
    }
    if (job_.options.needs_ground() && !band.sources.empty()) {
      band.box = sorted.box();
      sorted.judge_classes(class_meanings(job_.options));
      if (load.footprint != FootprintUse::kNone)
        band.footprint = survey_footprint(sorted, load.footprint, is_in_degrees(band.crs_wkt));
    }
    if (load.keep_sources_apart) {
      take_surveys(band, std::move(sorted));
    } else if (!band.sources.empty()) {
      take_cloud(band, std::move(sorted), name_, load.keep_labels);
    }
    if (band.cloud.size() > 0 || !band.surveys.empty()) continue;
    throw std::runtime_error(name_ + (bands_.size() > 1 ? ", layer " + band.name : "") +
                             " holds no points to grid" +
                             filter_advice(job_.options, filter_.clips()));
  }
  return std::move(bands_);
}

}  // namespace

std::vector<LayerPoints> read_sources(const std::vector<std::string>& paths, const ReadJob& job,
                                      const std::string& label_wkt,
                                      const std::shared_ptr<Workspace>& workspace,
                                      const LoadOptions& load) {
  CloudLoader loader(job, label_wkt, workspace);
  loader.read(paths);
  return loader.finish(load);
}

std::vector<LayerPoints> take_points(PointBatch batch, const ReadJob& job,
                                     const std::string& label_wkt, const LoadOptions& load) {
  if (!job.options.noise_field.empty()) {
    throw std::invalid_argument("noise_field names a field of a file, and arrays have none");
  }
  const std::vector<Point>& points = batch.points;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!batch.noise.empty() && !std::isnan(points[i].z) &&
        !(batch.noise[i] >= 0 && std::isfinite(batch.noise[i]))) {
      throw std::invalid_argument("the noise of point " + std::to_string(i) +
                                  " is no standard deviation; give a number of at least 0");
    }
    if (!std::isfinite(points[i].x) || !std::isfinite(points[i].y) || std::isinf(points[i].z)) {
      throw std::invalid_argument("point " + std::to_string(i) +
                                  " is not finite; correct or remove it");
    }
  }
  SourcePoints cloud;
  cloud.without_value = batch.drop([](const Point& point) { return std::isnan(point.z); });
  cloud.points = std::move(batch.points);
  cloud.noise = std::move(batch.noise);

  CloudLoader loader(job, label_wkt, nullptr);
  loader.add("the input", std::move(cloud));
  return loader.finish(load);
}

}  // namespace nlpum::plugin
