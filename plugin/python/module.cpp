// SPDX-License-Identifier: MIT
#include "python/module.hpp"

PYBIND11_MODULE(_core, module) {
  module.attr("version") = NLPUM_VERSION;
  nlpum::plugin::bind_arrays(module);
  nlpum::plugin::bind_cluster(module);
}
