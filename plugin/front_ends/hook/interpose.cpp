// SPDX-License-Identifier: MIT
// Stands in for GDAL's four gridding functions, because GDAL's list of algorithms is closed.
#include <dlfcn.h>
#include <link.h>
#include <strings.h>

#include <atomic>
#include <climits>
#include <cstring>

#include "front_ends/hook/handlers.hpp"

namespace nlpum::hook {
namespace {

std::atomic<const Handlers*> handlers = nullptr;

int note_gdal(dl_phdr_info* library, std::size_t /*size*/, void* path) {
  const char* file = std::strrchr(library->dlpi_name, '/');
  if (file == nullptr || std::strncmp(file, "/libgdal", 8) != 0) return 0;
  if (file[8] != '.' && file[8] != '-') return 0;
  *static_cast<const char**>(path) = library->dlpi_name;
  return 1;
}

/// A function of whichever GDAL the program has loaded.
void* find_in_gdal(const char* name) {
  if (void* function = dlsym(RTLD_NEXT, name)) return function;
  // Python loads GDAL privately, out of RTLD_NEXT's sight.
  const char* path = nullptr;
  dl_iterate_phdr(note_gdal, &path);
  void* library = path != nullptr ? dlopen(path, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
  if (library == nullptr) return nullptr;
  void* function = dlsym(library, name);
  dlclose(library);
  return function;
}

#define NLPUM_FROM_GDAL(name) reinterpret_cast<decltype(&(name))>(nlpum::hook::find_in_gdal(#name))

/// As in gdal_grid, the last -a counts.
bool asks_for_nlpum(char** words) {
  const char* algorithm = "";
  for (; words != nullptr && words[0] != nullptr && words[1] != nullptr; ++words) {
    if (strcasecmp(words[0], "-a") == 0) algorithm = words[1];
  }
  return strcasecmp(algorithm, "nlpum") == 0 || strncasecmp(algorithm, "nlpum:", 6) == 0;
}

/// Loads the driver that was installed with this library. $ORIGIN would not do, since it names the
/// wrong folder when a sanitizer stands in for dlopen().
void* load_driver() {
  Dl_info ignored;
  void* self = nullptr;
  char path[2 * PATH_MAX] = {};
  if (dladdr1(&handlers, &ignored, &self, RTLD_DL_LINKMAP) != 0) dlinfo(self, RTLD_DI_ORIGIN, path);
  std::strncat(path, "/../gdalplugins/gdal_NLPUM.so", PATH_MAX);
  return dlopen(path, RTLD_NOW);
}

/// Returns null after raising a GDAL error.
const Handlers* load_handlers() {
  // Under another release, the driver would bring a second GDAL into the process.
  if (!NLPUM_FROM_GDAL(GDALCheckVersion)(GDAL_VERSION_MAJOR, GDAL_VERSION_MINOR, "nlpum")) {
    return nullptr;
  }
  void* driver = load_driver();
  void* entry = driver != nullptr ? dlsym(driver, "nlpum_hook_handlers") : nullptr;
  if (entry == nullptr) {
    char reason[512] = {};  // Copied, since the next look-up frees the loader's own.
    std::strncpy(reason, dlerror(), sizeof reason - 1);
    NLPUM_FROM_GDAL(CPLError)(CE_Failure, CPLE_AppDefined, "%s; install nlpum again", reason);
    return nullptr;
  }
  return handlers = reinterpret_cast<decltype(&nlpum_hook_handlers)>(entry)();
}

}  // namespace
}  // namespace nlpum::hook

using nlpum::hook::Handlers;
using nlpum::hook::handlers;

// The declarations are GDAL's.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

GDALGridOptions* GDALGridOptionsNew(char** words, GDALGridOptionsForBinary* for_program) {
  const auto gdal_create = NLPUM_FROM_GDAL(GDALGridOptionsNew);
  if (gdal_create == nullptr) return nullptr;
  if (!nlpum::hook::asks_for_nlpum(words)) return gdal_create(words, for_program);
  const Handlers* ours = nlpum::hook::load_handlers();
  return ours != nullptr ? ours->create(words, for_program, gdal_create) : nullptr;
}

void GDALGridOptionsSetProgress(GDALGridOptions* options, GDALProgressFunc progress, void* data) {
  if (const Handlers* ours = handlers) ours->set_progress(options, progress, data);
  if (const auto next = NLPUM_FROM_GDAL(GDALGridOptionsSetProgress)) next(options, progress, data);
}

GDALDatasetH GDALGrid(const char* destination, GDALDatasetH source, const GDALGridOptions* options,
                      int* usage_error) {
  GDALDatasetH raster = nullptr;
  const Handlers* ours = handlers;
  if (ours != nullptr && ours->grid(destination, source, options, &raster)) return raster;
  const auto next = NLPUM_FROM_GDAL(GDALGrid);
  return next != nullptr ? next(destination, source, options, usage_error) : nullptr;
}

void GDALGridOptionsFree(GDALGridOptions* options) {
  if (const Handlers* ours = handlers) ours->forget(options);
  if (const auto next = NLPUM_FROM_GDAL(GDALGridOptionsFree)) next(options);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
