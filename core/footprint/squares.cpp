// SPDX-License-Identifier: MIT
#include "footprint/squares.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>
#include <utility>

namespace nlpum::footprint {
namespace {

using SquareKey = std::uint64_t;

constexpr SquareKey kNextRow = SquareKey{1} << 32;
constexpr SquareKey kNoSquare = ~SquareKey{0};
/// Squares along the box at level 0. It is not round, so that a raster's points lie off their
/// edges.
constexpr double kFinestSquares = 4'190'209.37;

SquareKey coarsened(SquareKey key, int levels) {
  return (key / kNextRow >> levels) * kNextRow + (key % kNextRow >> levels);
}

/// Finds a point's square, the same way at every level.
class SquareFinder {
 public:
  explicit SquareFinder(const Squares& lattice)
      : origin_{lattice.box.x.low, lattice.box.y.low}, level_(lattice.level) {
    const double finest = std::ldexp(lattice.side(), -level_);
    if (std::isnormal(finest)) scale_ = {lattice.aspect / finest, 1 / finest};
  }

  [[nodiscard]] Point place(const Point& point) const {
    return {(point.x - origin_.x) * scale_.x, (point.y - origin_.y) * scale_.y};
  }
  [[nodiscard]] SquareKey key(const Point& point) const {
    const Point at = place(point);
    // In this order, a span too wide for a double gives square 0.
    const auto index = [&](double along) {
      return static_cast<SquareKey>(static_cast<int>(std::max(0.0, along)) >> level_);
    };
    return index(at.y) * kNextRow + index(at.x);
  }

 private:
  Point origin_;
  Point scale_;
  int level_;
};

/// A hash table that numbers its keys as they come. It has room for `most` and one more.
class SquareTable {
 public:
  explicit SquareTable(std::size_t most)
      : bits_(static_cast<int>(std::bit_width(2 * most + 1))),
        slots_(std::size_t{1} << bits_, -1) {}
  explicit SquareTable(std::span<const SquareKey> keys) : SquareTable(keys.size()) {
    for (const SquareKey key : keys) add(key);
  }

  [[nodiscard]] const std::vector<SquareKey>& keys() const { return keys_; }
  /// Negative if it is not there.
  [[nodiscard]] int number_of(SquareKey key) const { return slots_[slot_of(key)]; }

  void add(SquareKey key) {
    int& number = slots_[slot_of(key)];
    if (number >= 0) return;
    number = static_cast<int>(keys_.size());
    keys_.push_back(key);
  }

  void coarsen() {
    std::ranges::fill(slots_, -1);
    for (const SquareKey key : std::exchange(keys_, {})) add(coarsened(key, 1));
  }

