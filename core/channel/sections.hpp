// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "channel/centre_line.hpp"
#include "channel/survey.hpp"

namespace nlpum::channel {

struct Shot {
  Point place;
  Station station;
};

/// The points of a cross-section, from right to left.
using Trace = std::vector<Shot>;

/// The rows of points that cross the line and have a gap beside them, in their order along it.
/// Points that are closer than `cell_size` count as one.
std::vector<Trace> find_sections(const CentreLine& centre, const Survey& survey, double cell_size);

/// Where the section, or its continuation square to the line, is so far across.
Shot shot_across(const Trace& trace, const CentreLine& centre, double across);

}  // namespace nlpum::channel
