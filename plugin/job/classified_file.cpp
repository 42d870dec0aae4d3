// SPDX-License-Identifier: MIT
#include "job/classified_file.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <stdexcept>

#include "filter/surface/ground_filter.hpp"
#include "read/las/las_crs.hpp"
#include "read/las/las_reader.hpp"
#include "read/las/las_writer.hpp"
#include "read/las/point_blocks.hpp"
#include "read/las/provenance.hpp"
#include "read/text/packing.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

[[noreturn]] void fail_to_join(const std::string& path, const std::string& reason) {
  throw std::runtime_error("-classified cannot put " + path +
                           " in one file with the other sources, since " + reason +
                           "; classify it in a run of its own");
}

/// The class that a record gets in a source whose ground the filter looked for.
int class_of(const StoredPoint& stored, const Point& placed, const ReadOptions& options,
             const ClassMeanings& meanings, FoundGround* found) {
  const int old = stored.attributes.classification;
  const PointUse use = use_for_ground(stored.attributes, meanings);
  if (use == kOnWater || stored.is_withheld || !is_chosen(stored.attributes, options)) return old;
  if (use == kUseCount || found == nullptr || !found->is_ground(placed))
    return old == 0 || old == kGroundClass ? kUnassignedClass : old;
  // A class such as road or sea bed says more than class 2 would.
  const ClassMeaning meaning = standard_meaning(old);
  const bool says_more =
      meaning == ClassMeaning::kGround || meaning == ClassMeaning::kWater || use == kClassed;
  return says_more ? old : kGroundClass;
}

void copy_lidar(LasFile& file, const LasCrs& crs, bool has_classes, const ReadOptions& options,
                PointFilter& filter, FoundGround* found, LasWriter& writer) {
  const LasHeader& header = file.header();
  const BoxTest touches = [&](std::span<const Rectangle> boxes) {
    return filter.touches(crs.wkt, boxes);
  };
  const ClassMeanings meanings = class_meanings(options);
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
                                    : class_of(stored, *placed, options, meanings, found);
      if (!writer.add(record, stored.position(header), given))
        fail_to_join(file.path(), "its points do not fit the first one's header");
      ++placed;
    }
  });
}

LasWriter from_lidar(const std::string& path, const Request& request, const GroundLabels& labels) {
  PointFilter filter(request.read, crs_of_flag("-a_srs", request.crs), 1);
  filter.share(labels.common_wkt, labels.source_units);
  std::vector<std::string> paths(labels.paths.size());
  std::ranges::transform(labels.paths, paths.begin(), packed_dataset);
  const auto metres_in = [&](const LasCrs& crs) {
    return labels.source_units.of(filter.units_of(crs.wkt, crs.units)).z_metres;
  };
  LasFile first(paths[0]);
  const LasCrs first_crs = read_las_crs(first);
  const std::string& first_wkt = first_crs.wkt;
  LasWriter writer(path, first, origins_record(paths));
  for (std::size_t i = 0; i < labels.paths.size(); ++i) {
    std::vector<std::string> told_when_read;
    const WarningCatcher catcher(told_when_read);
    LasFile file(paths[i]);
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
    if (!is_same_length(metres_in(crs), metres_in(first_crs)))
      fail_to_join(file.path(), "its heights are in another unit");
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
                        labels.found->is_ground(point) ? kGroundClass : kUnassignedClass)) {
          throw std::runtime_error(
              "-classified: LAS cannot hold a point at z = " + to_text(point.z) + "; correct it");
        }
      }
    });
  }
  return writer;
}

}  // namespace

void check_classified_file(const std::string& path, std::span<const std::string> sources) {
  if (extension_of(path) != "las" && extension_of(path) != "laz")
    throw std::invalid_argument("-classified writes LAS or LAZ; end " + path + " in .las or .laz");
  VSIStatBufL status;
  if (VSIStatL(path.c_str(), &status) == 0 && status.st_size > 0 &&
      !is_earlier_output(path, sources)) {
    throw std::invalid_argument(
        "-classified would replace " + path +
        ", which looks like a source and not like its own earlier output; give the name to write "
        "right after -classified, or delete the file if it is that");
  }
  if (extension_of(CPLGetBasename(path.c_str())) == "copc") {
    throw std::invalid_argument("-classified cannot write COPC; take .copc out of the name " +
                                path + ", and convert the file with `pdal translate`");
  }
  if (extension_of(path) == "laz") require_laszip(path);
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
