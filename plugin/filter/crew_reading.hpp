// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cloud/part.hpp"
#include "filter/intake.hpp"
#include "store/store.hpp"

namespace nlpum::plugin {

/// Has the store's crew read the sources, large ones in portions, as `intake` would. `keep` gets
/// each band's parts in order, and `close` each source's tallies. `intake` meets every CRS.
void read_with_crew(Store& store, const ReadJob& pattern, const std::vector<std::string>& paths,
                    Intake& intake, const std::function<void(std::size_t, std::vector<Part>)>& keep,
                    const std::function<void(std::size_t, std::vector<Tally>)>& close);

}  // namespace nlpum::plugin
