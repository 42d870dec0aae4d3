// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>

#include "job/validation.hpp"

namespace nlpum::plugin {

/// The JSON of -report, as docs/validation.md lays it out. `validations` is empty, or has one entry
/// for each scene.
std::string report_text(const Request& request, std::span<const Scene> scenes,
                        std::span<const Validation> validations);

}  // namespace nlpum::plugin
