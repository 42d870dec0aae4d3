// SPDX-License-Identifier: MIT
// LandXML: the points of a surface, or the survey points. Each is "northing easting height".

#include <expat.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>
#include <numeric>

#include "read/formats/formats.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kLongestPoint = 4096;  // In bytes of text.
constexpr int kDeepestElement = 64;
constexpr std::size_t kMostSurfaces = 10'000;
constexpr std::size_t kLongestTag = 1 << 20;
constexpr const char* kSurveyPoints = "CgPoints";

/// What a first pass over the file finds.
struct LandXmlContents {
  std::vector<std::string> surfaces;  ///< Those that have points.
  bool has_survey_points = false;
  std::string crs_wkt;
  Units units;
};

/// One pass over the file. With a layer's name it reads that layer's points, and with none it only
/// finds the contents.
class LandXmlParser {
 public:
  LandXmlParser(const ReadJob& job, std::optional<std::string> layer, SourcePoints& cloud)
      : job_(job), layer_(std::move(layer)), cloud_(cloud) {
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [&](auto& parser) { parser.start(name, attributes); });
        },
        [](void* self, const char* /*name*/) {
          guarded(self, [](auto& parser) { parser.end(); });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      guarded(self, [&](auto& parser) {
        parser.add_text({text, static_cast<std::size_t>(length)});
      });
    });
    // Entities could expand without bound, and LandXML has no use for them.
    XML_SetStartDoctypeDeclHandler(
        parser_.get(), [](void* self, const char*, const char*, const char*, int has_declarations) {
          guarded(self, [&](auto& parser) {
            if (has_declarations != 0)
              parser.fail("a DOCTYPE with declarations is not read; delete it");
          });
        });
    // Only names can hold other letters than ASCII, so any code page is taken for Latin-1.
    XML_SetUnknownEncodingHandler(
        parser_.get(),
        [](void*, const char*, XML_Encoding* encoding) -> int {
          std::iota(std::begin(encoding->map), std::end(encoding->map), 0);
          return XML_STATUS_OK;
        },
        nullptr);
  }

  LandXmlContents parse() {
    const InputFile file = open_input(job_.path);
    std::string block(std::size_t{1} << 16, '\0');
    for (bool is_last = false; !is_last;) {
      const std::size_t size = VSIFReadL(block.data(), 1, block.size(), file.get());
      is_last = size == 0;
      bytes_since_event_ += size;
      const XML_Status status =
          XML_Parse(parser_.get(), block.data(), static_cast<int>(size), is_last ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status != XML_STATUS_OK) {
        fail(std::string("the XML is damaged (") +
             XML_ErrorString(XML_GetErrorCode(parser_.get())) + "); export the file again");
      }
      if (bytes_since_event_ > kLongestTag)
        fail("a tag is longer than 1 MiB; export the file again");
      if (layer_) job_.hand_over_if_full(cloud_);
      report(job_.progress, 0);
    }
    return std::move(contents_);
  }

 private:
  /// No exception may pass through Expat, which is C.
  template <class Work>
  static void guarded(void* self, const Work& work) noexcept {
    auto& parser = *static_cast<LandXmlParser*>(self);
    parser.bytes_since_event_ = 0;
    try {
      if (!parser.failure_) work(parser);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.parser_.get(), XML_FALSE);
    }
  }

  [[nodiscard]] std::string place() const {
    return "line " + std::to_string(XML_GetCurrentLineNumber(parser_.get()));
  }

  [[noreturn]] void fail(const std::string& reason) const {
    throw std::runtime_error(job_.path + ", " + place() + ": " + reason);
  }

  void start(std::string_view name, const char** attributes) {
    if (++depth_ > kDeepestElement)
      fail("elements are nested more than 64 deep; export the file again");
    name.remove_prefix(name.find(':') + 1);
    const auto attribute = [&](std::string_view key) -> std::string {
      for (const char** pair = attributes; *pair != nullptr; pair += 2) {
        if (key == pair[0]) return pair[1];
      }
      return "";
    };
    if (name == "P" || name == "CgPoint") {
      start_point(name == "P");
    } else if (name == "Surface") {
      if (contents_.surfaces.size() == kMostSurfaces)
        fail("there are over 10000 surfaces; export the one to grid");
      surface_ = attribute("name");
      if (surface_.empty() || std::ranges::count(contents_.surfaces, surface_) > 0) {
        if (!surface_.empty()) surface_ += '_';
        surface_ += std::to_string(contents_.surfaces.size() + 1);
      }
    } else if (name == "Metric" || name == "Imperial") {
      const Units linear = units_of_length(units_named(attribute("linearUnit")).z_metres);
      contents_.units = attribute("elevationUnit").empty()
                            ? linear
                            : units_of_length(units_named(attribute("elevationUnit")).z_metres);
      // The schema has one word, "feet", for heights in either foot.
      if (attribute("elevationUnit") == "feet" && name == "Imperial") contents_.units = linear;
      contents_.units.xy_metres = linear.z_metres;
    } else if (name == "CoordinateSystem" && !layer_) {
      read_crs(attribute("epsgCode"), attribute("ogcWktCode"));
    }
  }

  void read_crs(const std::string& code, std::string wkt) {
    const Crs crs(OSRNewSpatialReference(nullptr), OSRRelease);
    const ErrorTrap ignored;
    char* cursor = wkt.data();
    const double number = to_number(code).value_or(0);
    const bool is_known = (number > 0 && number < 1e6 &&
                           OSRImportFromEPSG(crs.get(), static_cast<int>(number)) == OGRERR_NONE) ||
                          (!wkt.empty() && OSRImportFromWkt(crs.get(), &cursor) == OGRERR_NONE);
    if (is_known) contents_.crs_wkt = source_crs(crs.get());
  }

  void start_point(bool is_in_surface) {
    std::vector<std::string>& surfaces = contents_.surfaces;
    if (is_in_surface && (surfaces.empty() || surfaces.back() != surface_))
      surfaces.push_back(surface_);
    contents_.has_survey_points = contents_.has_survey_points || !is_in_surface;
    if (layer_ != (is_in_surface ? surface_ : kSurveyPoints)) return;
    point_depth_ = depth_;
    text_.clear();
  }

  void add_text(std::string_view text) {
    if (depth_ != point_depth_) return;
    if (text_.size() + text.size() > kLongestPoint)
      fail("a point is longer than 4 KiB; export the file again");
    text_ += text;
  }

  void end() {
    if (depth_-- != point_depth_) return;
    point_depth_ = -1;
    std::ranges::replace_if(
        text_, [](char letter) { return letter == '\n' || letter == '\r' || letter == '\t'; }, ' ');
    std::vector<std::string> words = split(text_, ' ');
    std::erase(words, "");
    // An empty element only refers to a point that is given elsewhere.
    if (words.empty()) return;
    try {
      std::array<double, 3> numbers{0, 0, NAN};
      for (std::size_t i = 0; i < words.size(); ++i) {
        const std::optional<double> number = to_number(words[i]);
        if (!number || i >= numbers.size() || words.size() < 2) {
          throw std::invalid_argument(in_quotes(trimmed(text_)) +
                                      " is not a northing, an easting and a height");
        }
        numbers[i] = *number;
      }
      add_checked({numbers[1], numbers[0], numbers[2]}, cloud_);
    } catch (const std::invalid_argument& error) {
      fail_record(job_, place(), error.what(), cloud_);
    }
  }

  const ReadJob& job_;
  std::optional<std::string> layer_;
  SourcePoints& cloud_;
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate(nullptr),
                                                                       XML_ParserFree};
  LandXmlContents contents_;
  std::string surface_;
  std::string text_;
  int depth_ = 0;
  int point_depth_ = -1;
  std::size_t bytes_since_event_ = 0;
  std::exception_ptr failure_;
};

