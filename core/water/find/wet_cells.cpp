// SPDX-License-Identifier: MIT
#include "water/find/wet_cells.hpp"

#include <functional>

#include "water/find/constants.hpp"

namespace nlpum::water {
namespace {

using Flags = std::vector<std::uint8_t>;

/// Combines value(cell) over the window round each cell. The raster's edge repeats beyond it.
template <class Value, class Combine>
std::vector<float> over_windows(const Cells& cells, const Value& value, const Combine& combine) {
  const int columns = cells.columns;
  const auto fold = [&](float* to, const auto& line) {
    std::copy_n(line(0), columns, to);
    for (int i = 1; i <= 2 * kWindowReach; ++i)
      std::transform(to, to + columns, line(i), to, combine);
  };
  std::vector<float> across(cells.size());
  std::vector<float> padded(columns + 2 * kWindowReach);
  for (int row = 0; row < cells.rows; ++row) {
    for (int i = 0; i < std::ssize(padded); ++i)
      padded[i] = value(cells.cells[row * columns + std::clamp(i - kWindowReach, 0, columns - 1)]);
    fold(&across[row * columns], [&](int i) { return &padded[i]; });
  }
  std::vector<float> whole(cells.size());
  for (int row = 0; row < cells.rows; ++row) {
    fold(&whole[row * columns], [&](int i) {
      return &across[std::clamp(row + i - kWindowReach, 0, cells.rows - 1) * columns];
    });
  }
  return whole;
}

/// What the returns in the window round each cell are like.
struct Windows {
  explicit Windows(const Cells& cells) {
    const auto count = [](const Cell& cell) { return static_cast<float>(cell.count()); };
    const auto highest = [](float a, float b) { return std::max(a, b); };
    fills = over_windows(cells, count, std::plus());
    levels = over_windows(
        cells, [&](const Cell& cell) { return cell.count() > 0 ? count(cell) * cell.middle() : 0; },
        std::plus());
    // The middle of a cell is less noisy than its extremes, but must not hide a tree or a wall.
    const std::vector<float> highs = over_windows(
        cells,
        [](const Cell& cell) {
          return cell.count() > 0 ? std::max(cell.middle(), cell.high - kBankHeight) : -HUGE_VALF;
        },
        highest);
    const std::vector<float> depths = over_windows(
        cells, [](const Cell& cell) { return cell.count() > 0 ? -cell.middle() : -HUGE_VALF; },
        highest);
    const auto pulses =
        static_cast<float>(adaptive::square((2 * kWindowReach + 1) * cells.side / cells.spacing));
    is_calm.resize(cells.size());
    for (int i = 0; i < cells.size(); ++i) {
      levels[i] /= fills[i];
      fills[i] /= pulses;
      is_calm[i] = highs[i] + depths[i] <= kCalmRange * looseness(i) ? 1 : 0;
    }
  }

  /// How much more the returns may scatter than where every pulse came back.
  [[nodiscard]] float looseness(int i) const {
    return 1 / std::clamp(fills[i], kThinShare * 0.75F, 1.0F);
  }
  [[nodiscard]] bool is_thin(int i) const { return is_calm[i] != 0 && fills[i] <= kThinShare; }

  std::vector<float> fills;
  std::vector<float> levels;  ///< The mean height of the ground.
  Flags is_calm;              ///< Whether all the returns could be from one sheet of water.
};

/// The middles of thin windows, the empty cells beside them, and those classed as water.
Flags find_gaps(const Cells& cells, const Windows& windows) {
  Flags is_wet(cells.size());
  std::vector<int> members;
  for (int i = 0; i < cells.size(); ++i) {
    const bool is_gap = windows.is_thin(i);
    if (is_gap) members.push_back(i);
    is_wet[i] = is_gap || cells.cells[i].is_classed_wet() ? 1 : 0;
  }
  cells.spread(members, kWindowReach + 1, [&](int /*from*/, int to) {
    return cells.cells[to].count() == 0 && std::exchange(is_wet[to], 1) == 0;
  });
  return is_wet;
}

bool is_level(const Cells& cells, const Windows& windows, int i) {
  constexpr int kLag = kWindowReach + 1;
  const float most = kCalmSlope * kLag * static_cast<float>(cells.side);
  const auto differs = [&](int other) {
    return windows.is_calm[other] != 0 &&
           std::abs(windows.levels[other] - windows.levels[i]) >
               most * std::max(windows.looseness(i), windows.looseness(other));
  };
  const int column = i % cells.columns;
  const int rows = kLag * cells.columns;
  return !(column >= kLag && differs(i - kLag)) &&
         !(column + kLag < cells.columns && differs(i + kLag)) &&
         !(i >= rows && differs(i - rows)) && !(i + rows < cells.size() && differs(i + rows));
}

/// Finds sheets of returns that are level, and that water would stay on.
class SheetFinder {
 public:
  SheetFinder(const Cells& cells, const Windows& windows)
      : cells_(cells), windows_(windows), levels_(cells.size(), NAN) {}

