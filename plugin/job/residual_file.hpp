// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>

#include "job/validation.hpp"

namespace nlpum::plugin {

/// Throws if `path` holds vector data other than earlier residuals.
void protect_other_data(const std::string& path);

/// Writes one layer of points to `staged`, in the format that the extension of `path` stands for.
/// `path` is the name that messages use. `layers` holds what was found for each source layer.
void write_residuals(const std::string& path, const std::string& staged, const std::string& crs_wkt,
                     std::span<const Validation> layers);

}  // namespace nlpum::plugin
