// SPDX-License-Identifier: MIT
#pragma once

#include "read/source.hpp"

namespace nlpum::plugin {

enum class SourceKind { kText, kLidar, kVector, kRaster };

struct OpenSource {
  SourceKind kind;
  GDALDatasetH dataset = nullptr;  ///< Null for text and lidar, which have readers of their own.
  Dataset owner{};                 ///< Unless the dataset is the caller's.
};

/// Tells what kind of source the job names. Throws if there is none such.
OpenSource open_source(const ReadJob& job);

/// Whether it can be read only once, and only by this process.
bool is_pipe(const std::string& path);

}  // namespace nlpum::plugin
