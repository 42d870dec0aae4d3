// SPDX-License-Identifier: MIT
#pragma once

#include "adaptive/gap/hull.hpp"
#include "adaptive/gap/pyramid.hpp"
#include "adaptive/region/regions.hpp"

namespace nlpum::adaptive {

/// The surface in the gaps between and beyond the points. It is one thin plate through all the
/// points. Between contours and beyond the hull it is held near a second surface, the rim surface,
/// which is the blurred height of the nearest point. Thread-safe.
class GapFill {
 public:
  GapFill(const IndexedInput& input, const Regions& regions, double usual_radius, double cell_size);

  /// Evaluates the surface for one thread.
  class Reader {
   public:
    explicit Reader(const GapFill& fill) : fill_(fill), plate_(fill.plate_), rim_(fill.rim_) {}

    /// `inverse_interval` is 0 unless contour lines lie round the place.
    double height(double x, double y, double inverse_interval);

   private:
    const GapFill& fill_;
    Pyramid::Reader plate_;
    Pyramid::Reader rim_;
  };

 private:
  Range heights_;
  Lattices lattices_;
  Hull hull_;
  Trend trend_;
  Barriers no_barriers_;
  Pyramid plate_;
  Pyramid rim_;
};

}  // namespace nlpum::adaptive
