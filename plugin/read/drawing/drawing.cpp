// SPDX-License-Identifier: MIT
#include "read/drawing/drawing.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "read/common/line_sampler.hpp"
#include "read/text/column_names.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

bool has_field(OGRLayerH layer, const std::string& name) {
  return OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), name.c_str()) >= 0;
}

std::vector<std::string> tags_of(const Drawing& drawing) {
  std::set<std::string> tags;
  for (const Label& label : drawing.labels) {
    if (label.is_attribute) tags.insert(label.group);
  }
  return {tags.begin(), tags.end()};
}

/// What -zfield may name, for messages.
std::string height_sources(const Drawing& drawing) {
  std::vector<std::string> names = tags_of(drawing);
  names.insert(names.end(), {"Text", "Layer", "z"});
  return "give -zfield with one of: " + join(names);
}

std::size_t count_heights(const std::vector<Figure>& figures) {
  std::size_t count = 0;
  for (const Figure& figure : figures)
    count +=
        std::ranges::count_if(figure.vertices, [](const Point& vertex) { return vertex.z != 0; });
  return count;
}

/// Whole numbers that count up are the names of points.
bool are_point_numbers(const std::vector<Figure>& marks) {
  std::set<double> numbers;
  for (const Figure& mark : marks) {
    const double number = mark.vertices[0].z;
    if (number != std::round(number) || !numbers.insert(number).second) return false;
  }
  return !numbers.empty() &&
         *numbers.rbegin() - *numbers.begin() < 1.5 * static_cast<double>(numbers.size());
}

/// Returns how many of the texts were used.
std::size_t use_labels(LabelledMarks found, Drawing& drawing, SourcePoints& cloud) {
  const std::size_t used = found.marks.size();
  const std::size_t marks = std::ranges::count(drawing.figures, Figure::Kind::kMark, &Figure::kind);
  const std::size_t others = drawing.figures.size() - std::min(marks, used);
  cloud.notes.push_back("z is from the " +
                        std::string(found.is_of_attributes ? "attribute " : "texts of ") +
                        in_quotes(join(found.groups)));
  if (others > found.unreadable)
    cloud.warnings.push_back("figures left out for having no such height: " +
                             std::to_string(others - found.unreadable));
  cloud.without_value += found.unreadable;
  drawing.figures = std::move(found.marks);
  return found.is_of_attributes ? 0 : used;
}

/// Returns how many of the texts were used.
std::size_t use_named_heights(Drawing& drawing, const std::string& name, const ReadJob& job,
                              SourcePoints& cloud) {
  const std::vector<std::string> tags = tags_of(drawing);
  const std::vector<std::size_t> named = columns_named(tags, name);
  if (named.size() == 1) return use_labels(labelled_marks(drawing, tags[named[0]]), drawing, cloud);
  if (lower_case(name) == "text") return use_labels(labelled_marks(drawing, ""), drawing, cloud);
  if (lower_case(name) == "z") return 0;
  throw std::runtime_error(job.path + " has no field or attribute " + in_quotes(name) + "; " +
                           height_sources(drawing));
}

bool is_flat_mark(const Figure& figure) {
  return figure.kind == Figure::Kind::kMark && figure.vertices[0].z == 0;
}

bool is_drawn_line(const Figure& figure) { return figure.kind != Figure::Kind::kMark; }

bool is_raised_line(const Figure& figure) {
  return is_drawn_line(figure) &&
         std::ranges::any_of(figure.vertices, [](const Point& vertex) { return vertex.z != 0; });
}

using MarkHeights = std::map<std::pair<double, double>, double>;

void add_heights(const std::vector<Figure>& marks, MarkHeights& heights) {
  for (const Figure& mark : marks)
    heights.emplace(std::pair{mark.vertices[0].x, mark.vertices[0].y}, mark.vertices[0].z);
}

