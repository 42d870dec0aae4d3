// SPDX-License-Identifier: MIT
#include "job/stored_raster.hpp"

#include <stdexcept>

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

std::shared_ptr<Workspace> shared_workspace(const Request& request, Executor& executor) {
  if (!request.is_adaptive()) {
    throw std::invalid_argument("only the default method can be shared out; leave out method");
  }
  check_nodata(request.write);
  return std::make_shared<Workspace>(request, thread_count(), &executor);
}

}  // namespace

StoredRaster::StoredRaster(const Request& request, Executor& executor)
    : workspace_(shared_workspace(request, executor)),
      job_(request, load_job(request, {}, nullptr, workspace_), workspace_) {
  job_.share();
}

std::string StoredRaster::message(std::size_t band, const Window& window) const {
  return workspace_->message(RenderCells{job_.task(static_cast<int>(band), window), format()});
}

std::string run_render_task(std::string_view message, int threads) {
  return unpack<std::string>(decode_reply(run_encoded_task(message, threads)));
}

}  // namespace nlpum::plugin
