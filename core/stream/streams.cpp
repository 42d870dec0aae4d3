// SPDX-License-Identifier: MIT
#include "stream/streams.hpp"

#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "stream/flow.hpp"

namespace nlpum::stream {
namespace {

using adaptive::Box;
using line::Network;

Point in_cells(const Grid& grid, double x, double y) {
  return {(x - grid.x_origin) / grid.x_step, (y - grid.y_origin) / grid.y_step};
}

/// Covers the raster and the points, with the points' own extent to spare. The surface says nothing
/// farther out, and the lines may be those of a whole country.
Box bounds_of(const StreamOptions& options) {
  const Grid& grid = options.grid;
  const Box& box = options.surveyed;
  Box bounds{{0, 1.0 * grid.columns}, {0, 1.0 * grid.rows}};
  for (const Point& corner : {in_cells(grid, box.x.low - box.side(), box.y.low - box.side()),
                              in_cells(grid, box.x.high + box.side(), box.y.high + box.side())}) {
    bounds.add({{corner.x, corner.x}, {corner.y, corner.y}});
  }
  return bounds;
}

std::vector<double> heights_of(const Surface& surface, const std::vector<Cell>& cells,
                               const StreamOptions& options) {
  const Grid& grid = options.grid;
  std::vector<double> x;
  std::vector<double> y;
  for (const Cell& cell : cells) {
    x.push_back(grid.x_origin + (static_cast<double>(cell.column) + 0.5) * grid.x_step);
    y.push_back(grid.y_origin + (static_cast<double>(cell.row) + 0.5) * grid.y_step);
  }
  std::vector<double> heights = surface.evaluate(x, y);
  for (double& height : heights) height = options.z_is_depth ? -height : height;
  return heights;
}

/// The cells of a network's links.
class Courses {
 public:
  Courses(const Surface& surface, const Network& network, const StreamOptions& options)
      : network_(network), ends_(network.ends_at_nodes()) {
    for (const Network::Link& link : network.links) {
      for (const Cell& cell : paths_.emplace_back(crossed_cells(link.line, bounds_of(options))))
        cells_.push_back(cell);
    }
    std::ranges::sort(cells_);
    cells_.erase(std::unique(cells_.begin(), cells_.end()), cells_.end());
    heights_ = heights_of(surface, cells_, options);
    for (std::size_t link = 0; link < paths_.size(); ++link) {
      std::vector<double>& profile = profiles_.emplace_back();
      for (const Cell& cell : paths_[link]) {
        visits_.push_back({cell, link, profile.size()});
        profile.push_back(heights_[index_of(cell)]);
      }
    }
    std::ranges::stable_sort(visits_, {}, &Visit::cell);
  }

  /// The heights of the cells once each is as low as all those upstream.
  [[nodiscard]] std::vector<double> drained(const std::vector<bool>& sinks) const {
    const auto steps = steps_down(find_reversed(network_, profiles_, node_levels(), sinks));
    std::vector<std::size_t> order(cells_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return heights_[i]; });
    std::vector<double> levels(cells_.size(), HUGE_VAL);
    std::vector<std::size_t> reached;
    for (const std::size_t source : order) {
      for (reached = {source}; !reached.empty();) {
        const std::size_t cell = reached.back();
        reached.pop_back();
        if (levels[cell] <= heights_[source]) continue;
        levels[cell] = heights_[source];
        for (auto step = std::ranges::lower_bound(steps, Step{cell, 0});
             step != steps.end() && step->first == cell; ++step)
          reached.push_back(step->second);
      }
    }
    return levels;
  }

  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] const std::vector<double>& heights() const { return heights_; }

 private:
  using Step = std::pair<std::size_t, std::size_t>;
  struct Visit {
    Cell cell;
    std::size_t link;
    std::size_t place;
  };

  [[nodiscard]] std::size_t index_of(const Cell& cell) const {
    return std::ranges::lower_bound(cells_, cell) - cells_.begin();
  }

