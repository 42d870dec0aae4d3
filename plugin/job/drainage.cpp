// SPDX-License-Identifier: MIT
#include "job/drainage.hpp"

#include <cpl_string.h>

#include <stdexcept>

#include "out_of_core/out_of_core.hpp"
#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

/// Names the feature if `work` finds a ring among the file's lines.
template <class Work>
auto naming_rings(const LineFile& file, const Work& work) {
  try {
    return work();
  } catch (const line::RingError& ring) {
    throw std::runtime_error(file.places[ring.line] +
                             " forms a ring, alone or with the lines that carry it on, so it has "
                             "no course; give open lines along the middle of the water");
  }
}

std::string describe(const channel::Beds& beds, const LineFile& file) {
  const auto is_joined = [](const channel::Reach& reach) { return reach.openness > 0.5; };
  std::size_t sections = 0;
  std::size_t idle = 0;
  std::size_t first_idle = 0;
  for (const channel::Channel& channel : beds.channels) {
    std::size_t used = 0;
    for (std::size_t i = 0; i < channel.reaches.size(); ++i) {
      if (is_joined(channel.reaches[i])) used += i > 0 && is_joined(channel.reaches[i - 1]) ? 1 : 2;
    }
    sections += used;
    if (used == 0 && idle++ == 0) first_idle = channel.source;
  }
  std::string note = "-channels: cross-sections joined: " + std::to_string(sections);
  if (idle > 0) {
    note += "; lines that cross no two sections with a gap between them: " + std::to_string(idle) +
            ", such as " + file.places[first_idle];
  }
  return note;
}

std::string describe(const stream::Profiles& profiles) {
  using Level = stream::Profiles::Level;
  const auto count =
      std::ranges::count_if(profiles.levels, [](const Level& level) { return level.cut > 0; });
  std::string note = "-streams: cells lowered: " + std::to_string(count);
  if (count == 0) return note;
  const Level deepest = std::ranges::max(profiles.levels, {}, &Level::cut);
  const Grid& grid = profiles.grid;
  return note +
         CPLSPrintf(", by at most %.3g at (%.10g, %.10g)", deepest.cut,
                    grid.x_origin + (static_cast<double>(deepest.cell.column) + 0.5) * grid.x_step,
                    grid.y_origin + (static_cast<double>(deepest.cell.row) + 0.5) * grid.y_step);
}

}  // namespace

Surface Drainage::apply(Surface surface, const std::optional<Model>& distances, int threads) const {
  if (!beds.channels.empty()) {
    surface = SurfaceFactory::amended(
        surface, channel::make_beds(beds, distances.value().open(threads), metres_per_degree));
  }
  if (profiles.levels.empty()) return surface;
  return SurfaceFactory::amended(surface, stream::make_cuts(profiles, metres_per_degree));
}

std::optional<Model> fit_sections(const Guides& guides, const Cloud& cloud, Options options) {
  if (guides.channels.lines.empty()) return {};
  options.adaptive.noise = options.adaptive.noise.value_or(0);
  return Model::heights(cloud, options);
}

Drainage settle_drainage(const Guides& guides, const DrainageModels& models, const Options& options,
                         const stream::StreamOptions& cells, std::vector<std::string>& notes) {
  Drainage drainage{{}, {}, options.geographic ? kMetresPerDegree : 0};
  if (guides.channels.lines.empty() && guides.streams.lines.empty()) return drainage;
  if (options.cell_size == 0)
    throw std::invalid_argument("streams and channels need the size of the cells; give tr");
  const Surface surface = models.heights.open(options.threads);
  if (!guides.channels.lines.empty()) {
    drainage.beds = naming_rings(guides.channels, [&] {
      return channel::find_beds(
          {models.sections.value().open(options.threads), surface.field(Quantity::kError),
           models.distances.value().open(options.threads)},
          guides.channels.lines, options);
    });
    notes.push_back(describe(drainage.beds, guides.channels));
  }
  if (!guides.streams.lines.empty()) {
    drainage.profiles = naming_rings(guides.streams, [&] {
      // A stream crosses a lake at its level, whatever the points would put beneath it.
      const Surface land = drainage.apply(surface, models.distances, options.threads);
      return stream::settle(SurfaceFactory::flattened(land, models.water.open()),
                            guides.streams.lines, cells);
    });
    notes.push_back(describe(drainage.profiles));
  }
  return drainage;
}

}  // namespace nlpum::plugin
