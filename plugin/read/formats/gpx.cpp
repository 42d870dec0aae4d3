// SPDX-License-Identifier: MIT
// The depths and other values that sounders put in a GPX file's extensions. OGR gives those only as
// pieces of XML, but reads the rest of GPX.

#include <algorithm>
#include <array>

#include "read/formats/formats.hpp"
#include "read/formats/record_table.hpp"
#include "read/formats/xml_parser.hpp"
#include "read/text/column_names.hpp"
#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kLongestGpxValue = 256;
constexpr std::size_t kMostGpxFields = 200;
/// Each kind of point, and OGR's name for its layer.
constexpr std::array<std::array<std::string_view, 2>, 3> kGpxLayers{
    {{"wpt", "waypoints"}, {"rtept", "route_points"}, {"trkpt", "track_points"}}};

struct GpxFields {
  std::vector<std::string> names{"lon", "lat", "ele", "depth"};
  std::vector<std::size_t> texts;       ///< Those that hold more than numbers.
  std::vector<std::string> extensions;  ///< The names of those that OGR cannot give.
  /// Both count the layers that are read, and leave out 0, which plotters write for none.
  std::size_t heights = 0;
  std::size_t depths = 0;

  /// A few waypoints with heights do not make a sounder's track one of heights.
  [[nodiscard]] bool is_of_heights() const { return heights > 0 && 2 * heights >= depths; }
};
constexpr std::size_t kGpxHeight = 2;
constexpr std::size_t kGpxDepth = 3;

/// Garmin has Depth and depth, and Raymarine WaterDepth.
bool names_depth(std::string_view name) {
  const std::string lower = lower_case(name);
  return lower == "depth" || lower == "waterdepth" || lower == "water_depth";
}

/// One pass over the file. It adds to the fields, and gives each point of the layer to `use`.
class GpxParser final : public XmlParser {
 public:
  using Use = std::function<void(const Fields& record)>;

  GpxParser(const ReadJob& job, GpxFields& fields, std::string layer, Use use)
      : XmlParser(job),
        wanted_(job.options.layers),
        fields_(fields),
        layer_(std::move(layer)),
        use_(std::move(use)) {}

  using XmlParser::place;

 private:
  void start(std::string_view name) override {
    text_.clear();
    if (point_depth_ > 0) return;
    for (const auto& [element, layer] : kGpxLayers) {
      if (name != element || (!layer_.empty() && layer_ != layer)) continue;
      point_depth_ = depth();
      is_counted_ = !use_ && (wanted_.empty() || std::ranges::count(wanted_, layer) > 0);
      values_.assign(fields_.names.size(), "");
      values_[0] = trimmed(attribute("lon"));
      values_[1] = trimmed(attribute("lat"));
    }
  }

  void add_text(std::string_view text) override {
    for (const char letter : text) {
      const bool is_blank = letter == '\n' || letter == ' ' || letter == '\t';
      if (text_.size() < kLongestGpxValue && !(is_blank && text_.empty()))
        text_ += is_blank ? ' ' : letter;
    }
  }

  void end(std::string_view name) override {
    if (depth() == point_depth_) {
      point_depth_ = 0;
      if (use_) use_(Fields(values_.begin(), values_.end()));
    } else if (point_depth_ > 0 && !text_.empty()) {
      take_value(std::string(name), trimmed(text_));
    }
    text_.clear();
  }

  void take_value(const std::string& name, std::string_view value) {
    std::vector<std::string>& names = fields_.names;
    const bool is_extension = depth() > point_depth_ + 1 || names_depth(name);
    const std::size_t field =
        names_depth(name) ? kGpxDepth : std::ranges::find(names, name) - names.begin();
    if (field == kMostGpxFields || (is_extension && field < kGpxDepth)) return;
    const std::optional<double> number = to_number(value);
    constexpr double kGarminUnknown = 1e24;  // It writes 1e25.
    if (is_extension && number >= kGarminUnknown) return;
    // A sounder that has lost the bottom sends 0.
    if (field == kGpxDepth && number == 0) return;
    if (field == names.size()) {
      names.push_back(name);
      values_.emplace_back();
    }
    values_[field] = value;
    if (is_extension && std::ranges::count(fields_.extensions, name) == 0 &&
        fields_.extensions.size() < kMostGpxFields)
      fields_.extensions.push_back(name);
    if (!number && !is_missing(value) && std::ranges::count(fields_.texts, field) == 0)
      fields_.texts.push_back(field);
    if (is_counted_ && field == kGpxHeight && number != 0) ++fields_.heights;
    if (is_counted_ && field == kGpxDepth) ++fields_.depths;
  }

