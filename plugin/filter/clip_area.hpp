// SPDX-License-Identifier: MIT
#pragma once

#include <ogr_api.h>

#include <memory>
#include <optional>
#include <vector>

#include "cloud/point_batch.hpp"
#include "options/request.hpp"

namespace nlpum::plugin {

/// Where -spat and -clipsrc both let points through. Its boundary belongs to it.
class ClipArea {
 public:
  /// Reads the polygons of -clipsrc, and throws if it gives none.
  explicit ClipArea(const ReadOptions& options);

  /// Nothing outside these is in the area. Empty if the area is the whole plane.
  [[nodiscard]] const std::optional<Rectangle>& bounds() const { return bounds_; }

  [[nodiscard]] bool touches(const Rectangle& box) const;

  void remove_outside(PointBatch& batch) const;

 private:
  void narrow(const Rectangle& to);

  std::optional<Rectangle> bounds_;
  std::unique_ptr<std::remove_pointer_t<OGRPreparedGeometryH>,
                  decltype(&OGRDestroyPreparedGeometry)>
      polygons_{nullptr, OGRDestroyPreparedGeometry};
};

}  // namespace nlpum::plugin
