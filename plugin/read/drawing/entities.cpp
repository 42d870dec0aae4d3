// SPDX-License-Identifier: MIT
// Turns OGR's features into figures and labels.

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <map>
#include <numbers>
#include <utility>

#include "read/drawing/drawing.hpp"
#include "read/text/encoding.hpp"
#include "read/text/field_value.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kDeepestBlock = 32;

/// Where a block is put.
struct Insert {
  std::string block;
  Figure mark;
  std::array<double, 3> scale{1, 1, 1};
  double degrees = 0;
  std::array<double, 3> normal{0, 0, 1};

  /// DXF derives the axes of a plane from its normal, by its "arbitrary axis algorithm".
  [[nodiscard]] Point place(const Point& local) const {
    const double angle = degrees * std::numbers::pi / 180;
    const double u = local.x * scale[0] * std::cos(angle) - local.y * scale[1] * std::sin(angle);
    const double v = local.x * scale[0] * std::sin(angle) + local.y * scale[1] * std::cos(angle);
    const double w = local.z * scale[2];
    const auto& [nx, ny, nz] = normal;
    const bool is_upright = std::abs(nx) < 1.0 / 64 && std::abs(ny) < 1.0 / 64;
    const double length = is_upright ? std::hypot(nz, nx) : std::hypot(nx, ny);
    const Point a =
        is_upright ? Point{nz / length, 0, -nx / length} : Point{-ny / length, nx / length, 0};
    const Point b{ny * a.z - nz * a.y, nz * a.x - nx * a.z, nx * a.y - ny * a.x};
    const Point& at = mark.vertices[0];
    return {at.x + u * a.x + v * b.x + w * nx, at.y + u * a.y + v * b.y + w * ny,
            at.z + u * a.z + v * b.z + w * nz};
  }
};

/// What the drawing, or one of its blocks, holds.
struct Entities : Drawing {
  std::vector<Insert> inserts;
  std::size_t uses = 0;  ///< Of a block.
};

std::string text_field(OGRFeatureH feature, const char* name) {
  const int field = OGR_F_GetFieldIndex(feature, name);
  return field < 0 ? "" : as_utf8(OGR_F_GetFieldAsString(feature, field));
}

void read_triple(OGRFeatureH feature, const char* name, std::array<double, 3>& triple) {
  const int field = OGR_F_GetFieldIndex(feature, name);
  int count = 0;
  const double* numbers = field < 0 ? nullptr : OGR_F_GetFieldAsDoubleList(feature, field, &count);
  if (count == 3) std::copy_n(numbers, 3, triple.begin());
}

void require_finite(const Point& vertex) {
  if (!std::isfinite(vertex.x) || !std::isfinite(vertex.y) || !std::isfinite(vertex.z))
    throw std::invalid_argument("a coordinate or value is not finite");
}

void add_figures(OGRGeometryH geometry, Figure figure, std::vector<Figure>& figures) {
  const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
  if (OGR_GT_IsSurface(type) != 0) figure.kind = Figure::Kind::kFace;
  const int parts = OGR_G_GetGeometryCount(geometry);
  for (int i = 0; i < parts; ++i) add_figures(OGR_G_GetGeometryRef(geometry, i), figure, figures);
  if (parts > 0 || OGR_G_IsEmpty(geometry) != 0) return;
  figure.vertices.resize(OGR_G_GetPointCount(geometry));
  for (int i = 0; Point & vertex : figure.vertices) {
    OGR_G_GetPoint(geometry, i++, &vertex.x, &vertex.y, &vertex.z);
    require_finite(vertex);
  }
  if (figure.vertices.size() > 1 && figure.kind == Figure::Kind::kMark)
    figure.kind = Figure::Kind::kLine;
  if (!figure.vertices.empty()) figures.push_back(std::move(figure));
}

bool is_annotation(OGRFeatureH feature) {
  const std::string classes = text_field(feature, "SubClasses");
  return text_field(feature, "PaperSpace") == "1" ||
         classes.find("Dimension") != std::string::npos ||
         classes.find("Leader") != std::string::npos;
}

