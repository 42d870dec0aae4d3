// SPDX-License-Identifier: MIT
#include "read/las/las_reader.hpp"

#include <cpl_conv.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <stdexcept>

#include "read/common/blocks_in_order.hpp"
#include "read/las/attributes.hpp"
#include "read/las/las_crs.hpp"
#include "read/las/point_blocks.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

using Classes = std::bitset<256>;

struct LasBlock : PointBatch {
  PointBlock stored;
  std::size_t records = 0;
  std::size_t withheld = 0;
  std::size_t unwanted = 0;
  std::size_t without_value = 0;
  Classes classes_seen;
  std::vector<double> numbers;  ///< Those of each record that flags name.
  Grouping grouping;
};

bool grids_heights(const ReadOptions& options) {
  return options.z_field.empty() || lower_case(options.z_field) == "z";
}

/// The unit and the datum of z are not those of any other attribute.
LasCrs crs_of_values(const ReadOptions& options, const LasCrs& crs) {
  if (grids_heights(options)) return crs;
  LasCrs flat{"", {.xy_metres = crs.units.xy_metres}};
  if (crs.wkt.empty()) return flat;
  const Crs horizontal = crs_of_wkt(crs.wkt);
  OSRDemoteTo2D(horizontal.get(), nullptr);
  flat.wkt = crs_to_wkt(horizontal.get());
  return flat;
}

class LasDecoder {
 public:
  explicit LasDecoder(const ReadJob& job) : job_(job), file_(job.path), header_(file_.header()) {}

  SourcePoints read() {
    cloud_.name = CPLGetBasename(job_.path.c_str());
    const LasCrs own = read_las_crs(file_);
    const LasCrs crs = crs_of_values(job_.options, own);
    cloud_.crs_wkt = crs.wkt;
    cloud_.units = crs.units;
    if (reads_attributes(job_.options)) choose_attributes(own);
    blocks_ = open_blocks(file_, job_, job_.box_test ? job_.box_test(crs.wkt) : nullptr);
    // A damaged header may promise any number of compressed points.
    job_.reserve(static_cast<double>(std::min(blocks_->point_count(), 2 * file_.size())), cloud_);
    read_blocks_in_order<LasBlock>(
        std::min(team_size(job_.threads), blocks_->most_threads()),
        [&](LasBlock& block) { return blocks_->fetch(block.stored); },
        [&](LasBlock& block) { decode(block); }, [&](const LasBlock& block) { hand_in(block); });
    return std::move(cloud_);
  }

 private:
  void choose_attributes(const LasCrs& crs) {
    const ReadOptions& options = job_.options;
    const std::vector<LasAttribute> all = attributes_of(file_);
    const std::string wanted = options.z_field.empty() ? "z" : options.z_field;
    const bool is_one = std::ranges::count(all, wanted, &LasAttribute::name) > 0;
    for (const std::string& name : is_one ? std::vector{wanted} : split(wanted, ','))
      chosen_.push_back(find_attribute(all, std::string(trimmed(name)), "-zfield", job_.path));
    values_ = chosen_.size();
    const std::string z_unit =
        (crs.units.z_name.empty() ? vertical_units(crs.wkt) : crs.units).z_name;
    for (std::size_t i = 0; values_ > 1 && i < values_; ++i) {
      cloud_.grouping.columns.push_back(chosen_[i].name);
      cloud_.grouping.units.push_back(chosen_[i].name == "z" ? z_unit : "");
    }
    if (!options.by_field.empty())
      chosen_.push_back(find_attribute(all, options.by_field, "-by", job_.path));
  }

  /// Adds a point for each chosen attribute that has a value. `numbers` are those of its record.
  void add_values(const StoredPoint& point, const double* numbers, LasBlock& block) const {
    const bool has_label = chosen_.size() > values_;
    const bool lacks_label = has_label && std::isnan(numbers[values_]);
    const GroupId first =
        has_label && !lacks_label ? block.grouping.add_label(to_text(numbers[values_])) : 0;
    for (std::size_t i = 0; i < values_; ++i) {
      if (lacks_label || !std::isfinite(numbers[i])) {
        ++block.without_value;
        continue;
      }
      block.points.push_back({point.along(0, header_), point.along(1, header_), numbers[i]});
      block.attributes.push_back(point.attributes);
      if (chosen_.size() > 1) block.groups.push_back(first + i);
    }
  }

