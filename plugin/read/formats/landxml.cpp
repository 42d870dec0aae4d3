// SPDX-License-Identifier: MIT
// LandXML: the points of a surface, or the survey points. Each is "northing easting height".

#include <algorithm>
#include <cmath>
#include <map>

#include "read/common/line_sampler.hpp"
#include "read/formats/formats.hpp"
#include "read/formats/stated_crs.hpp"
#include "read/formats/xml_parser.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kLongestPoint = 4096;  // In bytes of text.
constexpr std::size_t kMostSurfaces = 10'000;
constexpr const char* kSurveyPoints = "CgPoints";

/// What a first pass over the file finds.
struct LandXmlContents {
  std::vector<std::string> surfaces;  ///< Those that are triangulated.
  /// The points in each surface's SourceData, from which a program would triangulate it.
  std::map<std::string, std::size_t> source_points;
  std::size_t survey_points = 0;
  std::string point_file;  ///< One that a surface refers to.
  std::string crs_wkt;
  Units units;
};

/// The points that one pass reads.
struct LandXmlLayer {
  std::string name;
  bool is_source_data = false;
};

/// One pass over the file. With no layer it only finds the contents.
class LandXmlParser final : public XmlParser {
 public:
  LandXmlParser(const ReadJob& job, std::optional<LandXmlLayer> layer, SourcePoints& cloud)
      : XmlParser(job), layer_(std::move(layer)), cloud_(cloud) {}

  LandXmlContents read() {
    parse();
    add_along(lines_, {}, job(), cloud_);
    return std::move(contents_);
  }

 private:
  void start(std::string_view name) override {
    if (name == "P" || name == "CgPoint") {
      start_point(name == "P");
    } else if (name == "Surface") {
      start_surface();
    } else if (name == "SourceData") {
      source_depth_ = depth();
    } else if (source_depth_ > 0) {
      start_source(name);
    } else if (name == "Metric" || name == "Imperial") {
      const Units linear = units_of_length(units_named(attribute("linearUnit")).z_metres);
      contents_.units = attribute("elevationUnit").empty()
                            ? linear
                            : units_of_length(units_named(attribute("elevationUnit")).z_metres);
      // The schema has one word, "feet", for heights in either foot.
      if (attribute("elevationUnit") == "feet" && name == "Imperial") contents_.units = linear;
      contents_.units.xy_metres = linear.z_metres;
    } else if (name == "CoordinateSystem" && !layer_) {
      std::string wkt = stated_crs("EPSG:" + attribute("epsgCode"));
      if (wkt.empty()) wkt = stated_crs(attribute("ogcWktCode"));
      if (!wkt.empty()) contents_.crs_wkt = wkt;
    }
  }

  void start_surface() {
    if (surface_names_.size() == kMostSurfaces)
      fail("there are over 10000 surfaces; export the one to grid");
    surface_ = attribute("name");
    if (surface_.empty() || std::ranges::count(surface_names_, surface_) > 0) {
      if (!surface_.empty()) surface_ += '_';
      surface_ += std::to_string(surface_names_.size() + 1);
    }
    surface_names_.push_back(surface_);
  }

  void start_point(bool is_in_surface) {
    std::vector<std::string>& surfaces = contents_.surfaces;
    if (is_in_surface && (surfaces.empty() || surfaces.back() != surface_))
      surfaces.push_back(surface_);
    if (!is_in_surface) ++contents_.survey_points;
    if (!layer_ || layer_->is_source_data ||
        layer_->name != (is_in_surface ? surface_ : kSurveyPoints))
      return;
    start_text(0);
  }

  /// Boundaries only trim a surface, so their points are not read.
  void start_source(std::string_view name) {
    if (depth() == source_depth_ + 1) source_kind_ = name;
    if (name == "Contour") level_ = to_number(trimmed(attribute("elev"))).value_or(NAN);
    if (name == "PointFile") contents_.point_file = attribute("fileName");
    const bool is_line = source_kind_ == "Breaklines" || source_kind_ == "Contours";
    if ((name != "PntList3D" && name != "PntList2D") || !(is_line || source_kind_ == "DataPoints"))
      return;
    if (layer_ && !(layer_->is_source_data && layer_->name == surface_)) return;
    start_text(name == "PntList3D" ? 3 : 2);
    is_line_ = is_line && layer_;
    if (is_line_) lines_.emplace_back();
  }

  void start_text(std::size_t numbers_per_point) {
    text_depth_ = depth();
    list_width_ = numbers_per_point;
    is_line_ = false;
    text_.clear();
    words_ = 0;
  }

  /// A list may be very long, so each of its points is taken as soon as it is whole.
  void add_text(std::string_view text) override {
    if (depth() != text_depth_) return;
    for (const char letter : text) {
      const bool is_blank = letter == ' ' || letter == '\n' || letter == '\r' || letter == '\t';
      const bool ends_word = is_blank && !text_.empty() && text_.back() != ' ';
      if (ends_word && ++words_ == list_width_) {
        take_point();
      } else if (!is_blank || ends_word || list_width_ == 0) {
        text_ += is_blank ? ' ' : letter;
      }
      if (text_.size() > kLongestPoint) fail("a point is longer than 4 KiB; export the file again");
    }
  }

  void end(std::string_view name) override {
    if (depth() == source_depth_) source_depth_ = 0;
    if (name == "Contour") level_ = NAN;
    if (depth() != text_depth_) return;
    text_depth_ = -1;
    // An empty element only refers to a point that is given elsewhere.
    if (!trimmed(text_).empty()) take_point();
  }