void add_insert(OGRFeatureH feature, Insert insert, Entities& entities) {
  read_triple(feature, "BlockScale", insert.scale);
  read_triple(feature, "BlockOCSNormal", insert.normal);
  insert.degrees = to_number(text_field(feature, "BlockAngle")).value_or(0);
  const int field = OGR_F_GetFieldIndex(feature, "BlockAttributes");
  // Each is its tag, a space and its text, which GDAL leaves in the file's code page.
  for (auto* each = field < 0 ? nullptr : OGR_F_GetFieldAsStringList(feature, field);
       each != nullptr && *each != nullptr; ++each) {
    const std::string attribute = as_utf8(*each);
    const std::size_t space = std::min(attribute.find(' '), attribute.size());
    entities.labels.push_back(
        {insert.mark.vertices[0], attribute.substr(space), attribute.substr(0, space), true});
  }
  entities.inserts.push_back(std::move(insert));
}

/// `given` has what the feature's fields say.
void add_entity(OGRFeatureH feature, const Figure& given, Entities& entities) {
  OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
  std::vector<Figure> figures;
  add_figures(geometry, given, figures);
  entities.is_3d = entities.is_3d || OGR_G_Is3D(geometry) != 0;
  const char* given_style = OGR_F_GetStyleString(feature);
  const std::string style = given_style != nullptr ? given_style : "";
  const std::string text = text_field(feature, "Text");
  const bool is_point = figures.size() == 1 && figures[0].kind == Figure::Kind::kMark;
  if (const std::string block = text_field(feature, "BlockName"); is_point && !block.empty()) {
    add_insert(feature, {block, figures[0]}, entities);
  } else if (is_point && (style.starts_with("LABEL(") || (style.empty() && !text.empty()))) {
    const std::size_t size = style.rfind(",s:");
    entities.labels.push_back({figures[0].vertices[0], text, given.layer, false,
                               size == std::string::npos ? 0 : CPLAtof(&style[size + 3])});
    // Its value is in a field, so it stands for a point, whatever it says.
    if (!std::isnan(given.value)) entities.figures.push_back(figures[0]);
  } else {
    std::ranges::move(figures, std::back_inserter(entities.figures));
  }
}

class DrawingLoader {
 public:
  DrawingLoader(const ReadJob& job, SourcePoints& cloud, bool cuts_curves)
      : job_(job), cloud_(cloud), cuts_curves_(cuts_curves) {}

  Drawing load(GDALDatasetH dataset, const VectorLayer& layer) {
    const ErrorTrap trap;
    Entities top;
    OGR_L_ResetReading(layer.get());
    while (const Feature feature = layer.next()) read_feature(feature.get(), top);
    OGRLayerH blocks = top.inserts.empty() ? nullptr : GDALDatasetGetLayerByName(dataset, "blocks");
    if (blocks != nullptr) OGR_L_ResetReading(blocks);
    while (const Feature feature =
               blocks != nullptr ? next_feature(blocks, false) : Feature(nullptr, OGR_F_Destroy))
      read_feature(feature.get(), blocks_[text_field(feature.get(), "Block")], true);
    // A damaged file ends the loop just as a whole one does.
    trap.check("cannot read " + job_.path);
    count_uses(top);
    for (const auto& [name, block] : blocks_) count_uses(block);
    place_blocks(top, 0);
    return std::move(static_cast<Drawing&>(top));
  }

 private:
  void read_feature(OGRFeatureH feature, Entities& entities, bool is_in_block = false) {
    constexpr std::size_t kFeaturesPerReport = 4096;
    if (++features_ % kFeaturesPerReport == 0) report(job_.progress, 0);
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (cuts_curves_ && geometry != nullptr && OGR_G_HasCurveGeometry(geometry, FALSE) != 0) {
      geometry = OGR_G_GetLinearGeometry(geometry, 0, nullptr);
      OGR_F_SetGeometryDirectly(feature, geometry);
    }
    if (is_annotation(feature)) {
      ++entities.annotations;
    } else if (geometry == nullptr || OGR_G_IsEmpty(geometry) != 0) {
      if (!is_in_block) ++cloud_.without_geometry;
    } else {
      const auto value = [&](const std::string& name) -> double {
        const int field =
            EQUAL(name.c_str(), "Text") ? -1 : OGR_F_GetFieldIndex(feature, name.c_str());
        return field < 0 || is_in_block ? NAN : field_value(feature, field);
      };
      try {
        add_entity(feature,
                   {Figure::Kind::kMark,
                    {},
                    text_field(feature, "Layer"),
                    value(job_.options.z_field),
                    value(job_.options.noise_field)},
                   entities);
      } catch (const std::invalid_argument& error) {
        const std::string reason = error.what();
        fail_record(job_, "feature " + std::to_string(OGR_F_GetFID(feature)),
                    reason.substr(0, reason.rfind("; correct")), cloud_);
      }
    }
  }

