// SPDX-License-Identifier: MIT
// Points in memory. nlpum/__init__.py hands over flat arrays of one length, and options as text.
#include "front_ends/python/module.hpp"
#include "job/fitted_job.hpp"
#include "options/parse.hpp"
#include "write/cells.hpp"

namespace nlpum::plugin {
namespace {

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

Request parse(const Settings& settings) {
  Request request = parse_settings(settings);
  const ReadOptions& read = request.read;
  if (!read.layers.empty() || !read.z_field.empty() || !read.sql.empty() || !read.where.empty() ||
      !read.open_options.empty() || !read.columns.empty() || !read.classes.empty() ||
      read.returns != Returns::kAll || read.decimal != Decimal::kAuto ||
      !read.noise_field.empty() || !read.by_field.empty()) {
    throw std::invalid_argument(
        "columns, class, returns, l, zfield, by, noise_field, decimal, sql, where and oo apply to "
        "files; index the arrays");
  }
  return request;
}

/// `noise` is empty, or is of each point.
PointBatch points_of(const Array& x, const Array& y, const Array& z, const Array& noise) {
  if (x.size() != y.size() || x.size() != z.size() ||
      (noise.size() > 0 && noise.size() != x.size())) {
    throw std::invalid_argument("x, y and z must have one length");
  }
  std::vector<Point> points(x.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = {x.data()[i], y.data()[i], z.data()[i]};
  }
  return {std::move(points), {noise.data(), noise.data() + noise.size()}};
}

py::tuple grid_points(const Array& x, const Array& y, const Array& z, const Array& noise,
                      const Settings& settings) {
  Request request;
  std::unique_ptr<FittedJob> job;
  run_released([&] {
    request = parse(settings);
    check_nodata(request.write);
    job = std::make_unique<FittedJob>(request, load_points(request, points_of(x, y, z, noise)));
  });

  const Grid& grid = job->layout().grid;
  const WriteOptions& format = job->format();
  py::array cells(numpy_type(format.type), {job->shape().bands, grid.rows, grid.columns});
  char* first = static_cast<char*>(cells.mutable_data());
  const py::ssize_t row_bytes = cells.strides(1);
  const py::ssize_t cell_bytes = cells.itemsize();
  run_released([&] {
    SignalWatch signals;
    CellWatch watch(format);
    job->stream([&](int band, const Window& tile, std::span<const double> values) {
      char* corner =
          first + band * (grid.rows * row_bytes) + tile.row * row_bytes + tile.column * cell_bytes;
      for (int row = 0; row < tile.rows; ++row)
        convert_cells(values.subspan(row * tile.columns, tile.columns), format,
                      corner + row * row_bytes);
      watch.look_at(values);
      signals.check();
      return true;
    });
    watch.warn_if_seen();
    watch.warn_if_all_blank(mask_names(request));
  });
  return py::make_tuple(cells, geotransform(grid));
}

std::unique_ptr<FittedJob> fit(const Array& x, const Array& y, const Array& z, const Array& noise,
                               const Settings& settings) {
  std::unique_ptr<FittedJob> surface;
  run_released([&] {
    Request request = parse(settings);
    if (request.write.type != GDT_Float64) {
      throw std::invalid_argument("ot: a Surface gives Float64; convert its values with astype()");
    }
    if (request.limits.envelope != Envelope::kNone)
      throw std::invalid_argument("envelope: it holds cells, and a Surface has none; use grid()");
    // The default raster must neither coarsen the surface nor refuse points that lie in a line.
    const AxisOptions& axis = request.grid.x;
    const bool has_cells = axis.cell_size > 0 || axis.cells > 0 || request.grid.y.cells > 0 ||
                           request.grid.auto_cell_size || !request.grid.like.empty();
    if (!has_cells) request.grid = {.x = {Edges{0, 1}}, .y = {Edges{0, 1}}, .is_unused = true};
    LoadedJob job = load_points(request, points_of(x, y, z, noise));
    if (!has_cells) job.layers[0].options.cell_size = 0;
    surface = std::make_unique<FittedJob>(std::move(request), std::move(job));
    surface->open(0);
  });
  return surface;
}

std::vector<Array> evaluate(FittedJob& surface, const Array& x, const Array& y) {
  std::vector<Array> bands;
  for (int band = 0; band < surface.shape().bands; ++band) {
    std::vector<double> values;
    run_released([&] {
      values =
          surface.evaluate(band, {x.data(), x.data() + x.size()}, {y.data(), y.data() + y.size()});
    });
    bands.emplace_back(static_cast<py::ssize_t>(values.size()), values.data());
  }
  return bands;
}

}  // namespace

void bind_arrays(py::module_& module) {
  module.def("grid", grid_points);
  py::class_<FittedJob>(module, "Surface").def(py::init(&fit)).def("evaluate", evaluate);
}

}  // namespace nlpum::plugin
