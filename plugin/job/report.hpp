// SPDX-License-Identifier: MIT
#pragma once

#include "job/summary.hpp"

namespace nlpum::plugin {

/// Writes the JSON of -report, as docs/validation.md lays it out.
void write_report(const Staging& output, const Request& request, const Layout& layout,
                  const Summary& summary);

}  // namespace nlpum::plugin
