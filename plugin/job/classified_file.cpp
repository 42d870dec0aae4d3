// SPDX-License-Identifier: MIT
#include "job/classified_file.hpp"

#include <cpl_vsi.h>

#include <algorithm>
#include <stdexcept>

#include "filter/surface/ground_filter.hpp"
#include "read/las/las_crs.hpp"
#include "read/las/las_reader.hpp"
#include "read/las/las_writer.hpp"
#include "read/las/point_blocks.hpp"
#include "read/text/packing.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kUnclassified = 1;
constexpr int kGround = 2;
constexpr int kWater = 9;

[[noreturn]] void fail_to_join(const std::string& path, const std::string& reason) {
  throw std::runtime_error("-classified cannot put " + path +
                           " in one file with the other sources, since " + reason +
                           "; classify it in a run of its own");
}

/// The class that a record gets in a source whose ground the filter looked for.
int class_of(const StoredPoint& stored, const Point& placed, const ReadOptions& options,
             FoundGround* found) {
  const int old = stored.attributes.classification;
  const PointUse use = use_for_ground(stored.attributes, options);
  if (use == kClassed || stored.is_withheld || !is_chosen(stored.attributes, options)) return old;
  if (use == kCandidate && found != nullptr && found->is_ground(placed))
    return old == kWater ? kWater : kGround;
  return old == 0 || old == kGround ? kUnclassified : old;
}

void copy_lidar(LasFile& file, const LasCrs& crs, bool has_classes, const ReadOptions& options,
                PointFilter& filter, FoundGround* found, LasWriter& writer) {
  const LasHeader& header = file.header();
  const BoxTest touches = [&](std::span<const Rectangle> boxes) {
    return filter.touches(crs.wkt, boxes);
  };
  read_records(file, touches, [&](const std::string& records) {
    SourcePoints cloud;
    cloud.crs_wkt = crs.wkt;
    cloud.units = crs.units;
    for (std::size_t at = 0; at < records.size(); at += header.point_bytes) {
      cloud.points.push_back(parse_record(&records[at], header).position(header));
    }
    auto placed = cloud.points.begin();
    for (const std::size_t index : filter.place(file.path(), cloud)) {
      const char* record = &records[index * header.point_bytes];
      const StoredPoint stored = parse_record(record, header);
      const int given = has_classes ? stored.attributes.classification
                                    : class_of(stored, *placed, options, found);
      if (!writer.add(record, stored.position(header), given))
        fail_to_join(file.path(), "its points do not fit the first one's header");
      ++placed;
    }
  });
}

LasWriter from_lidar(const std::string& path, const Request& request, const GroundLabels& labels) {
  PointFilter filter(request.read, crs_of_flag("-a_srs", request.crs), 1);
  filter.share(labels.common_wkt, labels.common_units);
  LasFile first(packed_dataset(labels.paths[0]));
  const std::string first_wkt = read_las_crs(first).wkt;
  LasWriter writer(path, first);
  for (std::size_t i = 0; i < labels.paths.size(); ++i) {
    std::vector<std::string> told_when_read;
    const WarningCatcher catcher(told_when_read);
    LasFile file(packed_dataset(labels.paths[i]));
    const LasHeader& header = file.header();
    const LasCrs crs = read_las_crs(file);
    if (header.format != first.header().format ||
        header.point_bytes != first.header().point_bytes || header.scale != first.header().scale) {
      fail_to_join(file.path(), "its point format or scale differs");
    }
    PointBatch none;
    if (!crs.wkt.empty() && !first_wkt.empty() &&
        !Reprojection{file.path(), crs.wkt, first_wkt}(none, 1).route.empty()) {
      fail_to_join(file.path(), "its CRS differs");
    }
    copy_lidar(file, crs, labels.has_classes[i], request.read, filter, labels.found.get(), writer);
  }
  return writer;
}

LasWriter from_cloud(const std::string& path, const GroundLabels& labels) {
  const Cloud& cloud = labels.candidates;
  LasWriter writer(path, cloud.extent(), labels.crs_wkt, is_in_degrees(labels.crs_wkt));
  std::string record(writer.header().point_bytes, '\0');
  record[14] = 0x11;  // The first of one return.
  for (std::size_t i = 0; i < cloud.batch_count(); ++i) {
    cloud.look_at(i, [&](const PointBatch& batch) {
      for (const Point& point : batch.points) {
        if (!writer.add(record.data(), point,
                        labels.found->is_ground(point) ? kGround : kUnclassified)) {
          throw std::runtime_error(
              "-classified: LAS cannot hold a point at z = " + to_text(point.z) + "; correct it");
        }
      }
    });
  }
  return writer;
}

}  // namespace

void check_classified_file(const std::string& path) {
  if (extension_of(path) == "laz") return require_laszip(path);
  if (extension_of(path) == "las") return;
  throw std::invalid_argument("-classified writes LAS or LAZ; end " + path + " in .las or .laz");
}

void write_classified(const Staging& output, const Request& request, const GroundLabels& labels) {
  const auto is_lidar = [](const std::string& path) {
    return !is_pipe(path) && is_las(packed_dataset(path));
  };
  const auto other = std::ranges::find_if_not(labels.paths, is_lidar);
  if (other != labels.paths.end() && std::ranges::any_of(labels.paths, is_lidar))
    fail_to_join(*other, "it is not LAS or LAZ");

  const bool compresses = extension_of(output.destination()) == "laz";
  const std::string plain = compresses ? output.scratch_path() : output.path();
  LasWriter writer =
      other == labels.paths.end() ? from_lidar(plain, request, labels) : from_cloud(plain, labels);
  if (!writer.finish()) fail_to_write(output.destination());
  if (!compresses) return;
  if (!compress_las(plain, output.path(), writer.header().point_count)) {
    output.check_room();
    throw std::runtime_error("LASzip cannot write " + output.destination() +
                             "; end the name in .las");
  }
  VSIUnlink(plain.c_str());
}

}  // namespace nlpum::plugin