  void add_sheets(Flags& is_wet) {
    Flags is_seed(cells_.size());
    for (int i = 0; i < cells_.size(); ++i) {
      is_seed[i] =
          windows_.is_calm[i] != 0 && !windows_.is_thin(i) && is_level(cells_, windows_, i);
    }
    cells_.for_each_group(std::move(is_seed), [&](std::vector<int>& members) {
      // A sheet that touches no gap must be a body by itself.
      const auto is_in_gap = [&](int i) { return is_wet[i] != 0; };
      if (std::ssize(members) < kSmallestBody && std::ranges::none_of(members, is_in_gap)) return;
      grow(members);
      if (is_held_by_banks(members)) {
        for (const int i : members) is_wet[i] = 1;
      }
      for (const int i : members) levels_[i] = NAN;
    });
  }

 private:
  /// A window does not reach the very edge, nor into a narrow bay.
  void grow(std::vector<int>& members) {
    for (const int i : members) levels_[i] = windows_.levels[i];
    cells_.spread(members, 2 * kWindowReach + 1, [&](int from, int to) {
      const Cell& cell = cells_.cells[to];
      const bool fits = cell.count() == 0 || std::abs(cell.middle() - levels_[from]) <
                                                 kCalmRange / 2 * windows_.looseness(to);
      if (!fits || !std::isnan(levels_[to])) return false;
      levels_[to] = levels_[from];
      return true;
    });
  }

  [[nodiscard]] bool is_held_by_banks(std::span<const int> members) const {
    constexpr double kLeastBanks = 0.7;
    int judged = 0;
    int banks = 0;
    int spills = 0;
    for (const int i : members) {
      bool is_on_edge = false;
      cells_.for_each_beside(i, [&](int other) { is_on_edge |= std::isnan(levels_[other]); });
      if (!is_on_edge) continue;
      adaptive::Range beyond;
      cells_.for_each_within(i, kWindowReach + 1, [&](int other, int /*across*/, int /*up*/) {
        const Cell& cell = cells_.cells[other];
        if (cell.has_ground() && std::isnan(levels_[other])) beyond.add(cell.ground());
        if (std::isfinite(cell.water)) beyond.add(cell.water);
      });
      if (beyond.length() < 0) continue;
      ++judged;
      banks += beyond.high > levels_[i] + kBankHeight ? 1 : 0;
      spills += beyond.low < levels_[i] - kBankHeight ? 1 : 0;
    }
    return banks >= kLeastBanks * judged && spills <= kSpillShare * judged;
  }

