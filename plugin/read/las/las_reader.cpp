// SPDX-License-Identifier: MIT
#include "read/las/las_reader.hpp"

#include <cpl_conv.h>

#include <bitset>
#include <stdexcept>

#include "read/common/blocks_in_order.hpp"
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
  Classes classes_seen;
};

class LasDecoder {
 public:
  explicit LasDecoder(const ReadJob& job) : job_(job), file_(job.path), header_(file_.header()) {}

  SourcePoints read() {
    cloud_.name = CPLGetBasename(job_.path.c_str());
    const LasCrs crs = read_las_crs(file_);
    cloud_.crs_wkt = crs.wkt;
    cloud_.units = crs.units;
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
  void decode(LasBlock& block) const {
    block.points.clear();
    block.attributes.clear();
    block.records = block.withheld = 0;
    blocks_->decode(block.stored, [&](std::span<const StoredPoint> points) {
      block.records += points.size();
      for (const StoredPoint& point : points) {
        if (point.is_withheld) {
          ++block.withheld;
          continue;
        }
        const LidarAttributes& attributes = point.attributes;
        block.classes_seen[attributes.classification] = true;
        if (!is_chosen(attributes, job_.options)) continue;
        block.points.push_back(point.position(header_));
        block.attributes.push_back(attributes);
      }
    });
  }

  void hand_in(const LasBlock& block) {
    cloud_.withheld += block.withheld;
    cloud_.unwanted += block.records - block.withheld - block.points.size();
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
  std::uint64_t done_ = 0;
  SourcePoints cloud_;
};

class LasReader final : public SingleLayerReader {
 public:
  [[nodiscard]] Supports supports() const override { return {.classes = true}; }

  SourcePlan plan(const ReadJob& job) override {
    try {
      LasFile file(job.path);
      const LasCrs crs = read_las_crs(file);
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
  const ReadOptions& options = job.options;
  if (!options.z_field.empty() && lower_case(options.z_field) != "z") {
    throw std::invalid_argument(job.path + ": only the z of lidar is read; leave out -zfield");
  }
  return LasDecoder(job).read();
}

}  // namespace nlpum::plugin