/// Gives the marks at 0 their heights, and returns how many that changed.
std::size_t raise_marks(const MarkHeights& heights, Drawing& drawing) {
  std::size_t raised = 0;
  for (Figure& figure : drawing.figures) {
    Point& place = figure.vertices[0];
    const auto height = heights.find({place.x, place.y});
    if (!is_flat_mark(figure) || height == heights.end() || height->second == 0) continue;
    place.z = height->second;
    ++raised;
  }
  return raised;
}

/// It has no marks if the labels are point numbers, or if several tags are equally likely.
LabelledMarks likeliest_labels(const Drawing& drawing) {
  LabelledMarks found = labelled_marks(drawing, "");
  if ((found.is_of_attributes && found.groups.size() > 1) || are_point_numbers(found.marks))
    found.marks.clear();
  return found;
}

/// The labels of marks at 0, in a drawing that has heights too. A number may be a tree's girth, or
/// belong to a contour. So most marks of a layer must have one, and most must suit the ground.
MarkHeights fitting_labels(const Drawing& drawing, const LabelledMarks& found, bool is_flat) {
  constexpr std::size_t kFewestMarks = 3;
  if (found.marks.empty()) return {};
  const std::string& tag = found.groups[0];
  const bool names_z =
      names_elevation(tag) ||
      (!columns_of_axis({tag}, 2).empty() && lower_case(tag).find("height") == std::string::npos);
  if (found.is_of_attributes && !is_flat && !names_z) return {};
  MarkHeights heights;
  add_heights(found.marks, heights);
  std::map<std::string, std::size_t> counts;
  std::map<std::string, std::vector<Point>> labelled;
  for (const Figure& figure : drawing.figures) {
    if (!is_flat_mark(figure)) continue;
    ++counts[figure.layer];
    const Point& place = figure.vertices[0];
    if (const auto height = heights.find({place.x, place.y}); height != heights.end())
      labelled[figure.layer].push_back({place.x, place.y, height->second});
  }
  std::vector<Point> marks;
  for (const auto& [layer, points] : labelled) {
    if (2 * points.size() > counts[layer]) marks.insert(marks.end(), points.begin(), points.end());
  }
  if (marks.size() < kFewestMarks || 4 * count_fitting(drawing.figures, marks) < 3 * marks.size())
    return {};
  heights.clear();
  for (const Point& mark : marks) heights.emplace(std::pair{mark.x, mark.y}, mark.z);
  return heights;
}

/// Among figures that have heights, a block in plan may state its own. A tag such as HEIGHT does
/// not count, since it may be that of a tree.
void raise_blocks(Drawing& drawing, SourcePoints& cloud) {
  MarkHeights heights;
  for (const std::string& tag : tags_of(drawing)) {
    if (names_elevation(tag)) add_heights(labelled_marks(drawing, tag).marks, heights);
  }
  const std::size_t raised = raise_marks(heights, drawing);
  if (raised > 0)
    cloud.notes.push_back("marks whose height is from an attribute: " + std::to_string(raised));
}

