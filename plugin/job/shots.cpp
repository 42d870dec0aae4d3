// SPDX-License-Identifier: MIT
#include "job/shots.hpp"

#include <cpl_string.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "filter/longitudes.hpp"
#include "filter/reproject.hpp"
#include "read/source.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// The readers advise the flags of the sources, and the shots have their own.
std::string with_flags_of_shots(const std::string& message) {
  CPLString text = message;
  for (const auto& [theirs, ours] : {std::pair{" -columns", " -checkpoints_columns"},
                                     {" -zfield", " -checkpoints_zfield"},
                                     {" -s_srs", " -checkpoints_srs"},
                                     {" -l ", " -checkpoints_layer "},
                                     {" -by ", " -cover_field "}})
    text.replaceAll(theirs, ours);
  if (const std::size_t at = text.find("give -decimal"); at != std::string::npos)
    text.replace(at, std::string::npos, "write its numbers with decimal points");
  return "-checkpoints: " + text;
}

/// Runs the work, and rewords what it warns of or throws.
template <class Work>
void as_shots(const Work& work) {
  std::vector<std::string> warnings;
  try {
    const WarningCatcher catcher(warnings);
    work();
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(with_flags_of_shots(error.what()));
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(with_flags_of_shots(error.what()));
  }
  for (const std::string& warning : warnings) warn(with_flags_of_shots(warning));
}

SourcePoints read_all_of(ReadJob job) {
  SourcePoints all;
  job.keep = [&](std::size_t /*band*/, SourcePoints& cloud) {
    const auto batch = std::exchange<PointBatch>(cloud, {});
    all.append(batch, 0, batch.points.size());
    static_cast<ReadStats&>(all) = cloud;
  };
  read_source(job);
  return all;
}

/// Gives each shot its text in the field. Every reader can group its points by a field, so the file
/// is read again in that way. This leaves out the shots whose field is empty, and keeps the order.
void read_field_of_shots(ReadJob job, const std::string& field, std::string Shot::*text,
                         std::vector<Shot>& shots) {
  std::vector<std::string> warned_before;
  const WarningCatcher catcher(warned_before);
  job.options.by_field = field;
  const SourcePoints grouped = read_all_of(job);
  if (grouped.groups.empty()) {
    throw std::invalid_argument(job.path + " gives no shot a value of " + in_quotes(field) +
                                "; fill that field in a table, or leave out -cover_field");
  }
  std::unordered_map<GroupId, std::string> labels;
  for (const std::string& label : grouped.grouping.labels) labels[Grouping::id_of(label)] = label;
  std::size_t next = 0;
  for (Shot& shot : shots) {
    if (next == grouped.points.size()) break;
    const auto [x, y, z] = grouped.points[next];
    if (x == shot.point.x && y == shot.point.y && z == shot.point.z)
      shot.*text = labels.at(grouped.groups[next++]);
  }
}

/// Reads the first of these fields that the file has, and returns its name, or an empty one.
std::string read_any_field_of_shots(const ReadJob& job, const std::vector<std::string>& fields,
                                    std::string Shot::*text, std::vector<Shot>& shots) {
  for (const std::string& field : fields) {
    try {
      read_field_of_shots(job, field, text, shots);
      return field;
    } catch (const std::invalid_argument&) {
      continue;
    } catch (const std::runtime_error&) {
      continue;  // The file has been read once, so it is the field that is missing.
    }
  }
  return "";
}

void read_names_and_covers(const ReadJob& job, ShotFile& file) {
  if (is_pipe(job.path)) {
    const std::string fault =
        job.path + " is a pipe, so its fields are not read; save it to a file";
    if (!file.cover_field.empty()) throw std::invalid_argument(fault);
    return file.notes.push_back(fault);
  }
  std::vector<std::string> names{"name",  "id", "point_id", "point id",  "pointid",
                                 "point", "pt", "station",  "checkpoint"};
  // PNEZD and its like have no header, and start with the point's name.
  const std::vector<std::string>& columns = job.options.columns;
  if (!columns.empty() && to_number(columns[0]) && std::ranges::count(columns, "1") == 0)
    names.emplace_back("1");
  read_any_field_of_shots(job, names, &Shot::name, file.shots);
  if (file.cover_field.empty()) {
    file.cover_field = read_any_field_of_shots(
        job, {"cover", "landcover", "land_cover", "land cover"}, &Shot::cover, file.shots);
  } else {
    read_field_of_shots(job, file.cover_field, &Shot::cover, file.shots);
  }
}

