// SPDX-License-Identifier: MIT
// CAD drawings, in which only some of what is drawn stands for the ground.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "base/extent.hpp"
#include "read/common/reader.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {

/// Whether the layer is a drawing's, or a copy of one in another format.
bool is_drawing(GDALDatasetH dataset, OGRLayerH layer);

/// Reads the figures that have heights. It holds the whole drawing, since what a figure means
/// depends on those around it.
SourcePoints read_drawing(GDALDatasetH dataset, const VectorLayer& layer, const ReadJob& job);

/// The lines that have heights, by the same rule. It warns of what it leaves out. A 2D drawing
/// gives all its lines, with NaN for z.
std::vector<Line> drawn_breaklines(GDALDatasetH dataset, const VectorLayer& layer,
                                   const std::string& path);

struct Figure {
  enum class Kind {
    kMark,  ///< A point, or the place of a symbol.
    kLine,
    kFace,  ///< The ring of a 3D face, a hatch or the like.
  };

  Kind kind = Kind::kMark;
  Line vertices;
  std::string layer;
  double value = NAN;  ///< Of the field that -zfield names.
  double noise = NAN;
};

/// A text, or the attribute of a block.
struct Label {
  Point place;  ///< That of an attribute is its block's.
  std::string text;
  std::string group;  ///< The attribute's tag, or the text's layer.
  bool is_attribute = false;
  double letter_height = 0;  ///< 0 if unknown.
};

struct Drawing {
  std::vector<Figure> figures;
  std::vector<Label> labels;
  bool is_3d = false;
  std::size_t symbols = 0;      ///< That were made marks.
  std::size_t annotations = 0;  ///< Dimensions, leaders and all that is in paper space.

  /// The width of the box around the figures.
  [[nodiscard]] double span() const;
};

/// The steps of read_drawing(), in order. This one gives a block's symbol as a mark, and draws out
/// a block that holds a part of the survey. Bad features are counted in `cloud`. A curve
/// gives the points that define it, or short segments if `cuts_curves`.
Drawing load_drawing(GDALDatasetH dataset, const VectorLayer& layer, const ReadJob& job,
                     SourcePoints& cloud, bool cuts_curves = false);

/// Makes a mark of each circle, cross or other small regular figure.
void mark_symbols(Drawing& drawing);

struct LabelledMarks {
  std::vector<Figure> marks;
  std::vector<std::string> groups;  ///< Those of the labels that were used.
  bool is_of_attributes = false;
  std::size_t unreadable = 0;  ///< Attributes with the tag that hold no height.
};

/// The marks at the heights that the attributes with this tag give. With no tag, it takes the
/// attributes or texts that are likeliest to be heights.
LabelledMarks labelled_marks(const Drawing& drawing, const std::string& tag);

/// Whether a tag or a layer surely names levels, as ELEV does. HEIGHT may be that of a tree.
bool names_elevation(const std::string& name);

/// Those of the marks whose heights are near to what the figures around them have. A mark that is
/// drawn over a vertex with a height is not among them.
std::size_t count_fitting(const std::vector<Figure>& figures, const std::vector<Point>& marks);

/// CAD programs put what has no height at 0. This takes that out, and keeps what is really at 0.
/// `cure` tells the user how to keep it all.
void drop_heightless(std::vector<Figure>& figures, const std::string& cure, SourcePoints& cloud);

}  // namespace nlpum::plugin