  void take_point() {
    if (!layer_) {
      ++contents_.source_points[surface_];
    } else {
      try {
        const Point point = point_in_text();
        add_checked(point, cloud_);
        if (is_line_) lines_.back().push_back(point);
      } catch (const std::invalid_argument& error) {
        fail_record(job(), place(), error.what(), cloud_);
      }
      job().hand_over_if_full(cloud_);
    }
    text_.clear();
    words_ = 0;
  }

  [[nodiscard]] Point point_in_text() const {
    std::vector<std::string> words = split(text_, ' ');
    std::erase(words, "");
    std::vector<double> numbers;
    for (const std::string& word : words) {
      if (const std::optional<double> number = to_number(word)) numbers.push_back(*number);
    }
    if (numbers.size() != words.size() || words.size() > 3 ||
        words.size() < std::max<std::size_t>(list_width_, 2)) {
      throw std::invalid_argument(in_quotes(trimmed(text_)) +
                                  " is not a northing, an easting and a height");
    }
    return {numbers[1], numbers[0], numbers.size() == 3 ? numbers[2] : level_};
  }

  std::optional<LandXmlLayer> layer_;
  SourcePoints& cloud_;
  LandXmlContents contents_;
  std::vector<std::string> surface_names_;
  std::string surface_;
  int source_depth_ = 0;     ///< That of SourceData, while it is open.
  std::string source_kind_;  ///< Its child that is open.
  double level_ = NAN;       ///< Of the contour that is open.
  int text_depth_ = -1;
  std::size_t list_width_ = 0;  ///< The numbers for each point of a list, or 0 for a single point.
  std::size_t words_ = 0;
  bool is_line_ = false;
  std::string text_;
  std::vector<Line> lines_;
};

class LandXmlReader final : public Reader {
 public:
  explicit LandXmlReader(const ReadJob& job) {
    SourcePoints unused;
    contents_ = LandXmlParser(job, std::nullopt, unused).read();
  }

  SourcePlan plan(const ReadJob& /*job*/) override {
    return {contents_.crs_wkt, {InputSplit{}}, contents_.units};
  }

  void read(const ReadJob& job) override {
    if (!job.options.columns.empty() ||
        (!job.options.z_field.empty() && lower_case(job.options.z_field) != "z")) {
      throw std::invalid_argument(job.path +
                                  ": LandXML has no columns; leave out -columns and -zfield");
    }
    for (std::size_t band = 0; band < job.options.band_count(); ++band) {
      SourcePoints cloud;
      cloud.name = choose_layer(job, job.options.layers.empty() ? "" : job.options.layers[band]);
      cloud.crs_wkt = contents_.crs_wkt;
      cloud.units = contents_.units;
      if (job.options.layers.empty() && cloud.name != kSurveyPoints &&
          contents_.survey_points > 0) {
        cloud.notes.push_back("read the surface " + in_quotes(cloud.name) +
                              "; -l CgPoints reads the survey points");
      }
      if (job.options.layers.empty() && cloud.name == kSurveyPoints &&
          !contents_.source_points.empty()) {
        cloud.notes.push_back("read the survey points; -l " +
                              in_quotes(contents_.source_points.begin()->first) +
                              " reads that surface's source data");
      }
      ReadJob part = job;
      part.keep = [&](std::size_t /*band*/, SourcePoints& points) { job.keep(band, points); };
      const bool is_source_data = contents_.source_points.contains(cloud.name) &&
                                  std::ranges::count(contents_.surfaces, cloud.name) == 0;
      if (is_source_data)
        cloud.notes.emplace_back("the surface has no triangulation, so its source data were read");
      if (is_source_data && !contents_.point_file.empty())
        cloud.warnings.push_back(point_file_advice());
      LandXmlParser(part, LandXmlLayer{cloud.name, is_source_data}, cloud).read();
      job.keep(band, cloud);
    }
  }

 private:
  /// Surfaces such as the existing and the designed ground must never be mixed.
  [[nodiscard]] std::string choose_layer(const ReadJob& job, const std::string& wanted) const {
    std::vector<std::string> names = contents_.surfaces;
    if (wanted.empty() && names.size() == 1) return names[0];
    std::size_t source_points = 0;
    for (const auto& [name, count] : contents_.source_points) {
      if (std::ranges::count(contents_.surfaces, name) == 0) names.push_back(name);
      source_points += count;
    }
    if (names.empty() && contents_.survey_points == 0 && !contents_.point_file.empty())
      throw std::runtime_error(job.path + ": " + point_file_advice());
    // Source data may be just a few breaklines, to go with the survey points.
    if (wanted.empty() && contents_.surfaces.empty() && source_points <= contents_.survey_points)
      return kSurveyPoints;
    if (wanted.empty() && names.size() == 1) return names[0];
    if (contents_.survey_points > 0) names.emplace_back(kSurveyPoints);
    if (std::ranges::count(names, wanted) > 0) return wanted;
    throw std::runtime_error(
        job.path + " has " +
        (wanted.empty() ? "several surfaces" : "no layer " + in_quotes(wanted)) +
        "; give -l with one of: " + join(names));
  }

  [[nodiscard]] std::string point_file_advice() const {
    return "a surface takes points from the file " + in_quotes(contents_.point_file) +
           ", which is not read; give it as a source";
  }

  LandXmlContents contents_;
};

}  // namespace

std::unique_ptr<Reader> open_landxml(const ReadJob& job) {
  return has_root_element(job.path, "LandXML") ? std::make_unique<LandXmlReader>(job) : nullptr;
}

}  // namespace nlpum::plugin
