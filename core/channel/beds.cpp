// SPDX-License-Identifier: MIT
#include <cmath>
#include <utility>

#include "adaptive/common/numerics.hpp"
#include "base/amended.hpp"
#include "channel/centre_line.hpp"
#include "channel/channels.hpp"
#include "channel/constants.hpp"
#include "channel/survey.hpp"

namespace nlpum::channel {
namespace {

using adaptive::smooth_step;
using adaptive::square;

/// The bed gives way to what is nearer than the first of these parts of the room that it needs, and
/// holds beyond the second. That is under 1, since a section may be oblique.
constexpr double kCrowded = 0.15;
constexpr double kFree = 0.5;
/// Beyond the sections' ends it needs more room, by so many times the distance from them.
constexpr double kRoomBeyond = 4;
/// At its two ends, it meets the ordinary surface within this part of a reach.
constexpr double kLeadIn = 0.05;

struct Bed {
  explicit Bed(Channel given) : channel(std::move(given)), centre(channel.centre) {
    for (const Section& section : channel.sections)
      width = std::max(width, 2 * section.sampled.farthest(0));
  }

  Channel channel;
  CentreLine centre;
  double width = 0;  ///< Nothing changes this far from the line, even past its ends.
};

class BedsBetweenSections final : public Amendment {
 public:
  BedsBetweenSections(Beds beds, const Surface& distances, double metres_per_degree)
      : Amendment(beds.cell_size / 2, metres_per_degree),
        survey_(distances, beds.x_scale),
        kept_(beds.kept),
        x_scale_(beds.x_scale) {
    for (Channel& channel : beds.channels) {
      if (!channel.reaches.empty()) beds_.emplace_back(std::move(channel));
    }
  }

  [[nodiscard]] bool may_change(const adaptive::Box& box) const override {
    return std::ranges::any_of(beds_, [&](const Bed& bed) {
      const double limit = bed.width + box.side();
      return bed.centre.distance({box.x.middle() * x_scale_, box.y.middle()}, limit) < limit;
    });
  }

  /// Where channels meet, each counts by its share.
  [[nodiscard]] Change at(double x, double y) const override {
    Change sum;
    for (const Bed& bed : beds_) {
      const Change change = in_bed(bed, {x * x_scale_, y});
      sum.share += change.share;
      sum.z += change.share * change.z;
      sum.error += change.share * change.error;
    }
    if (sum.share == 0) return {};
    const double share = std::min(sum.share, 1.0);
    return {share, sum.z / sum.share, share, share * sum.error / sum.share};
  }

 private:
  [[nodiscard]] Change in_bed(const Bed& bed, const Point& place) const {
    const std::optional<Station> station = bed.centre.locate(place, bed.width);
    if (!station) return {};
    const auto [along, across] = *station;
    const std::vector<Section>& sections = bed.channel.sections;
    // Sections may cross far from the line, so this does not count on their order.
    std::size_t before = 0;
    for (std::size_t after = sections.size() - 1; after > before + 1;) {
      const std::size_t middle = (before + after) / 2;
      (sections[middle].at(across).along <= along ? before : after) = middle;
    }
    const Reach& reach = bed.channel.reaches[before];
    const Section::Sample from = sections[before].at(across);
    const Section::Sample to = sections[before + 1].at(across);
    const double beyond = reach.across.nearest(across);
    double share = reach.openness * smooth_step(beyond, kJoinWidth * reach.across.length(), 0);
    if (share == 0 || along < from.along || along >= to.along) return {};

    const double room =
        std::min({along - from.along, to.along - along, reach.room + kRoomBeyond * beyond});
    if (room > 0) {
      const double free = kept_.nearest(place, survey_.distance(place)).distance;
      share *= smooth_step(free / room, kCrowded, kFree);
    }
    // The bed also gives way before a section that it does not run on from.
    const auto lead_in = [&](std::size_t neighbour, double length) {
      const std::vector<Reach>& reaches = bed.channel.reaches;
      return std::lerp(neighbour < reaches.size() ? reaches[neighbour].openness : 0, 1.0,
                       smooth_step(length, 0, kLeadIn * (to.along - from.along)));
    };
    share *= lead_in(before - 1, along - from.along) * lead_in(before + 1, to.along - along);
    share *= bed.centre.trust(place, *station);
    // The bed is taken to wander as a random walk that is tied to both sections.
    const double way = (along - from.along) / (to.along - from.along);
    const double variance =
        square(std::lerp(from.error, to.error, way)) + way * (1 - way) * square(reach.change);
    return {share, std::lerp(from.z, to.z, way), share, std::sqrt(variance)};
  }

  Survey survey_;
  line::SegmentTree kept_;
  double x_scale_;
  std::vector<Bed> beds_;
};

}  // namespace

std::shared_ptr<const Amendment> make_beds(Beds beds, const Surface& distances,
                                           double metres_per_degree) {
  return std::make_shared<BedsBetweenSections>(std::move(beds), distances, metres_per_degree);
}

}  // namespace nlpum::channel
