// SPDX-License-Identifier: MIT
// Jobs whose tasks run elsewhere. nlpum/_executor.py carries their messages, as bytes.
#include <algorithm>
#include <cstdio>

#include "front_ends/cli/command.hpp"
#include "front_ends/python/module.hpp"
#include "job/stored_raster.hpp"
#include "platform/limits.hpp"

namespace nlpum::plugin {
namespace {

/// Not a runtime_error, which Python would be told is the input's fault.
class ExecutorError : public std::exception {
 public:
  explicit ExecutorError(std::string message) : message_(std::move(message)) {}
  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

 private:
  std::string message_;
};

template <class Call>
auto with_python(const Call& call) {
  const py::gil_scoped_acquire held;
  try {
    return call();
  } catch (const py::error_already_set& error) {
    if (!error.matches(PyExc_Exception)) throw;  // Ctrl-C.
    throw ExecutorError(py::str(error.value()));
  }
}

/// Its functions take the GIL themselves. The Python object must outlive it.
class PythonExecutor : public Executor {
 public:
  explicit PythonExecutor(py::handle executor) : executor_(executor) {}

  [[nodiscard]] bool is_remote() const override {
    return with_python([&] { return executor_.attr("is_remote").cast<bool>(); });
  }

  std::size_t start(const std::string& folder) override {
    return with_python(
        [&] { return executor_.attr("start")(py::bytes(folder)).cast<std::size_t>(); });
  }

  [[nodiscard]] bool has_room() override {
    return with_python([&] { return executor_.attr("has_room")().cast<bool>(); });
  }

  void send(const std::string& message) override {
    with_python([&] { executor_.attr("send")(py::bytes(message)); });
  }

  std::string receive() override {
    return with_python([&] { return executor_.attr("receive")().cast<std::string>(); });
  }

 private:
  py::handle executor_;
};

int run_cluster_command(const std::vector<std::string>& words, const py::function& make_executor) {
  py::object executor;
  const py::gil_scoped_release released;
  const int status = run_command(cluster_program(), words, [&](const Request& request) {
    const int workers =
        request.workers > 0 ? request.workers : std::min(thread_count(), usable_cores());
    with_python([&] { executor = make_executor(workers, request.scheduler); });
    return std::make_unique<PythonExecutor>(executor);
  });
  std::fflush(stdout);
  return status;
}

std::unique_ptr<StoredRaster> store_raster(const std::vector<std::string>& sources,
                                           const Settings& settings, py::handle executor) {
  std::unique_ptr<StoredRaster> raster;
  run_released([&] {
    if (sources.empty()) throw std::invalid_argument("no source is given");
    Request request = parse_settings(settings);
    request.source = sources.front();
    request.more_sources.assign(sources.begin() + 1, sources.end());
    PythonExecutor python_executor(executor);
    raster = std::make_unique<StoredRaster>(request, python_executor);
  });
  return raster;
}

// A worker has a thread for each of its cores, so a task takes one.
py::bytes answer(const std::string& message) {
  std::string reply;
  run_released([&] { reply = run_encoded_task(message, 1); });
  return reply;
}

py::bytearray render(const std::string& message) {
  std::string cells;
  run_released([&] { cells = run_render_task(message, 1); });
  return py::bytearray(cells);
}

}  // namespace

void bind_cluster(py::module_& module) {
  using Raster = const StoredRaster&;
  module.def("run_command", run_cluster_command).def("answer", answer).def("render", render);
  module.def("warn", warn).def("usable_cores", [] { return usable_cores(); });
  py::class_<StoredRaster>(module, "StoredRaster")
      .def(py::init(&store_raster))
      .def("shape",
           [](Raster r) { return std::tuple(r.band_count(), r.grid().rows, r.grid().columns); })
      .def("dtype", [](Raster r) { return numpy_type(r.format().type); })
      .def("nodata", [](Raster r) { return r.format().nodata; })
      .def("geotransform", [](Raster r) { return geotransform(r.grid()); })
      .def("crs", &StoredRaster::crs_wkt)
      .def("message", [](Raster r, std::size_t band, int row, int rows, int column, int columns) {
        return py::bytes(r.message(band, {column, row, columns, rows}));
      });
}

}  // namespace nlpum::plugin
