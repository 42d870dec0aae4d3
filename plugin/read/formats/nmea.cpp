// SPDX-License-Identifier: MIT
// A log of NMEA 0183, in which a receiver's fixes and a sounder's depths take turns.

#include <cpl_conv.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "read/formats/formats.hpp"
#include "read/formats/line_reader.hpp"
#include "read/formats/nmea_sentence.hpp"
#include "read/formats/record_table.hpp"
#include "read/text/column_names.hpp"
#include "read/text/dialect.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kNmeaDepth = 2;
constexpr std::size_t kNmeaAltitude = 3;
/// Between fixes that are further apart, the boat may have turned.
constexpr double kLongestFixGap = 10;             // In seconds.
constexpr double kCoarsestRounding = 0.001 / 60;  // Of a position, in degrees.
constexpr std::size_t kMostDepthsPerFix = 1000;

/// What a log's sentences say of a sounder. Each is better than those before it.
enum class Soundings { kNone, kUnknown, kEmpty, kBelowKeel, kOfBed };

Soundings soundings_in(const NmeaSentence& sentence) {
  try {
    const std::optional<NmeaDepth> depth = depth_in(sentence);
    if (!depth)
      return sentence.fields[0].starts_with("SD") ? Soundings::kUnknown : Soundings::kNone;
    if (std::isnan(depth->metres) || sentence.checksum == NmeaSentence::Checksum::kWrong)
      return sentence.type() == "DBK" ? Soundings::kUnknown : Soundings::kEmpty;
    return depth->below == NmeaDepth::Below::kKeel ? Soundings::kBelowKeel : Soundings::kOfBed;
  } catch (const std::invalid_argument&) {
    return Soundings::kEmpty;  // The fault is told when the log is read.
  }
}

Soundings best_soundings(const ReadJob& job) {
  Soundings best = Soundings::kNone;
  LineReader lines(job);
  while (std::optional<std::string_view> line = lines.next()) {
    while (const std::optional<NmeaSentence> sentence = take_sentence(*line))
      best = std::max(best, soundings_in(*sentence));
    if (best == Soundings::kOfBed) break;
  }
  return best;
}

class NmeaParser {
 public:
  explicit NmeaParser(const ReadJob& job)
      : job_(job),
        lines_(job),
        soundings_(best_soundings(job)),
        table_(job, {"lon", "lat", "depth", "altitude", "quality", "satellites", "hdop"},
               {0, 1, has_depths() ? kNmeaDepth : kNmeaAltitude}) {
    if (reads_depths() && !has_depths())
      throw std::runtime_error(
          job.path + " has no DPT, DBT, DBS or DBK depths; leave out -zfield for its altitudes");
  }

  [[nodiscard]] SourcePlan plan() const {
    const bool is_length = reads_depths() || table_.columns()[2] == kNmeaAltitude;
    return {crs_to_wkt("EPSG:4326"), {InputSplit{}}, is_length ? units_of_length(1) : Units{}};
  }

  SourcePoints read() {
    const SourcePlan known = plan();
    cloud_.name = CPLGetBasename(job_.path.c_str());
    cloud_.crs_wkt = known.crs_wkt;
    cloud_.units = known.units;
    while (const std::optional<std::string_view> line = lines_.next()) {
      try {
        read_line(*line);
      } catch (const std::invalid_argument& error) {
        fail_record(job_, lines_.place(), error.what(), cloud_);
        start_epoch(std::nullopt);
      }
    }
    start_epoch(std::nullopt);
    tell();
    return std::move(cloud_);
  }

 private:
  [[nodiscard]] bool has_depths() const { return soundings_ >= Soundings::kEmpty; }
  [[nodiscard]] bool reads_depths() const { return table_.columns()[2] == kNmeaDepth; }

