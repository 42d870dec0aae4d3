// SPDX-License-Identifier: MIT
// Whole jobs, as nlpum_grid runs them. nlpum/_job.py puts what it holds in memory into files first.
#include "front_ends/python/module.hpp"
#include "job/bands.hpp"
#include "job/job.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// As parse_settings(), but also takes the flags that only a program can honour.
Request parse_job(const Settings& given) {
  Request request;
  request.write.format = "MEM";
  for (const auto& [name, value] : given) {
    if (name == "dest") request.write.format.clear();
    if (name == "a") parse_algorithm(value, request);  // It resets the keys, so it comes first.
  }
  for (const auto& [name, value] : given) {
    const Option* option = find_setting(name);
    if (name != "dest") request.given.push_back(join({'-' + name, value}, " "));
    if (name == "dest") {
      request.destination = value;
    } else if (name == "of" || name == "co") {
      look_up(flags(), "-" + name)->store(std::array{value}, request);
    } else if (option != nullptr && option->needs_program) {
      apply_joined(*option, value, request);
    } else if (name != "a") {
      apply_setting(name, value, request);
    }
  }
  for (const Setting& setting : given) {
    if (const Option* option = find_setting(setting.first)) option->warn_if_ignored(request);
  }
  check_request(request);
  return request;
}

py::array cells_of(GDALDatasetH raster, GDALDataType type) {
  const int bands = GDALGetRasterCount(raster);
  const int columns = GDALGetRasterXSize(raster);
  const int rows = GDALGetRasterYSize(raster);
  py::array cells(numpy_type(type), {bands, rows, columns});
  if (GDALDatasetRasterIO(raster, GF_Read, 0, 0, columns, rows, cells.mutable_data(), columns, rows,
                          type, bands, nullptr, 0, 0, 0) != CE_None)
    throw std::runtime_error("cannot copy the cells out of GDAL");
  return cells;
}

/// Returns the cells, or None if they went to a file; the nodata value or None; the kinds of band;
/// and the label, time and column of each layer.
py::tuple run_job(const std::vector<std::string>& sources, const Settings& settings) {
  Request request;
  Summary summary;
  Dataset raster;
  run_released([&] {
    if (sources.empty()) throw std::invalid_argument("no source is given");
    request = parse_job(settings);
    request.source = sources.front();
    request.more_sources.assign(sources.begin() + 1, sources.end());
    SignalWatch signals;
    const Progress progress = [&](double /*done*/) {
      signals.check();
      return true;
    };
    if (request.destination.empty()) {
      raster = grid_to_dataset(request, nullptr, progress, &summary);
    } else {
      summary = grid_to_file(request, progress);
    }
  });
  py::list layers;
  for (const LayerSummary& layer : summary.layers) {
    const Group group = layer.stats.group.value_or(Group{layer.stats.name, {}, {}, {}});
    layers.append(py::make_tuple(py::bytes(group.label), group.time, py::bytes(group.column)));
  }
  py::list kinds;
  for (const BandKind kind : band_kinds(request))
    kinds.append(band_names()[static_cast<std::size_t>(kind)]);
  if (!raster) return py::make_tuple(py::none(), py::none(), kinds, layers);
  int has_nodata = 0;
  const double nodata = GDALGetRasterNoDataValue(GDALGetRasterBand(raster.get(), 1), &has_nodata);
  return py::make_tuple(cells_of(raster.get(), request.write.type),
                        has_nodata != 0 ? std::optional(nodata) : std::nullopt, kinds, layers);
}

}  // namespace

void bind_jobs(py::module_& module) { module.def("run", run_job); }

}  // namespace nlpum::plugin
