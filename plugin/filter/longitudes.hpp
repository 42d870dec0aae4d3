// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>

#include "cloud/cloud.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// Whether the point could be a longitude and a latitude.
bool is_on_globe(const Point& point);

/// The first point that could not, if there is one.
std::optional<Point> first_off_globe(const Cloud& cloud);

/// Adds whole turns to each longitude that is more than half a turn from `centre`.
void wrap_longitudes(std::span<Point> points, double centre);

/// Brings the longitudes into one unbroken range: the raster's, if its edges are given.
void join_longitudes(Cloud& cloud, const std::optional<Edges>& raster);

}  // namespace nlpum::plugin
