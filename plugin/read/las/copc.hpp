// SPDX-License-Identifier: MIT
#pragma once

#include "read/las/laz_file.hpp"

namespace nlpum::plugin {

/// The chunks of a COPC file's octree, in the file's order, or nothing if the file is not COPC.
/// They must lie between the bytes `start` and `end`. Where `touches` rules a node out, neither it
/// nor the pages below it are read.
std::optional<std::vector<LazChunk>> copc_chunks(LasFile& file, std::uint64_t start,
                                                 std::uint64_t end, const BoxTest& touches);

}  // namespace nlpum::plugin