  const std::vector<std::string>& wanted_;
  GpxFields& fields_;
  std::string layer_;  ///< Empty for all points.
  Use use_;
  int point_depth_ = 0;  ///< In the XML, while a point is open.
  bool is_counted_ = false;
  std::string text_;
  std::vector<std::string> values_;
};

class GpxReader final : public Reader {
 public:
  explicit GpxReader(GpxFields fields) : fields_(std::move(fields)) {}

  [[nodiscard]] Supports supports() const override { return {.queries = true, .fields = true}; }

  SourcePlan plan(const ReadJob& job) override {
    const ReadOptions& options = job.options;
    const std::string& wanted = options.columns.empty() ? options.z_field : options.columns.back();
    const bool is_depth = wanted.empty() ? !fields_.is_of_heights() : names_depth(wanted);
    return {crs_to_wkt("EPSG:4326"), {InputSplit{}}, is_depth ? units_of_length(1) : Units{}};
  }

  void read(const ReadJob& job) override {
    const SourcePlan known = plan(job);
    for (std::size_t band = 0; band < job.options.band_count(); ++band) {
      ReadJob part = job;
      if (names_depth(part.options.z_field)) part.options.z_field = "depth";
      part.keep = [&](std::size_t /*band*/, SourcePoints& points) { job.keep(band, points); };
      RecordTable table(part, fields_.names, usual_fields(), fields_.texts);
      SourcePoints cloud;
      cloud.name = job.options.layers.empty() ? "" : job.options.layers[band];
      cloud.crs_wkt = known.crs_wkt;
      cloud.units = known.units;
      cloud.notes.push_back("z is " + table.name(2));
      if (fields_.heights > 0 && job.options.z_field.empty() && job.options.columns.empty())
        cloud.warnings.push_back("z is " + table.name(2) + ", but there are " +
                                 (fields_.is_of_heights() ? "depths" : "heights") +
                                 " too; give -zfield depth or -zfield ele");
      GpxParser parser(part, fields_, cloud.name, [&](const Fields& record) {
        try {
          table.add(record, cloud);
        } catch (const std::invalid_argument& error) {
          fail_record(job, parser.place(), error.what(), cloud);
        }
      });
      parser.parse();
      job.keep(band, cloud);
    }
  }

 private:
  [[nodiscard]] std::vector<std::size_t> usual_fields() const {
    return {0, 1, fields_.is_of_heights() ? kGpxHeight : kGpxDepth};
  }

  GpxFields fields_;
};

}  // namespace

std::unique_ptr<Reader> open_gpx(const ReadJob& job) {
  const ReadOptions& options = job.options;
  const auto is_of_points = [](const std::string& layer) {
    return std::ranges::any_of(kGpxLayers, [&](const auto& kind) { return kind[1] == layer; });
  };
  if (!options.sql.empty() || !options.open_options.empty() ||
      lower_case(options.z_field) == "ele" || !std::ranges::all_of(options.layers, is_of_points) ||
      !has_root_element(job.path, "gpx"))
    return nullptr;
  GpxFields fields;
  GpxParser(job, fields, "", {}).parse();
  const std::string& wanted = options.columns.empty() ? options.z_field : options.columns.back();
  // A condition may name fields that only OGR has, such as track_fid.
  const bool is_for_ogr = fields.is_of_heights() && !(options.where + options.noise_field).empty();
  const bool is_wanted =
      wanted.empty() ? fields.depths > 0 && !is_for_ogr
                     : names_depth(wanted) || !columns_named(fields.extensions, wanted).empty();
  if (names_depth(wanted) && fields.depths == 0)
    throw std::runtime_error(job.path +
                             " holds no depths; export it with them, or leave out -zfield");
  return is_wanted ? std::make_unique<GpxReader>(std::move(fields)) : nullptr;
}

}  // namespace nlpum::plugin
