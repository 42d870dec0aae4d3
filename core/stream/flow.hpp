// SPDX-License-Identifier: MIT
// Which way each stream flows.
#pragma once

#include <vector>

#include "line/network.hpp"

namespace nlpum::stream {

/// The nodes at which water may stay, because they lie well below every loose end of their streams.
std::vector<bool> find_sinks(const line::Network& network, const std::vector<double>& node_heights);

/// For each link, whether it flows towards its first vertex. Each flows the way that needs less
/// cutting, unless that leaves a junction with no way to a loose end or a sink.
///
/// `profiles` has the heights along each link. `levels` has, for each node, a height that the water
/// there will not be above.
std::vector<bool> find_reversed(const line::Network& network,
                                const std::vector<std::vector<double>>& profiles,
                                const std::vector<double>& levels, const std::vector<bool>& sinks);

}  // namespace nlpum::stream