  const Cells& cells_;
  const Windows& windows_;
  std::vector<float> levels_;  ///< Of the sheet in hand, and NaN elsewhere.
};

/// A window that lies across a shore is thin or calm too, which wets the foot of the bank. This
/// gives back the cells of ground that lead to the land, and for which is_land(cell) holds.
template <class Test>
void peel_off_banks(const Cells& cells, const Test& is_land, Flags& is_wet) {
  std::vector<int> members;
  for (int i = 0; i < cells.size(); ++i) {
    if (is_wet[i] == 0 || !cells.cells[i].has_ground()) continue;
    cells.for_each_beside(i, [&](int other) {
      if (is_wet[other] == 0 && cells.cells[other].has_ground()) members.push_back(other);
    });
  }
  cells.spread(members, 2 * kWindowReach + 1, [&](int /*from*/, int to) {
    if (is_wet[to] == 0 || !cells.cells[to].has_ground() || !is_land(to)) return false;
    is_wet[to] = 0;
    return true;
  });
}

bool rises_from_water(const Cells& cells, int i) {
  bool rises = false;
  cells.for_each_within(i, kWindowReach, [&](int other, int /*across*/, int /*up*/) {
    const Cell& cell = cells.cells[other];
    rises |= cell.has_ground() && cell.ground() < cells.cells[i].ground() - kCalmRange / 2;
  });
  return rises;
}

/// Turns each group of wet cells, or of dry ones, that has fewer than `least` into the other kind.
void remove_specks(const Cells& cells, bool of_wet, int least, Flags& is_wet) {
  Flags is_seen(cells.size());
  std::vector<int> members;
  const auto search = [&](int seed) {
    if ((is_wet[seed] != 0) != of_wet || std::exchange(is_seen[seed], 1) != 0) return;
    members.assign(1, seed);
    bool is_large = false;
    // It stops early, so the cost is that of the rims. What an earlier search left is large.
    cells.spread(members, least, [&](int /*from*/, int to) {
      if (is_large || (is_wet[to] != 0) != of_wet) return false;
      is_large = std::ssize(members) >= least || is_seen[to] == 2;
      return !is_large && std::exchange(is_seen[to], 1) == 0;
    });
    is_large |= std::ssize(members) >= least;
    for (const int i : members) {
      is_seen[i] = 2;
      if (!is_large) is_wet[i] = of_wet ? 0 : 1;
    }
  };
  for (int i = 0; i < cells.size(); ++i) {
    if (is_wet[i] == 0) continue;
    of_wet ? search(i) : cells.for_each_beside(i, search);
  }
}

/// Near the rim, a return with no class may as well be from the bank.
bool has_offshore_return(const Cells& cells, const Windows& windows, const Flags& is_wet, int i) {
  if (cells.cells[i].count() == 0 || windows.is_calm[i] == 0) return false;
  bool is_offshore = true;
  cells.for_each_within(i, kWindowReach, [&](int other, int /*across*/, int /*up*/) {
    is_offshore &= is_wet[other] != 0;
  });
  return is_offshore;
}

/// Marks the cells near the wet ones that show no land: they have no ground, or only what lies as
/// low as the nearest returns from the water.
void mark_hidden(const Cells& cells, const Windows& windows, WetCells& wet) {
  const int steps = static_cast<int>(kWidestBridge / 2 / cells.side) + 1;
  std::vector<float> levels(cells.size(), -HUGE_VALF);
  std::vector<int> members = wet.offshore;
  for (const int i : members) levels[i] = windows.levels[i];
  cells.spread(members, steps, [&](int from, int to) {
    if (std::isfinite(levels[to])) return false;
    levels[to] = levels[from];
    return true;
  });
  members.clear();
  for (int i = 0; i < cells.size(); ++i) {
    if (wet.covers[i] == Cover::kWet) members.push_back(i);
  }
  cells.spread(members, steps, [&](int /*from*/, int to) {
    if (wet.covers[to] != Cover::kLand) return false;
    bool is_hidden = true;
    cells.for_each_within(to, 1, [&](int other, int /*across*/, int /*up*/) {
      const Cell& cell = cells.cells[other];
      is_hidden &= wet.covers[other] == Cover::kWet || !cell.has_ground() ||
                   cell.ground_low < levels[to] + kBankHeight;
    });
    if (is_hidden) wet.covers[to] = Cover::kHidden;
    return is_hidden;
  });
}

}  // namespace

WetCells find_wet_cells(const Cells& cells) {
  Windows windows(cells);
  Flags is_wet = find_gaps(cells, windows);
  peel_off_banks(
      cells, [](int /*i*/) { return true; }, is_wet);
  SheetFinder(cells, windows).add_sheets(is_wet);
  peel_off_banks(
      cells, [&](int i) { return rises_from_water(cells, i); }, is_wet);
  remove_specks(cells, false, kSmallestIsland, is_wet);
  remove_specks(cells, true, kSmallestBody / 2, is_wet);

  WetCells wet{std::vector(cells.size(), Cover::kLand), {}, {}};
  if (std::ranges::count(is_wet, 1) == 0) return wet;
  for (int i = 0; i < cells.size(); ++i) {
    if (is_wet[i] == 0) continue;
    wet.covers[i] = Cover::kWet;
    if (has_offshore_return(cells, windows, is_wet, i)) wet.offshore.push_back(i);
  }
  mark_hidden(cells, windows, wet);
  wet.fills = std::move(windows.fills);
  return wet;
}

}  // namespace nlpum::water
