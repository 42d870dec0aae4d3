// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "cloud/cloud.hpp"
#include "nlpum/options.hpp"

namespace nlpum::plugin {

/// For each batch, the ascending places in it of the points that find_outliers() would mark.
std::vector<std::vector<std::size_t>> find_blunders(const Cloud& cloud, const Options& options);

}  // namespace nlpum::plugin
