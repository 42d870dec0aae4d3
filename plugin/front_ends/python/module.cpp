// SPDX-License-Identifier: MIT
#include "front_ends/python/module.hpp"

PYBIND11_MODULE(_core, module) {
  module.attr("version") = NLPUM_VERSION;
  nlpum::plugin::bind_arrays(module);
  nlpum::plugin::bind_cluster(module);
  nlpum::plugin::bind_jobs(module);
}