void reproject_shots(ShotFile& file, const Request& request, const Layout& layout) {
  const std::string& path = request.checkpoints.path;
  // GeoJSON claims degrees whatever it holds.
  const bool raster_has_crs =
      !layout.crs_wkt.empty() && (layout.geographic || !is_in_degrees(layout.crs_wkt));
  if (file.crs_wkt.empty() && !request.read.target_crs.empty()) {
    warn(path + " names no CRS, and is taken to be in that of -t_srs; if it is not, give " +
         "-checkpoints_srs");
  } else if (!file.crs_wkt.empty() && !raster_has_crs) {
    warn("the raster has no CRS, and is taken to be in that of " + path +
         "; if it is not, give -s_srs");
  }
  PointBatch batch;
  for (const Shot& shot : file.shots) batch.points.push_back(shot.point);
  // The indices travel with the points as their groups.
  batch.groups.resize(batch.points.size());
  std::iota(batch.groups.begin(), batch.groups.end(), 0);
  if (!file.crs_wkt.empty() && raster_has_crs) {
    as_shots([&] {
      const Reprojection move{path, file.crs_wkt, layout.crs_wkt, request.read.skip_failures};
      const ReprojectionStats moved = move(batch, 1);
      moved.publish(path, file.notes);
      file.skipped += moved.failed;
    });
  }
  const Grid& grid = layout.grid;
  if (layout.geographic)
    wrap_longitudes(batch.points, grid.x_origin + grid.x_step * grid.columns / 2);
  std::vector<Shot> placed;
  for (std::size_t i = 0; i < batch.points.size(); ++i)
    placed.emplace_back(std::move(file.shots[batch.groups[i]])).point = batch.points[i];
  file.shots = std::move(placed);
}

void convert_shot_heights(ShotFile& file, const Request& request, const Layout& layout) {
  const ReadOptions& read = request.read;
  const std::string& path = request.checkpoints.path;
  if (read.z_multiply != 1 || read.z_increase != 0)
    file.notes.push_back(path + ": -z_multiply and -z_increase do not apply to it");
  // Heights that declare no unit have that of their x and y. But a field may hold anything, such as
  // rainfall, and degrees say nothing of the heights.
  const SourceUnits& own = file.units;
  const bool is_declared = !own.declared.z_name.empty();
  if (!is_declared && (!read.z_field.empty() || own.is_geographic)) return;
  const Units from = is_declared ? own.declared : units_of_length(own.crs_metres);
  Units to = units_named(layout.z_unit);
  if (layout.z_unit.empty() && std::abs(read.z_multiply) == 1)
    to = units_of_length(source_units(layout.crs_wkt, {}).crs_metres);
  if (from.z_metres == 0 || to.z_metres == 0 || from.z_metres == to.z_metres) return;
  if (!is_declared && is_same_length(from.z_metres, to.z_metres)) return;
  for (Shot& shot : file.shots) shot.point.z *= from.z_metres / to.z_metres;
  file.notes.push_back(path + ": z converted from " + from.z_name +
                       (is_declared ? "" : ", which its CRS implies,") + " to " + to.z_name);
}

}  // namespace

ShotFile read_shots(const Request& request) {
  const CheckpointOptions& options = request.checkpoints;
  const std::string given_wkt = crs_of_flag("-checkpoints_srs", options.crs);
  ReadJob job{options.path};
  if (!options.layer.empty()) job.options.layers = {options.layer};
  job.options.z_field = options.z_field;
  job.options.columns = options.columns;
  job.options.skip_failures = request.read.skip_failures;
  job.threads = 1;

  ShotFile file;
  file.cover_field = options.cover_field;
  as_shots([&] {
    SourcePoints read = read_all_of(job);
    read.publish(job.path, read.points.size());
    if (read.points.empty())
      throw std::runtime_error(job.path + " holds no shots; give a file of points with x, y and z");
    if (read.grouping.exists()) {
      throw std::runtime_error(job.path + " gives several values for each shot; give -zfield " +
                               "with one field of a table");
    }
    for (const Point& point : read.points) file.shots.push_back({point, file.shots.size() + 1});
    for (const std::string& note : read.notes) file.notes.push_back(job.path + ": " + note);
    file.skipped = read.without_value + read.without_geometry + read.bad_records;
    // GeoJSON claims degrees whatever it holds.
    if (is_in_degrees(read.crs_wkt) && !std::ranges::all_of(read.points, is_on_globe))
      read.crs_wkt.clear();
    file.crs_wkt = given_wkt.empty() ? read.crs_wkt : given_wkt;
    file.units = source_units(read.crs_wkt, read.units, given_wkt);
    read_names_and_covers(job, file);
  });
  return file;
}

void place_shots(ShotFile& file, const Request& request, const Layout& layout) {
  reproject_shots(file, request, layout);
  convert_shot_heights(file, request, layout);
}

}  // namespace nlpum::plugin
