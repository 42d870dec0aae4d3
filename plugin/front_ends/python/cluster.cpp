// SPDX-License-Identifier: MIT
// Jobs whose tasks run elsewhere. nlpum/_crew.py carries their letters, as bytes.
#include <cstdio>

#include "front_ends/cli/command.hpp"
#include "front_ends/python/module.hpp"
#include "job/stored_raster.hpp"

namespace nlpum::plugin {
namespace {

/// Not a runtime_error, which Python would be told is the input's fault.
class CrewError : public std::exception {
 public:
  explicit CrewError(std::string message) : message_(std::move(message)) {}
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
    throw CrewError(py::str(error.value()));
  }
}

/// Its functions take the GIL themselves. The Python object must outlive it.
class PythonCrew : public Crew {
 public:
  explicit PythonCrew(py::handle crew) : crew_(crew) {}

  [[nodiscard]] bool is_remote() const override {
    return with_python([&] { return crew_.attr("is_remote").cast<bool>(); });
  }

  std::size_t start(const std::string& folder) override {
    return with_python([&] { return crew_.attr("start")(py::bytes(folder)).cast<std::size_t>(); });
  }

  void run(std::size_t count, const std::function<std::string(std::size_t)>& write,
           const std::function<void(std::size_t, std::string_view)>& take) override {
    const auto has_room = [&] { return crew_.attr("has_room")().cast<bool>(); };
    for (std::size_t sent = 0, taken = 0; taken < count; ++taken) {
      while (sent < count && with_python(has_room)) {
        const std::string letter = write(sent++);
        with_python([&] { crew_.attr("send")(py::bytes(letter)); });
      }
      take(taken, with_python([&] { return crew_.attr("receive")().cast<std::string>(); }));
    }
  }

 private:
  py::handle crew_;
};

int run_cluster_command(const std::vector<std::string>& words, const py::function& hire) {
  py::object crew;
  const py::gil_scoped_release released;
  const int status = run_command(cluster_program(), words, [&](const Request& request) {
    with_python([&] {
      crew = hire(request.workers > 0 ? request.workers : thread_count(), request.scheduler);
    });
    return std::make_unique<PythonCrew>(crew);
  });
  std::fflush(stdout);
  return status;
}

std::unique_ptr<StoredRaster> store_raster(const std::vector<std::string>& sources,
                                           const Settings& settings, py::handle crew) {
  std::unique_ptr<StoredRaster> raster;
  run_released([&] {
    if (sources.empty()) throw std::invalid_argument("no source is given");
    Request request = parse_settings(settings);
    request.source = sources.front();
    request.more_sources.assign(sources.begin() + 1, sources.end());
    PythonCrew hired(crew);
    raster = std::make_unique<StoredRaster>(request, hired);
  });
  return raster;
}

// A worker has a thread for each of its cores, so a task takes one.
py::bytes answer(const std::string& letter) {
  std::string reply;
  run_released([&] { reply = answer_letter(letter, 1); });
  return reply;
}

py::bytearray render(const std::string& letter) {
  std::string cells;
  run_released([&] { cells = render_letter(letter, 1); });
  return py::bytearray(cells);
}

}  // namespace

void bind_cluster(py::module_& module) {
  using Raster = const StoredRaster&;
  module.def("run_command", run_cluster_command).def("answer", answer).def("render", render);
  module.def("warn", warn);
  py::class_<StoredRaster>(module, "StoredRaster")
      .def(py::init(&store_raster))
      .def("shape",
           [](Raster r) { return std::tuple(r.band_count(), r.grid().rows, r.grid().columns); })
      .def("dtype", [](Raster r) { return numpy_type(r.format().type); })
      .def("nodata", [](Raster r) { return r.format().nodata; })
      .def("geotransform", [](Raster r) { return geotransform(r.grid()); })
      .def("crs", &StoredRaster::crs_wkt)
      .def("letter", [](Raster r, std::size_t band, int row, int rows, int column, int columns) {
        return py::bytes(r.letter(band, {column, row, columns, rows}));
      });
}

}  // namespace nlpum::plugin
