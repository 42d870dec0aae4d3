// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "job/validation.hpp"

namespace nlpum::plugin {

/// Writes the JSON of -report, as docs/validation.md lays it out. `errors` is empty, or has one
/// entry for each layer.
void write_report(const Staging& output, const Request& request, const Layout& layout,
                  std::span<const FittedLayer> fitted, std::span<const ValidationFigures> errors);

}  // namespace nlpum::plugin