  /// Where a loose end lies on another link, or in the cell next to one.
  [[nodiscard]] std::optional<Visit> contact(std::size_t node) const {
    if (ends_[node].size() != 1) return {};
    const Cell end = cell_at(network_.nodes[node]);
    for (const int down : {0, -1, 1}) {
      for (const int across : {0, -1, 1}) {
        const Cell cell{end.row + down, end.column + across};
        for (auto visit = std::ranges::lower_bound(visits_, cell, {}, &Visit::cell);
             visit != visits_.end() && visit->cell == cell; ++visit) {
          if (visit->link != ends_[node][0].link) return *visit;
        }
      }
    }
    return {};
  }

  /// One of the arms of a junction flows into it, so the junction will be as low as that arm's
  /// lowest cell. This sees through an embankment that stands on it.
  [[nodiscard]] std::vector<double> node_levels() const {
    const auto lowest = [](std::span<const double> arm) {
      return arm.empty() ? HUGE_VAL : std::ranges::min(arm);
    };
    std::vector<double> levels(ends_.size(), HUGE_VAL);
    for (std::size_t node = 0; node < ends_.size(); ++node) {
      if (const std::optional<Visit> visit = contact(node)) {
        const std::span<const double> other = profiles_[visit->link];
        levels[node] =
            std::max(lowest(other.first(visit->place + 1)), lowest(other.subspan(visit->place)));
      } else if (ends_[node].size() > 1) {
        levels[node] = -HUGE_VAL;
        for (const Network::End& end : ends_[node])
          levels[node] = std::max(levels[node], lowest(profiles_[end.link]));
      }
    }
    return levels;
  }

  /// The pairs of cells that water runs between, sorted.
  [[nodiscard]] std::vector<Step> steps_down(const std::vector<bool>& reversed) const {
    std::vector<Step> steps;
    for (std::size_t link = 0; link < paths_.size(); ++link) {
      std::vector<Cell> path = paths_[link];
      if (reversed[link]) std::ranges::reverse(path);
      if (const auto mouth = contact(network_.links[link].ends[reversed[link] ? 0 : 1]))
        path.push_back(mouth->cell);
      for (std::size_t i = 1; i < path.size(); ++i)
        steps.emplace_back(index_of(path[i - 1]), index_of(path[i]));
    }
    std::ranges::sort(steps);
    return steps;
  }

  const Network& network_;
  std::vector<std::vector<Network::End>> ends_;
  std::vector<std::vector<Cell>> paths_;
  std::vector<std::vector<double>> profiles_;
  std::vector<Cell> cells_;  ///< Sorted, each once.
  std::vector<double> heights_;
  std::vector<Visit> visits_;  ///< Sorted by cell.
};

}  // namespace

Profiles settle(const Surface& surface, const std::vector<Line>& lines,
                const StreamOptions& options) {
  std::vector<Line> scaled = lines;
  for (Line& line : scaled) {
    for (Point& vertex : line) vertex = in_cells(options.grid, vertex.x, vertex.y);
  }
  const Network pieces = line::connect(scaled, 1);
  std::vector<Cell> node_cells(pieces.nodes.size());
  std::ranges::transform(pieces.nodes, node_cells.begin(), cell_at);
  const std::vector<bool> sinks = find_sinks(pieces, heights_of(surface, node_cells, options));
  const Network network = line::join(
      pieces, [&](std::size_t node, std::size_t ends) { return ends == 2 && !sinks[node]; });

  const Courses courses(surface, network, options);
  const std::vector<double> levels = courses.drained(sinks);
  Profiles profiles{options.grid, {}};
  for (std::size_t i = 0; i < levels.size(); ++i) {
    profiles.levels.push_back({courses.cells()[i], options.z_is_depth ? -levels[i] : levels[i],
                               courses.heights()[i] - levels[i]});
  }
  return profiles;
}

}  // namespace nlpum::stream