  void read_line(std::string_view line) {
    while (const std::optional<NmeaSentence> sentence = take_sentence(line)) {
      if (is_damaged(*sentence)) {
        if (damaged_++ == 0) first_damaged_ = lines_.number();
        // If it was a fix, the depths that follow do not belong to the one before.
        const std::string_view type = sentence->type();
        if (type == "GGA" || type == "RMC" || type == "GLL") has_lost_fix_ = true;
      } else if (const std::optional<NmeaFix> fix = fix_in(*sentence)) {
        take_fix(*fix);
      } else if (sentence->type() != "DBK" || soundings_ == Soundings::kBelowKeel) {
        // The water under the keel is the last resort.
        if (const std::optional<NmeaDepth> depth = depth_in(*sentence)) take_depth(*depth);
      }
    }
  }

  /// Old instruments send no checksum. One that has sent one always does, unless it is cut off.
  bool is_damaged(const NmeaSentence& sentence) {
    const std::string address(sentence.fields[0]);
    if (sentence.checksum == NmeaSentence::Checksum::kRight) checked_.insert(address);
    return sentence.checksum == NmeaSentence::Checksum::kWrong ||
           (sentence.checksum == NmeaSentence::Checksum::kAbsent && checked_.contains(address));
  }

  void take_fix(const NmeaFix& fix) {
    if (fix.is_void) ++void_fixes_;
    // A receiver sends each fix in several sentences, of which GGA says the most.
    const bool repeats = fix_ && !fix.is_void && !(std::abs(fix.seconds - fix_->seconds) > 0) &&
                         std::hypot(fix.lon - fix_->lon, fix.lat - fix_->lat) < kCoarsestRounding;
    if (!repeats) {
      start_epoch(fix.is_void ? std::nullopt : std::optional(fix));
    } else if (!std::isnan(fix.quality)) {
      fix_ = fix;
    }
    has_lost_fix_ = false;
  }

  void take_depth(NmeaDepth depth) {
    if (has_lost_fix_ || depths_.size() == kMostDepthsPerFix) start_epoch(std::nullopt);
    // A negative offset gives the water under the keel, which is no depth of the bed.
    if (!std::isnan(depth.offset)) draught_ = std::max(depth.offset, 0.0);
    if (depth.below == NmeaDepth::Below::kTransducer && draught_ > 0) {
      depth.metres += draught_;
      depth.below = NmeaDepth::Below::kSurface;
    }
    if (!depths_.empty() && depth.rank > depths_[0].rank) depths_.clear();
    if (std::isnan(depth.metres)) {
      if (reads_depths()) ++cloud_.without_value;
    } else if (depths_.empty() || depth.rank == depths_[0].rank) {
      depths_.push_back(depth);
    }
  }

  /// Adds the points of the fix that has ended. Its first depth lies at it, and the others are
  /// spread evenly along the way to the next.
  void start_epoch(const std::optional<NmeaFix>& next) {
    const std::optional<NmeaFix> last = std::exchange(fix_, next);
    const std::vector<NmeaDepth> depths = std::exchange(depths_, {});
    if (!reads_depths()) {
      if (last) add_record(*last, depths.empty() ? NAN : depths[0].metres);
      return;
    }
    std::size_t placed = 0;
    if (last) {
      constexpr double kDay = 86400;
      const bool is_bridged =
          next && !(std::fmod(next->seconds - last->seconds + kDay, kDay) > kLongestFixGap);
      for (; placed < depths.size() && (placed == 0 || is_bridged); ++placed) {
        NmeaFix at = *last;
        if (next && placed > 0) {
          const double share = static_cast<double>(placed) / static_cast<double>(depths.size());
          at.lon += share * std::remainder(next->lon - last->lon, 360);
          at.lat += share * (next->lat - last->lat);
        }
        add_record(at, depths[placed].metres);
        ++used_[{depths[placed].below, depths[placed].type}];
      }
    }
    unplaced_ += depths.size() - placed;
  }

  void add_record(const NmeaFix& fix, double depth) {
    std::vector<std::string> record;
    for (const double number :
         {fix.lon, fix.lat, depth, fix.altitude, fix.quality, fix.satellites, fix.hdop})
      record.push_back(to_text(number));
    try {
      table_.add(Fields(record.begin(), record.end()), cloud_);
    } catch (const std::invalid_argument& error) {
      fail_record(job_, "the fix above " + lines_.place(), error.what(), cloud_);
    }
  }

