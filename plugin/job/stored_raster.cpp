// SPDX-License-Identifier: MIT
#include "job/stored_raster.hpp"

#include <stdexcept>

#include "job/bands.hpp"
#include "job/render.hpp"
#include "write/cells.hpp"

namespace nlpum::plugin {
namespace {

struct RenderCells {
  RenderWindow render;
  WriteOptions format;

  std::string operator()(int threads) const {
    const std::vector<double> cells = render(threads);
    CellWatch watch(format);
    watch.look_at(cells);
    watch.warn_if_seen();
    std::string bytes(cells.size() * GDALGetDataTypeSizeBytes(format.type), '\0');
    convert_cells(cells, format, bytes.data());
    return bytes;
  }
};

}  // namespace

StoredRaster::StoredRaster(const Request& request, Executor& executor)
    : format_(cell_format(request)), kinds_(band_kinds(request)) {
  if (!request.is_adaptive()) {
    throw std::invalid_argument("only the default method can be shared out; leave out method");
  }
  check_nodata(request.write);
  workspace_ = std::make_shared<Workspace>(request, thread_count(), &executor);
  LoadedJob job = load_job(request, {}, nullptr, workspace_);
  layout_ = job.layout;
  for (LayerJob& layer : job.layers) {
    models_.push_back(fit_layer(std::move(layer), fit_options(request, layout_)).model);
    broadcasts_.push_back(workspace_->broadcast(models_.back()));
  }
}

std::string StoredRaster::message(std::size_t band, const Window& window) const {
  return workspace_->message(RenderCells{
      {broadcasts_.at(band / kinds_.size()), kinds_[band % kinds_.size()], grid(), window},
      format_});
}

std::string run_render_task(std::string_view message, int threads) {
  return unpack<std::string>(decode_reply(run_encoded_task(message, threads)));
}

}  // namespace nlpum::plugin
