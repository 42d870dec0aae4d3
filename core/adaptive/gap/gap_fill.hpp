// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>

#include "adaptive/gap/hull.hpp"
#include "adaptive/gap/pyramid.hpp"
#include "adaptive/region/regions.hpp"
#include "adaptive/stencil/trend.hpp"

namespace nlpum::adaptive {

/// The surface in the gaps between and beyond the points. It is one thin plate through all the
/// points, and knows nothing of faults. Between contours and beyond the hull it is held near a
/// second surface, the rim surface, which is the blurred height of the nearest point. Thread-safe.
class GapFill {
 public:
  GapFill(const IndexedInput& input, const Regions& regions, double usual_radius, double cell_size);

  [[nodiscard]] const Hull& hull() const { return hull_; }

  /// Evaluates the surface for one thread.
  class Reader {
   public:
    explicit Reader(const GapFill& fill)
        : fill_(fill), plate_(fill.plate_), rim_(fill.rim_), contours_(fill.contours_) {}

    double height(double x, double y);

    /// Leaves any surface's `height` alone within the hull, and levels it off beyond.
    double levelled(double x, double y, double height) {
      if (y != row_) {
        row_ = y;
        inside_ = fill_.hull_.inside(y);
      }
      return inside_.low <= x && x <= inside_.high ? height : levelled_near_hull(x, y, height);
    }

   private:
    double levelled_near_hull(double x, double y, double height);

    /// The last y, and the part of that row which lies within the hull.
    double row_ = HUGE_VAL;
    Range inside_;
    const GapFill& fill_;
    Pyramid::Reader plate_;
    Pyramid::Reader rim_;
    Pyramid::Reader contours_;
  };

 private:
  Range heights_;
  bool has_contours_;
  Lattices lattices_;
  Hull hull_;
  Trend trend_;
  Pyramid plate_;
  Pyramid rim_;
  /// log(1 + relief / interval) among contours, and 0 elsewhere.
  Pyramid contours_;
};

}  // namespace nlpum::adaptive