  void tell() {
    std::string note = "z is " + table_.name(2);
    constexpr std::array kLevels{"keel", "transducer", "surface"};
    std::vector<std::string> kinds;
    for (const auto& [kind, count] : used_) {
      kinds.push_back(std::string("below the ") + kLevels[static_cast<std::size_t>(kind.first)] +
                      " from " + kind.second +
                      (used_.size() > 1 ? " (" + std::to_string(count) + ")" : ""));
    }
    if (!kinds.empty()) note += ' ' + join(kinds);
    if (reads_depths() && draught_ > 0)
      note += ", with the transducer's offset of " + to_text(draught_) + " m added";
    cloud_.notes.push_back(note);
    if (!used_.empty() && used_.begin()->first.first != used_.rbegin()->first.first)
      cloud_.warnings.push_back("its depths are measured from different levels: " + join(kinds));
    if (reads_depths() && soundings_ == Soundings::kBelowKeel) {
      cloud_.warnings.emplace_back(
          "its only depths (DBK) are below the keel; add the boat's draught with -z_increase");
    }
    if (soundings_ == Soundings::kUnknown && job_.options.z_field.empty() &&
        job_.options.columns.empty()) {
      cloud_.warnings.emplace_back(
          "its sounder gives no depth that nlpum reads, so z is the antenna's altitude");
    }
    const auto warn_of = [&](std::size_t count, const char* what, const std::string& more = "") {
      if (count > 0) cloud_.warnings.push_back(what + std::to_string(count) + more);
    };
    warn_of(damaged_, "sentences skipped for a wrong checksum: ",
            "; the first is on line " + std::to_string(first_damaged_));
    warn_of(void_fixes_, "void fixes skipped: ");
    warn_of(unplaced_, "depths skipped for want of a fix: ");
  }

  const ReadJob& job_;
  LineReader lines_;
  Soundings soundings_;
  RecordTable table_;
  std::set<std::string> checked_;  ///< The addresses that have come with a checksum.
  std::optional<NmeaFix> fix_;
  bool has_lost_fix_ = false;
  std::vector<NmeaDepth> depths_;  ///< Since that fix.
  double draught_ = 0;
  std::map<std::pair<NmeaDepth::Below, std::string>, std::size_t> used_;  ///< By level and type.
  std::size_t damaged_ = 0;
  std::size_t first_damaged_ = 0;
  std::size_t void_fixes_ = 0;
  std::size_t unplaced_ = 0;
  SourcePoints cloud_;
};

class NmeaReader final : public SingleLayerReader {
  [[nodiscard]] Supports supports() const override { return {.queries = true, .fields = true}; }
  SourcePlan plan(const ReadJob& job) override { return NmeaParser(job).plan(); }
  SourcePoints read_points(const ReadJob& job) override { return NmeaParser(job).read(); }
};

}  // namespace

std::unique_ptr<Reader> open_nmea(const ReadJob& job) {
  // Numbers given to -columns count the fields of a line, as in any table.
  const ReadOptions& options = job.options;
  if (!options.columns.empty() && to_number(options.columns[0])) return nullptr;
  const std::string start = start_of_text(job.path);
  std::size_t sentences = 0;
  std::size_t others = 0;
  for (std::string_view text = start; !text.empty();) {
    std::string_view line = take_line(text);
    // AIS messages start with "!".
    if (unpadded(line).empty() || is_comment(line) || line.find("!AI") != std::string_view::npos)
      continue;
    // A table may have a column of sentences.
    const bool is_first = sentences + others == 0;
    if (is_first && line.find('$') == std::string_view::npos &&
        names_x_and_y(column_names(line, detect_separator({line}))))
      return nullptr;
    ++(take_sentence(line) ? sentences : others);
  }
  return sentences > 0 && 4 * sentences >= others ? std::make_unique<NmeaReader>() : nullptr;
}

}  // namespace nlpum::plugin