/// With no flag, heights come from wherever the drawing has most of them. Returns how many of the
/// texts were used.
std::size_t use_likeliest_heights(Drawing& drawing, const ReadJob& job, SourcePoints& cloud) {
  const std::size_t heights = count_heights(drawing.figures);
  const auto is_raised = [](const Label& label) { return label.place.z != 0; };
  if (drawing.figures.empty() && std::ranges::any_of(drawing.labels, is_raised)) {
    cloud.warnings.emplace_back(
        "it holds only text labels, so their own z is used; if the texts are the heights, give "
        "-zfield Text");
    for (const Label& label : drawing.labels)
      drawing.figures.push_back({Figure::Kind::kMark, {label.place}, label.group});
    return drawing.labels.size();
  }
  const std::size_t flat_marks = std::ranges::count_if(drawing.figures, is_flat_mark);
  // A flat drawing may have a few strays off the plane.
  constexpr std::size_t kMarksPerStray = 10;
  const bool is_flat = heights * kMarksPerStray <= flat_marks;
  LabelledMarks found = is_flat || flat_marks > 0 ? likeliest_labels(drawing) : LabelledMarks{};
  const MarkHeights fitting = heights > 0 ? fitting_labels(drawing, found, is_flat) : MarkHeights{};
  // Lines that agree with the labels are no strays, however few they are.
  const bool has_contours = 2 * fitting.size() > found.marks.size() &&
                            std::ranges::any_of(drawing.figures, is_raised_line);
  if (is_flat && !has_contours && found.marks.size() > heights * kMarksPerStray) {
    if (!found.is_of_attributes || columns_of_axis(found.groups, 2).empty()) {
      cloud.warnings.push_back(
          "the drawing is flat, so its labels are taken for heights; to choose, " +
          height_sources(drawing));
    }
    return use_labels(std::move(found), drawing, cloud);
  }
  if (heights == 0 && !drawing.figures.empty()) {
    if (!drawing.is_3d)
      throw std::runtime_error(job.path + ": the drawing has no heights; " +
                               height_sources(drawing));
    cloud.warnings.push_back("all that is drawn is at z = 0; if the heights are elsewhere, " +
                             height_sources(drawing));
  }
  if (heights > 0) raise_blocks(drawing, cloud);
  const std::size_t raised = raise_marks(fitting, drawing);
  if (raised > 0) {
    cloud.warnings.push_back("marks at z = 0 whose labels of " + in_quotes(join(found.groups)) +
                             " are taken for heights: " + std::to_string(raised) +
                             "; if they are not, leave their layer out with -where");
  }
  drop_heightless(drawing.figures, "give -zfield z", cloud);
  return found.is_of_attributes ? 0 : raised;
}

void use_field_values(std::vector<Figure>& figures, SourcePoints& cloud) {
  for (Figure& figure : figures) {
    for (Point& vertex : figure.vertices) vertex.z = figure.value;
    if (!std::isfinite(figure.value)) cloud.without_value += figure.vertices.size();
  }
  std::erase_if(figures, [](const Figure& figure) { return !std::isfinite(figure.value); });
}

void add_drawn_points(std::vector<Figure> figures, const ReadJob& job, SourcePoints& cloud) {
  const bool has_noise = !job.options.noise_field.empty();
  std::vector<Line> lines;
  std::vector<double> noise;
  for (Figure& figure : figures) {
    if (has_noise && !(std::isfinite(figure.noise) && figure.noise >= 0)) {
      fail_record(job, "layer " + in_quotes(figure.layer),
                  "the noise is not a standard deviation of 0 or more", cloud);
      continue;
    }
    std::ranges::copy_if(figure.vertices, std::back_inserter(cloud.points),
                         [](const Point& vertex) { return !std::isnan(vertex.z); });
    if (has_noise) cloud.noise.resize(cloud.points.size(), figure.noise);
    job.hand_over_if_full(cloud);
    if (figure.kind == Figure::Kind::kMark ||
        (figure.kind == Figure::Kind::kFace && !is_level(figure.vertices)))
      continue;
    lines.push_back(std::move(figure.vertices));
    if (has_noise) noise.push_back(figure.noise);
  }
  add_along(lines, noise, job, cloud);
}

}  // namespace

double Drawing::span() const {
  adaptive::Box box;
  for (const Figure& figure : figures) {
    for (const Point& vertex : figure.vertices)
      box.add({{vertex.x, vertex.x}, {vertex.y, vertex.y}});
  }
  return std::max(box.side(), 0.0);
}

bool is_drawing(GDALDatasetH dataset, OGRLayerH layer) {
  constexpr std::array<std::string_view, 5> kDrivers{"DXF", "DWG", "CAD", "DGN", "DGNv8"};
  GDALDriverH driver = GDALGetDatasetDriver(dataset);
  const bool is_cad =
      driver != nullptr && std::ranges::count(kDrivers, GDALGetDriverShortName(driver)) > 0;
  // A shapefile cuts the name short.
  const bool is_copy = has_field(layer, "Text") &&
                       (has_field(layer, "EntityHandle") || has_field(layer, "EntityHand"));
  return (is_cad || is_copy) && OGR_L_GetGeomType(layer) != wkbNone;
}

