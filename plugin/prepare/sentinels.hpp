// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "nlpum/geometry.hpp"

namespace nlpum::plugin {

/// Drops the points whose value is `nodata`, and warns of another value that looks like such a
/// mark. Returns how many were dropped.
std::size_t screen_sentinels(const std::string& name, std::optional<double> nodata,
                             std::vector<Point>& points, std::vector<double>& noise);

}  // namespace nlpum::plugin
