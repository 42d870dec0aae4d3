// SPDX-License-Identifier: MIT
#pragma once

#include <gdal_utils.h>

// The hook has two halves. interpose.cpp is preloaded into every program, so it links to no GDAL
// and costs next to nothing. handlers.cpp is part of the driver, and is loaded for "-a nlpum".
namespace nlpum::hook {

/// None of these throws. All but `create` ignore options that `create` did not make.
struct Handlers {
  GDALGridOptions* (*create)(char** words, GDALGridOptionsForBinary* for_program,
                             decltype(&GDALGridOptionsNew) gdal_create);
  void (*set_progress)(const GDALGridOptions* options, GDALProgressFunc progress, void* data);
  /// Returns whether the options are ours. If so, `raster` is the result, or null after an error.
  bool (*grid)(const char* destination, GDALDatasetH source, const GDALGridOptions* options,
               GDALDatasetH* raster);
  void (*forget)(const GDALGridOptions* options);
};

}  // namespace nlpum::hook

extern "C" [[gnu::visibility("default")]] const nlpum::hook::Handlers* nlpum_hook_handlers();
