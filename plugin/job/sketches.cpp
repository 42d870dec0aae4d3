// SPDX-License-Identifier: MIT
#include "job/sketches.hpp"

#include <algorithm>
#include <stdexcept>

#include "job/request_files.hpp"

namespace nlpum::plugin {

Sketches::Sketches(const Request& request) {
  const bool can_trace = request.is_adaptive();
  if (!request.cliff_lines.empty()) {
    if (!can_trace) {
      throw std::invalid_argument("-cliff_lines needs the default method; leave out -a");
    }
    if (request.read.layers.size() + (request.read.sql.empty() ? 0 : 1) > 1) {
      throw std::invalid_argument("-cliff_lines describes one surface; give one layer or query");
    }
    check_side_file(request, "-cliff_lines", request.cliff_lines);
    cliff_file_.emplace(request.cliff_lines);
  }
  if (!request.preview.empty()) {
    check_side_file(request, "-preview", request.preview);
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
