// SPDX-License-Identifier: MIT
#include "front_ends/hook/handlers.hpp"

#include <cpl_string.h>

#include <map>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <utility>

#include "front_ends/driver/boundary.hpp"
#include "front_ends/driver/plain_csv.hpp"
#include "job/job.hpp"
#include "options/parse.hpp"

namespace nlpum::hook {
namespace {

using driver::guarded;

// gdal_grid opens SOURCE itself, and gives up on plain text. It is handed this, which always opens.
constexpr const char* kEmptySource = R"({"type": "FeatureCollection", "features": []})";

struct Job {
  plugin::Request request;  ///< Has a source only if it came from a command line.
  GDALProgressFunc progress = nullptr;
  void* progress_data = nullptr;
};

/// A caller gets a real GDALGridOptions, whose layout is private. Its address is the key to our
/// job.
struct Jobs {
  std::mutex mutex;
  std::map<const GDALGridOptions*, Job> by_options;
};

Jobs& jobs() {
  static Jobs& all = *new Jobs;  // Never destroyed: a host may free its options while it exits.
  return all;
}

GDALGridOptions* create(char** words, GDALGridOptionsForBinary* for_program,
                        decltype(&GDALGridOptionsNew) gdal_create) {
  std::unique_ptr<GDALGridOptions, decltype(&GDALGridOptionsFree)> options(nullptr,
                                                                           GDALGridOptionsFree);
  const bool parsed = guarded("nlpum", [&] {
    const std::vector<std::string> list(words, words + CSLCount(words));
    Job job{for_program != nullptr ? plugin::parse_command_line(list) : plugin::parse_flags(list)};
    if (job.request.show_help || job.request.show_version) {
      throw std::invalid_argument("run nlpum_grid for nlpum's --help and --version");
    }
    if (job.request.validate) {
      throw std::invalid_argument("only nlpum_grid prints -validate; run it, or give -report FILE");
    }
    if (job.request.max_memory) {
      throw std::invalid_argument("only nlpum_grid can keep to -max_memory; run it instead");
    }
    CPLStringList for_gdal;
    if (for_program != nullptr) {
      if (job.request.quiet) for_gdal.AddString("-q");
      for_gdal.AddString(kEmptySource).AddString(job.request.destination.c_str());
    }
    options.reset(gdal_create(for_gdal.List(), for_program));
    const std::lock_guard lock(jobs().mutex);
    if (options) jobs().by_options.insert_or_assign(options.get(), std::move(job));
  });
  return parsed ? options.release() : nullptr;
}

void set_progress(const GDALGridOptions* options, GDALProgressFunc progress, void* data) {
  const std::lock_guard lock(jobs().mutex);
  const auto found = jobs().by_options.find(options);
  if (found == jobs().by_options.end()) return;
  found->second.progress = progress;
  found->second.progress_data = data;
}

std::optional<Job> find_job(const GDALGridOptions* options) {
  const std::lock_guard lock(jobs().mutex);
  const auto found = jobs().by_options.find(options);
  return found == jobs().by_options.end() ? std::nullopt : std::optional(found->second);
}

GDALDatasetH run(Job job, const char* destination, GDALDatasetH source) {
  if (job.request.source.empty()) {
    if (source == nullptr) throw std::invalid_argument("no source dataset was given");
    job.request.source = GDALGetDescription(source);
    job.request.destination = destination != nullptr ? destination : "";
    if (driver::is_plain_csv(source)) source = nullptr;
  } else {
    source = nullptr;
  }
  const auto progress = [&](double done) {
    return job.progress == nullptr || job.progress(done, "", job.progress_data) != FALSE;
  };
  return plugin::grid_to_dataset(job.request, source, progress).release();
}

bool grid(const char* destination, GDALDatasetH source, const GDALGridOptions* options,
          GDALDatasetH* raster) {
  bool ours = true;
  guarded("nlpum", [&] {
    std::optional<Job> job = find_job(options);
    ours = job.has_value();
    if (job) *raster = run(std::move(*job), destination, source);
  });
  return ours;
}

void forget(const GDALGridOptions* options) {
  const std::lock_guard lock(jobs().mutex);
  jobs().by_options.erase(options);
}

}  // namespace
}  // namespace nlpum::hook

const nlpum::hook::Handlers* nlpum_hook_handlers() {
  using namespace nlpum::hook;
  static constexpr Handlers kHandlers{create, set_progress, grid, forget};
  return &kHandlers;
}
