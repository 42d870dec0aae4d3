// SPDX-License-Identifier: MIT
#include "line/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <tuple>

namespace nlpum::line {
namespace {

using End = Network::End;

/// Ends that are nearer than this part of the tolerance differ only by rounding.
constexpr double kRounding = 1e-3;

double distance(const Point& a, const Point& b) { return std::hypot(a.x - b.x, a.y - b.y); }

/// The gaps that may be closed, shortest first, with their two ends. Line i has ends 2i and 2i + 1.
std::vector<std::tuple<double, std::size_t, std::size_t>> gaps_between(
    const std::vector<Point>& ends, double tolerance) {
  std::vector<std::size_t> order(ends.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(ends[i].x, i); });
  const auto span = [&](std::size_t i) { return distance(ends[i], ends[i ^ 1]); };
  std::vector<std::tuple<double, std::size_t, std::size_t>> gaps;
  for (auto a = order.begin(); a != order.end(); ++a) {
    for (auto b = a + 1; b != order.end() && ends[*b].x - ends[*a].x <= tolerance; ++b) {
      // A line that is shorter than the tolerance must not be closed up.
      const double widest =
          std::clamp(std::min(span(*a), span(*b)) / 2, kRounding * tolerance, tolerance);
      const double gap = distance(ends[*a], ends[*b]);
      if (gap <= widest) gaps.emplace_back(gap, *a, *b);
    }
  }
  std::ranges::sort(gaps);
  return gaps;
}

/// The two ends whose links leave the node most nearly in opposite directions.
std::pair<End, End> straightest(const Network& network, const std::vector<End>& ends) {
  const auto heading = [&](const End& end) {
    const Line& line = network.links[end.link].line;
    const Point& from = end.side == 0 ? line.front() : line.back();
    const Point& to = line[(line.size() - end.side) / 2];
    return std::atan2(to.y - from.y, to.x - from.x);
  };
  std::pair best{ends[0], ends[1]};
  double least = 1;
  for (std::size_t a = 0; a < ends.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if (const double alike = std::cos(heading(ends[a]) - heading(ends[b])); alike < least) {
        least = alike;
        best = {ends[a], ends[b]};
      }
    }
  }
  return best;
}

}  // namespace

std::vector<std::vector<End>> Network::ends_at_nodes() const {
  std::vector<std::vector<End>> ends(nodes.size());
  for (std::size_t link = 0; link < links.size(); ++link) {
    for (const std::size_t side : {0, 1}) ends[links[link].ends[side]].push_back({link, side});
  }
  return ends;
}

Network connect(const std::vector<Line>& lines, double tolerance) {
  Network network;
  for (const Line& line : lines)
    network.nodes.insert(network.nodes.end(), {line.front(), line.back()});
  std::vector<std::size_t> node_of(network.nodes.size());
  std::iota(node_of.begin(), node_of.end(), 0);
  std::vector<bool> has_met(node_of.size());
  for (auto [gap, stays, moves] : gaps_between(network.nodes, tolerance)) {
    if (has_met[moves]) std::swap(stays, moves);
    if (has_met[moves]) continue;
    node_of[moves] = node_of[stays];
    has_met[stays] = has_met[moves] = true;
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Network::Link link{lines[i], {node_of[2 * i], node_of[2 * i + 1]}, i};
    link.line.insert(link.line.begin(), network.nodes[link.ends[0]]);
    link.line.push_back(network.nodes[link.ends[1]]);
    const auto is_same = [](const Point& a, const Point& b) { return a.x == b.x && a.y == b.y; };
    link.line.erase(std::unique(link.line.begin(), link.line.end(), is_same), link.line.end());
    if (link.ends[0] == link.ends[1]) throw RingError(i);
    network.links.push_back(std::move(link));
  }
  return network;
}

Network join(const Network& network,
             const std::function<bool(std::size_t node, std::size_t ends)>& runs_through) {
  std::vector<std::array<std::optional<End>, 2>> next(network.links.size());
  const std::vector<std::vector<End>> ends = network.ends_at_nodes();
  for (std::size_t node = 0; node < ends.size(); ++node) {
    if (ends[node].size() < 2 || !runs_through(node, ends[node].size())) continue;
    const auto [a, b] = straightest(network, ends[node]);
    next[a.link][a.side] = b;
    next[b.link][b.side] = a;
  }
  Network joined{network.nodes, {}};
  std::vector<bool> is_used(next.size());
  for (std::size_t first = 0; first < next.size(); ++first) {
    if (is_used[first] || (next[first][0] && next[first][1])) continue;
    const std::size_t side = next[first][0] ? 1 : 0;
    const std::size_t start = network.links[first].ends[side];
    Network::Link whole{{network.nodes[start]}, {start, start}, network.links[first].source};
    for (std::optional at = End{first, side}; at; at = next[at->link][1 - at->side]) {
      const Network::Link& part = network.links[at->link];
      if (at->side == 0) {
        whole.line.insert(whole.line.end(), part.line.begin() + 1, part.line.end());
      } else {
        whole.line.insert(whole.line.end(), part.line.rbegin() + 1, part.line.rend());
      }
      whole.ends[1] = part.ends[1 - at->side];
      is_used[at->link] = true;
    }
    if (whole.ends[0] == whole.ends[1]) throw RingError(whole.source);
    joined.links.push_back(std::move(whole));
  }
  for (std::size_t link = 0; link < next.size(); ++link) {
    if (!is_used[link]) throw RingError(network.links[link].source);
  }
  return joined;
}

}  // namespace nlpum::line
