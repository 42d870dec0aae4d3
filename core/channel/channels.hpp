// SPDX-License-Identifier: MIT
// Centre lines along which a surveyed bed runs on from one cross-section to the next.
#pragma once

#include <memory>
#include <vector>

#include "base/extent.hpp"
#include "line/network.hpp"
#include "nlpum/surface.hpp"

namespace nlpum {
class Amendment;
}

namespace nlpum::channel {

/// A cross-section, and the surface some way beyond its ends, at even steps across.
struct Section {
  struct Sample {
    double along = 0;
    double z = 0;
    double error = 0;
  };

  [[nodiscard]] Sample at(double across) const;

  adaptive::Range sampled;
  std::vector<Sample> samples;
};

/// What lies between two sections.
struct Reach {
  adaptive::Range across;  ///< As far as either section goes.
  double openness = 0;     ///< 1 if it is empty, down to 0 if it has enough points of its own.
  double room = 0;         ///< The bed gives way to points and lines that are well within this.
  double change = 0;       ///< The root mean square difference between the sections.
};

struct Channel {
  Line centre;             ///< With x multiplied by Beds::x_scale, as all lines here are.
  std::size_t source = 0;  ///< One of the given lines that it is made of.
  std::vector<Section> sections;
  std::vector<Reach> reaches;
};

struct Beds {
  std::vector<Channel> channels;
  std::vector<Line> kept;  ///< The faults and breaklines, which a bed leaves as they are.
  double x_scale = 1;
  double cell_size = 0;
};

struct Sources {
  Surface heights;  ///< It should pass through the points.
  Surface errors;
  Surface distances;  ///< To the nearest point.
};

/// Finds the cross-sections along the lines, and samples them. `options` are those of the surface,
/// with a cell size. Throws line::RingError.
Beds find_beds(const Sources& sources, const std::vector<Line>& lines, const Options& options);

/// Interpolates between the sections, at a constant distance from the centre line.
/// `metres_per_degree` is 0 unless x and y are geographic.
std::shared_ptr<const Amendment> make_beds(Beds beds, const Surface& distances,
                                           double metres_per_degree);

}  // namespace nlpum::channel