  void count_uses(const Entities& entities) {
    for (const Insert& insert : entities.inserts) {
      if (const auto block = blocks_.find(insert.block); block != blocks_.end())
        ++block->second.uses;
    }
  }

  /// A block that is put in several places is a symbol, and so is one that is small beside the
  /// drawing. But a whole survey may be one block, as when another drawing is bound in.
  static bool holds_survey(const Entities& block, const Insert& insert, double span) {
    constexpr double kLargestSymbol = 0.1;
    constexpr std::size_t kFewestLabels = 3;
    const Point& at = insert.mark.vertices[0];
    double reach = 0;
    bool has_heights = false;
    bool has_foot = false;  // A model of a tree stands on its insertion point.
    for (const Figure& figure : block.figures) {
      for (const Point& vertex : figure.vertices) {
        const Point placed = insert.place(vertex);
        reach = std::max(reach, std::hypot(placed.x - at.x, placed.y - at.y));
        (vertex.z != 0 ? has_heights : has_foot) = true;
      }
    }
    const bool is_large = reach >= kLargestSymbol * span;
    return has_heights
               ? is_large || (at.z == 0 && !has_foot)
               : is_large && (span == 0 || (at.z == 0 && block.labels.size() >= kFewestLabels));
  }

  void place_blocks(Entities& entities, int depth) {
    if (depth > kDeepestBlock)
      throw std::runtime_error(job_.path + ": blocks are nested more than 32 deep; explode them");
    const std::vector<Insert> inserts = std::exchange(entities.inserts, {});
    adaptive::Box box;
    for (const Insert& insert : inserts) {
      box.x.add(insert.mark.vertices[0].x);
      box.y.add(insert.mark.vertices[0].y);
    }
    const double span = std::max(entities.span(), box.side());
    for (const Insert& insert : inserts) {
      const auto found = blocks_.find(insert.block);
      if (found != blocks_.end() && found->second.uses == 1) {
        Entities block = std::move(blocks_.extract(found).mapped());
        place_blocks(block, depth + 1);
        if (holds_survey(block, insert, span)) {
          draw_out(block, insert, entities);
          continue;
        }
      }
      entities.figures.push_back(insert.mark);
      ++entities.symbols;
    }
  }

  void draw_out(Entities& block, const Insert& insert, Entities& into) const {
    const auto move = [&](Point& point) {
      point = insert.place(point);
      if (!std::isfinite(point.x + point.y + point.z))
        throw std::runtime_error(job_.path + ": the block " + in_quotes(insert.block) +
                                 " has no finite place; explode it");
    };
    for (Figure& figure : block.figures) {
      std::ranges::for_each(figure.vertices, move);
      // What is on layer 0 of a block takes the layer of the insert.
      if (figure.layer == "0") figure.layer = insert.mark.layer;
      figure.value = insert.mark.value;
      figure.noise = insert.mark.noise;
      into.figures.push_back(std::move(figure));
    }
    for (Label& label : block.labels) {
      move(label.place);
      label.letter_height *= std::abs(insert.scale[1]);
      into.labels.push_back(std::move(label));
    }
    into.symbols += block.symbols;
    into.annotations += block.annotations;
  }

  const ReadJob& job_;
  SourcePoints& cloud_;
  bool cuts_curves_;
  std::map<std::string, Entities> blocks_;
  std::size_t features_ = 0;
};

}  // namespace

Drawing load_drawing(GDALDatasetH dataset, const VectorLayer& layer, const ReadJob& job,
                     SourcePoints& cloud, bool cuts_curves) {
  return DrawingLoader(job, cloud, cuts_curves).load(dataset, layer);
}

}  // namespace nlpum::plugin