  void read_numbers(LasBlock& block) const {
    block.numbers.clear();
    blocks_->decode_whole(block.stored, [&](const std::string& records) {
      for (std::size_t at = 0; at < records.size(); at += header_.point_bytes) {
        for (const LasAttribute& attribute : chosen_)
          block.numbers.push_back(attribute.value(&records[at]));
      }
    });
  }

  void decode(LasBlock& block) const {
    block.points.clear();
    block.attributes.clear();
    block.groups.clear();
    block.grouping.labels.clear();
    block.records = block.withheld = block.unwanted = block.without_value = 0;
    if (!chosen_.empty()) read_numbers(block);
    blocks_->decode(block.stored, [&](std::span<const StoredPoint> points) {
      for (const StoredPoint& point : points) {
        const std::size_t record = block.records++;
        if (point.is_withheld) {
          ++block.withheld;
          continue;
        }
        const LidarAttributes& attributes = point.attributes;
        block.classes_seen[attributes.classification] = true;
        if (!is_chosen(attributes, job_.options)) {
          ++block.unwanted;
        } else if (chosen_.empty()) {
          block.points.push_back(point.position(header_));
          block.attributes.push_back(attributes);
        } else {
          add_values(point, &block.numbers.at(record * chosen_.size()), block);
        }
      }
    });
  }

  void hand_in(const LasBlock& block) {
    cloud_.withheld += block.withheld;
    cloud_.unwanted += block.unwanted;
    cloud_.without_value += block.without_value;
    cloud_.grouping.add(block.grouping);
    cloud_.classes |= block.classes_seen;
    constexpr std::size_t kStep = 1 << 14;  // Within the spare room of ReadJob::reserve().
    for (std::size_t first = 0; first < block.points.size(); first += kStep) {
      cloud_.append(block, first, std::min(kStep, block.points.size() - first));
      job_.hand_over_if_full(cloud_);
    }
    done_ += block.records;
    report(job_.progress, static_cast<double>(done_) / static_cast<double>(blocks_->point_count()));
  }

  const ReadJob& job_;
  LasFile file_;
  const LasHeader header_;
  std::unique_ptr<PointBlocks> blocks_;
  std::vector<LasAttribute> chosen_;  ///< The values and then that of -by, unless only z is read.
  std::size_t values_ = 0;
  std::uint64_t done_ = 0;
  SourcePoints cloud_;
};

class LasReader final : public SingleLayerReader {
 public:
  [[nodiscard]] Supports supports() const override { return {.classes = true}; }

  SourcePlan plan(const ReadJob& job) override {
    try {
      LasFile file(job.path);
      const LasCrs crs = crs_of_values(job.options, read_las_crs(file));
      return {crs.wkt, split_lidar(file, job.most_points), crs.units};
    } catch (const DamagedTile&) {
      if (!job.options.skip_failures) throw;
      return Reader::plan(job);  // Reading it meets the damage again.
    }
  }

 private:
  SourcePoints read_points(const ReadJob& job) override { return read_las(job); }
};

}  // namespace

bool is_chosen(const LidarAttributes& point, const ReadOptions& options) {
  const std::vector<int>& classes = options.classes;
  if (!classes.empty() && std::ranges::find(classes, point.classification) == classes.end())
    return false;
  // A point whose returns are not numbered is the only one of its pulse.
  if (options.returns == Returns::kFirst) return point.return_number <= 1;
  return options.returns == Returns::kAll ||
         std::max<int>(point.return_number, 1) >= point.return_count;
}

bool is_las(const std::string& path) {
  VSIStatBufL status;
  if (VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) != 0 || !VSI_ISREG(status.st_mode)) {
    return false;
  }
  const std::string extension = extension_of(path);
  if (extension == "las" || extension == "laz") return true;
  const std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)> file(VSIFOpenL(path.c_str(), "rb"),
                                                              VSIFCloseL);
  // The major version, 1, tells it from text that starts with the same letters.
  std::string start(25, '\0');
  return file && VSIFReadL(start.data(), start.size(), 1, file.get()) == 1 &&
         start.starts_with("LASF") && start.back() == 1;
}

std::unique_ptr<Reader> open_las(const ReadJob& job) {
  return is_las(job.path) ? std::make_unique<LasReader>() : nullptr;
}

SourcePoints read_las(const ReadJob& job) {
  if (job.options.needs_ground() && !grids_heights(job.options)) {
    throw std::invalid_argument(job.path +
                                ": -surface needs the heights; leave out -zfield, or choose the "
                                "points with -class and -returns");
  }
  return LasDecoder(job).read();
}

}  // namespace nlpum::plugin