std::vector<Line> drawn_breaklines(GDALDatasetH dataset, const VectorLayer& layer,
                                   const std::string& path) {
  SourcePoints cloud;
  Drawing drawing = load_drawing(dataset, layer, {path}, cloud, true);
  std::vector<Figure>& figures = drawing.figures;
  const std::size_t drawn = std::ranges::count_if(figures, is_drawn_line);
  std::size_t skipped = figures.size() - drawn + drawing.annotations + cloud.without_geometry +
                        std::ranges::count(drawing.labels, false, &Label::is_attribute);
  if (drawn == 0 && skipped > 0)
    throw std::runtime_error(path + " holds no lines or polygons; give a file that does");
  // A line at 0 that is the only one is what the file was given for, as a shoreline is.
  if (drawing.is_3d && (drawn > 1 || std::ranges::any_of(figures, is_raised_line))) {
    raise_blocks(drawing, cloud);
    // Marks help to judge the lines, but only if they have heights.
    std::erase_if(figures, is_flat_mark);
    drop_heightless(figures, "give the lines as a .bln file", cloud);
  }
  std::vector<Line> lines;
  std::set<std::string> layers;
  for (const Figure& figure : figures) {
    if (!is_drawn_line(figure)) continue;
    layers.insert(figure.layer);
    // A vertex with no height breaks its line.
    lines.emplace_back();
    for (const Point& vertex : figure.vertices) {
      if (!std::isnan(vertex.z)) {
        lines.back().push_back({vertex.x, vertex.y, drawing.is_3d ? vertex.z : NAN});
      } else if (!lines.back().empty()) {
        lines.emplace_back();
      }
    }
  }
  skipped += std::ranges::count(lines, 1U, [](const Line& line) { return line.size(); });
  std::erase_if(lines, [](const Line& line) { return line.size() < 2; });
  if (drawing.is_3d && layers.size() > 1 && count_heights(figures) == 0) {
    cloud.warnings.push_back(
        "all its lines are at z = 0, and are taken for breaklines there; "
        "their layers are " +
        in_quotes(join({layers.begin(), layers.end()})));
  }
  for (const std::string& warning : cloud.warnings) warn((path + ": ").append(warning));
  if (skipped > 0)
    warn(path + ": points, symbols, texts and annotations skipped: " + std::to_string(skipped));
  return lines;
}

SourcePoints read_drawing(GDALDatasetH dataset, const VectorLayer& layer, const ReadJob& job) {
  const ReadOptions& options = job.options;
  if (!options.noise_field.empty() && !has_field(layer.get(), options.noise_field))
    throw std::runtime_error(job.path + " has no field " + in_quotes(options.noise_field) +
                             "; give noise= in -a");
  SourcePoints cloud;
  cloud.crs_wkt = layer_crs(layer.get());
  cloud.name = OGR_L_GetName(layer.get());
  Drawing drawing = load_drawing(dataset, layer, job, cloud);
  const bool is_by_field =
      lower_case(options.z_field) != "text" && has_field(layer.get(), options.z_field);
  if (is_by_field) use_field_values(drawing.figures, cloud);
  mark_symbols(drawing);
  const std::size_t used = is_by_field ? drawing.labels.size()
                           : options.z_field.empty()
                               ? use_likeliest_heights(drawing, job, cloud)
                               : use_named_heights(drawing, options.z_field, job, cloud);
  const auto note = [&](const char* what, std::size_t count) {
    if (count > 0) cloud.notes.push_back(what + std::to_string(count));
  };
  const std::size_t texts = std::ranges::count(drawing.labels, false, &Label::is_attribute);
  note("symbols read as one point each: ", drawing.symbols);
  note("text labels left out: ", texts - std::min(used, texts));
  note("dimensions, leaders and figures in paper space left out: ", drawing.annotations);
  add_drawn_points(std::move(drawing.figures), job, cloud);
  return cloud;
}

}  // namespace nlpum::plugin
