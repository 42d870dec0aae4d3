// SPDX-License-Identifier: MIT
#include "job/stored_raster.hpp"

#include <stdexcept>

#include "job/bands.hpp"
#include "job/crew_tiles.hpp"
#include "write/cells.hpp"

namespace nlpum::plugin {
namespace {

struct RenderCells {
  RenderWindow render;
  WriteOptions format;

  std::string operator()(int threads) const {
    const std::vector<double> cells = render(threads);
    NodataWatch watch(format);
    watch.look_at(cells);
    watch.warn_if_seen();
    std::string bytes(cells.size() * GDALGetDataTypeSizeBytes(format.type), '\0');
    convert_cells(cells, format, bytes.data());
    return bytes;
  }
};

}  // namespace

StoredRaster::StoredRaster(const Request& request, Crew& crew)
    : format_(cell_format(request)), kinds_(band_kinds(request)) {
  if (!request.is_adaptive()) {
    throw std::invalid_argument("only the default method can be shared out; leave out method");
  }
  check_nodata(request.write);
  store_ = std::make_shared<Store>(request, thread_count(), &crew);
  scenes_ = load_scenes(request, {}, nullptr, store_);
  for (Scene& scene : scenes_) parcels_.push_back(store_->post(fit_scene(request, scene)));
}

std::string StoredRaster::letter(std::size_t band, const Window& window) const {
  return store_->letter(RenderCells{
      {parcels_.at(band / kinds_.size()), kinds_[band % kinds_.size()], grid(), window}, format_});
}

std::string render_letter(std::string_view letter, int threads) {
  return unpack<std::string>(open_reply(answer_letter(letter, threads)));
}

}  // namespace nlpum::plugin
