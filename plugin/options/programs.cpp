// SPDX-License-Identifier: MIT
#include "options/table.hpp"
#include "options/values.hpp"

namespace nlpum::plugin {
namespace {

std::vector<Option> cluster_flags() {
  constexpr int kMostWorkers = 1024;
  std::vector<Option> table{
      {"-workers", "N", "one for each usable core",
       "Starts so many worker processes on this machine.",
       [](Request& r, Values v) { r.workers = whole_number(v[0], 1, kMostWorkers); }},
      {"-scheduler", "ADDRESS", "",
       "Uses the workers of this Dask scheduler, such as tcp://head:8786. They must see the "
       "sources, and CPL_TMPDIR or else DEST's folder, at the same paths as this machine does.",
       [](Request& r, Values v) {
         if (v[0].empty()) reject(v[0], "an address");
         r.scheduler = v[0];
       }}};
  table.insert(table.end(), flags().begin(), flags().end());
  return table;
}

}  // namespace

const Program& grid_program() {
  static const Program program{"nlpum_grid", flags()};
  return program;
}

const Program& cluster_program() {
  static const Program program{"nlpum_dask", cluster_flags()};
  return program;
}

}  // namespace nlpum::plugin
