// SPDX-License-Identifier: MIT
#include "ground/labels.hpp"

#include "ground/constants.hpp"

namespace nlpum::ground {

float Labels::leniency(int cell) const {
  const float overgrown = lowest.dense_factor();
  return (overgrown + (kBareLeniency - overgrown) / 255 * static_cast<float>(bareness[cell])) *
         lowest.sparse_factor();
}

bool Labels::is_beside_object(int column, int row) const {
  return std::ranges::any_of(kNeighbours, [&](Offset way) {
    const int next = lowest.index(column + way.across, row + way.up);
    return lowest.holds(column + way.across, row + way.up) && ground[next] == 0 &&
           lowest.samples[next].exists();
  });
}

Labels Labels::part(Offset first, Offset end) const {
  const auto cut = [&]<class Item>(const std::vector<Item>& whole) {
    std::vector<Item> items;
    items.reserve(static_cast<std::size_t>(end.across - first.across) * (end.up - first.up));
    for (int row = first.up; row < end.up; ++row) {
      items.insert(items.end(), whole.begin() + lowest.index(first.across, row),
                   whole.begin() + lowest.index(end.across, row));
    }
    return items;
  };
  Labels labels{{end.across - first.across, end.up - first.up, lowest.cell, cut(lowest.samples),
                 lowest.threads},
                cut(ground),
                cut(roofs),
                cut(bareness)};
  for (Sample& sample : labels.lowest.samples) {
    sample.x -= static_cast<float>(first.across) * lowest.cell;
    sample.y -= static_cast<float>(first.up) * lowest.cell;
  }
  return labels;
}

}  // namespace nlpum::ground