class LandXmlReader final : public Reader {
 public:
  explicit LandXmlReader(const ReadJob& job) {
    SourcePoints unused;
    contents_ = LandXmlParser(job, std::nullopt, unused).parse();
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
          contents_.has_survey_points) {
        cloud.notes.push_back("read the surface " + in_quotes(cloud.name) +
                              "; -l CgPoints reads the survey points");
      }
      ReadJob part = job;
      part.keep = [&](std::size_t /*band*/, SourcePoints& points) { job.keep(band, points); };
      LandXmlParser(part, cloud.name, cloud).parse();
      job.keep(band, cloud);
    }
  }

 private:
  /// Surfaces such as the existing and the designed ground must never be mixed.
  [[nodiscard]] std::string choose_layer(const ReadJob& job, const std::string& wanted) const {
    std::vector<std::string> names = contents_.surfaces;
    if (wanted.empty() && names.size() <= 1) return names.empty() ? kSurveyPoints : names[0];
    if (contents_.has_survey_points) names.emplace_back(kSurveyPoints);
    if (std::ranges::count(names, wanted) > 0) return wanted;
    throw std::runtime_error(
        job.path + " has " +
        (wanted.empty() ? "several surfaces" : "no layer " + in_quotes(wanted)) +
        "; give -l with one of: " + join(names));
  }

  LandXmlContents contents_;
};

}  // namespace

std::unique_ptr<Reader> open_landxml(const ReadJob& job) {
  std::string start = first_bytes(job.path, 4096);
  std::erase(start, '\0');  // Of UTF-16.
  const bool is_landxml = start.find('<') < 8 && (start.find("<LandXML") != std::string::npos ||
                                                  start.find(":LandXML ") != std::string::npos);
  return is_landxml ? std::make_unique<LandXmlReader>(job) : nullptr;
}

}  // namespace nlpum::plugin
