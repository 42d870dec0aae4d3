// SPDX-License-Identifier: MIT
#include "preview/sketches.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

namespace nlpum::plugin {
namespace {

/// Also for files that do not exist yet.
bool is_same_file(const std::string& one, const std::string& other) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const auto full = [&](const std::string& path) {
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    return resolved.empty() ? fs::path(path) : resolved;
  };
  return fs::equivalent(one, other, ignored) || full(one) == full(other);
}

void refuse_clash(const Request& request, const std::string& flag, const std::string& path) {
  std::vector<std::string> others = request.more_sources;
  others.insert(others.end(), {request.source, request.destination, request.read.clip.source,
                               request.grid.like, request.cutline, request.faults,
                               request.breaklines, request.residuals, request.report});
  const auto clashes = [&](const std::string& other) {
    return !other.empty() && is_same_file(path, other);
  };
  if (std::ranges::any_of(others, clashes)) {
    throw std::invalid_argument(flag + " would replace " + path +
                                ", which this run also reads or writes; give another name");
  }
}

}  // namespace

Sketches::Sketches(const Request& request) {
  const bool can_trace =
      request.gdal_algorithm.empty() && request.surface.method == Method::kAdaptive;
  if (!request.cliff_lines.empty()) {
    if (!can_trace) {
      throw std::invalid_argument("-cliff_lines needs the default method; leave out -a");
    }
    if (request.read.layers.size() + (request.read.sql.empty() ? 0 : 1) > 1) {
      throw std::invalid_argument("-cliff_lines describes one surface; give one layer or query");
    }
    refuse_clash(request, "-cliff_lines", request.cliff_lines);
    cliff_file_.emplace(request.cliff_lines);
  }
  if (!request.preview.empty()) {
    refuse_clash(request, "-preview", request.preview);
    preview_.emplace(request.preview);
    const auto value = std::ranges::find(request.bands, BandKind::kValue);
    if (value != request.bands.end()) shown_band_ = static_cast<int>(value - request.bands.begin());
  }
  wants_cliffs_ = can_trace && (cliff_file_ || preview_);
}

void Sketches::start(const Grid& grid, const std::string& crs_wkt, bool geographic,
                     std::optional<double> nodata) {
  crs_wkt_ = crs_wkt;
  if (preview_) preview_->start(grid, geographic, nodata);
}

void Sketches::trace(const Surface& surface) {
  if (wants_cliffs_) cliffs_ = surface.cliff_lines();
  wants_cliffs_ = false;
}

void Sketches::add(int band, const Window& tile, std::span<const double> cells) {
  if (preview_ && band == shown_band_) preview_->add(tile, cells);
}

void Sketches::write() {
  if (cliff_file_) cliff_file_->write(cliffs_, crs_wkt_);
  if (preview_) preview_->write(cliffs_);
}

void Sketches::commit() const {
  if (cliff_file_) cliff_file_->commit();
  if (preview_) preview_->commit();
}

}  // namespace nlpum::plugin