 private:
  [[nodiscard]] std::size_t slot_of(SquareKey key) const {
    constexpr SquareKey kGolden = 0x9E3779B97F4A7C15U;
    const SquareKey mixed = key * kGolden;
    std::size_t slot = (mixed ^ mixed >> 32) * kGolden >> (64 - bits_);
    while (slots_[slot] >= 0 && keys_[slots_[slot]] != key) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  int bits_;
  std::vector<int> slots_;
  std::vector<SquareKey> keys_;
};

/// How many of a square and the eight around it are in the table.
int count_around(const SquareTable& table, SquareKey key) {
  int count = 0;
  for (const SquareKey row : {key - kNextRow, key, key + kNextRow}) {
    for (const SquareKey near : {row - 1, row, row + 1}) count += table.number_of(near) >= 0;
  }
  return count;
}

/// The place in each square that is this share of its side from its lower left corner.
std::vector<Point> places_in(const Squares& lattice, std::span<const SquareKey> keys,
                             double share) {
  const double step = lattice.side();
  const auto along = [&](SquareKey index) { return (static_cast<double>(index) + share) * step; };
  std::vector<Point> points;
  points.reserve(keys.size());
  for (const SquareKey key : keys) {
    points.push_back({lattice.box.x.low + along(key % kNextRow) / lattice.aspect,
                      lattice.box.y.low + along(key / kNextRow)});
  }
  return points;
}

bool is_before(const Point& a, const Point& b) { return std::tie(a.x, a.y) < std::tie(b.x, b.y); }

struct Farthest {
  double reach = -HUGE_VAL;
  const Point* point = nullptr;
};

}  // namespace

double Squares::side() const {
  return std::ldexp(std::max(box.x.length() * aspect, box.y.length()) / kFinestSquares, level);
}

std::vector<Point> Squares::centres() const { return places_in(*this, keys, 0.5); }

std::vector<Point> Squares::corners() const {
  SquareTable table(4 * keys.size());
  for (const SquareKey key : keys) {
    for (const SquareKey corner : {key, key + 1, key + kNextRow, key + kNextRow + 1})
      table.add(corner);
  }
  return places_in(*this, table.keys(), 0);
}

Squares occupied_squares(const Squares& lattice, std::span<const Point> points, std::size_t most,
                         const Squares& within) {
  Squares found{lattice.box, lattice.aspect, lattice.level};
  SquareTable table(std::min(most, points.size()));
  SquareFinder finder(found);
  const SquareTable allowed(within.keys);
  const SquareFinder allowed_finder(within);
  SquareKey last = kNoSquare;
  for (const Point& point : points) {
    if (!within.keys.empty() && allowed.number_of(allowed_finder.key(point)) < 0) continue;
    const SquareKey key = finder.key(point);
    if (key == std::exchange(last, key)) continue;
    table.add(key);
    while (table.keys().size() > most) {
      table.coarsen();
      ++found.level;
      finder = SquareFinder(found);
      last = kNoSquare;
    }
  }
  found.keys = table.keys();
  return found;
}

Squares united(const Squares& first, const Squares& second, std::size_t most) {
  Squares both{first.box, first.aspect, std::max(first.level, second.level)};
  SquareTable table(first.keys.size() + second.keys.size());
  for (const Squares* part : {&first, &second}) {
    for (const SquareKey key : part->keys) table.add(coarsened(key, both.level - part->level));
  }
  for (; table.keys().size() > most; ++both.level) table.coarsen();
  both.keys = table.keys();
  return both;
}

Border border_of(const Squares& occupied) {
  const Squares none{occupied.box, occupied.aspect, occupied.level};
  Border border{none, none};
  const SquareTable all(occupied.keys);
  for (const SquareKey key : occupied.keys)
    (count_around(all, key) < 9 ? border.rim : border.lining).keys.push_back(key);
  const SquareTable rim(border.rim.keys);
  std::erase_if(border.lining.keys, [&](SquareKey key) { return count_around(rim, key) == 0; });
  std::ranges::sort(border.rim.keys);
  std::ranges::sort(border.lining.keys);
  return border;
}

std::vector<Point> extremes_in(const Squares& squares, std::span<const Point> points) {
  constexpr std::size_t kDirections = 8;
  const SquareTable table(squares.keys);
  const SquareFinder finder(squares);
  std::vector<std::array<Farthest, kDirections>> farthest(squares.keys.size());
  for (const Point& point : points) {
    const int number = table.number_of(finder.key(point));
    if (number < 0) continue;
    const auto [x, y, z] = finder.place(point);
    const std::array<double, kDirections> reaches{x, x + y, y, y - x, -x, -x - y, -y, x - y};
    for (std::size_t i = 0; i < kDirections; ++i) {
      Farthest& best = farthest[number][i];
      if (reaches[i] < best.reach) continue;
      if (best.point == nullptr || reaches[i] > best.reach || is_before(point, *best.point))
        best = {reaches[i], &point};
    }
  }
  std::vector<Point> extremes;
  for (const auto& square : farthest) {
    const auto first = std::ssize(extremes);
    for (const Farthest& best : square) {
      const auto is_same = [&](const Point& other) {
        return other.x == best.point->x && other.y == best.point->y;
      };
      if (best.point != nullptr && std::none_of(extremes.begin() + first, extremes.end(), is_same))
        extremes.push_back({best.point->x, best.point->y});
    }
  }
  return extremes;
}

}  // namespace nlpum::footprint
