// SPDX-License-Identifier: MIT
// What the parts of nlpum._core share.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <string>
#include <thread>
#include <vector>

#include "nlpum/geometry.hpp"
#include "options/parse.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

namespace py = pybind11;

using Settings = std::vector<Setting>;

void bind_arrays(py::module_& module);
void bind_cluster(py::module_& module);
void bind_jobs(py::module_& module);

/// Lets Ctrl-C through. Only the thread that Python called from can ask for it.
class SignalWatch {
 public:
  void check() {
    if (std::this_thread::get_id() != caller_ || Clock::now() < next_) return;
    const py::gil_scoped_acquire held;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    next_ = Clock::now() + std::chrono::milliseconds(100);  // The GIL can be slow to get.
  }

 private:
  using Clock = std::chrono::steady_clock;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_;
};

/// Runs `work` without the GIL, and then raises GDAL's warnings as Python's.
template <class Work>
void run_released(const Work& work) {
  std::vector<std::string> warnings;
  try {
    const py::gil_scoped_release released;
    const WarningCatcher catcher(warnings);
    work();
  } catch (const std::runtime_error& error) {
    throw py::value_error(error.what());  // With no file to write, the input is at fault.
  }
  constexpr int kCallerOfPackage = 2;
  for (const std::string& text : warnings) {
    if (PyErr_WarnEx(PyExc_UserWarning, text.c_str(), kCallerOfPackage) != 0) {
      throw py::error_already_set();
    }
  }
}

inline py::dtype numpy_type(GDALDataType type) {
  const std::string name = lower_case(GDALGetDataTypeName(type));
  if (GDALDataTypeIsComplex(type) != 0) {
    throw std::invalid_argument("ot: " + name + " is complex; choose a real type");
  }
  return py::dtype(type == GDT_Byte ? "uint8" : name);
}

inline py::tuple geotransform(const Grid& grid) {
  return py::make_tuple(grid.x_origin, grid.x_step, 0.0, grid.y_origin, 0.0, grid.y_step);
}

}  // namespace nlpum::plugin
