// SPDX-License-Identifier: MIT
#include "filter/worker_reading.hpp"

#include <filesystem>
#include <utility>

namespace nlpum::plugin {
namespace {

/// The same file from any working folder. A connection string or a geometry is left as it is.
std::string absolute_path(const std::string& path) {
  for (const std::string archive : {"/vsizip/", "/vsigzip/", "/vsitar/"}) {
    if (!path.starts_with(archive)) continue;
    const std::string inner = path.substr(archive.size());
    const bool is_relative = inner.find_first_of("/{") != 0 && !inner.starts_with("vsi");
    return is_relative ? archive + std::filesystem::absolute(inner).string() : path;
  }
  std::error_code error;
  return std::filesystem::exists(path, error) ? std::filesystem::absolute(path).string() : path;
}

/// The part of a ReadJob that can be sent to a worker.
struct RemoteReadJob {
  std::string path;
  ReadOptions options;
  std::size_t batch_points = 0;

  [[nodiscard]] ReadJob job(int threads) const {
    return {path, options, threads, {}, nullptr, batch_points};
  }
};

struct PlanSource {
  RemoteReadJob remote_job;

  SourcePlan operator()(int threads) const {
    std::vector<std::string> told_when_read;
    const WarningCatcher catcher(told_when_read);
    return plan_source(remote_job.job(threads));
  }
};

struct SplitResult {
  std::vector<FilterStats> band_stats;
  std::vector<std::vector<Part>> parts;
  std::size_t fatal_line = 0;  ///< From the split's start, since it cannot know its place.
  std::string reason;
};

struct ReadSplit {
  RemoteReadJob remote_job;
  InputSplit split;
  std::string label_wkt;
  std::string common_wkt;
  HeightUnits common_units;
  std::string prefix;

  SplitResult operator()(int threads) const {
    std::vector<std::string> told_already;
    std::optional<WarningCatcher> catcher(std::in_place, told_already);
    PointFilter filter(remote_job.options, label_wkt, threads);
    filter.share(common_wkt, common_units);
    if (split.first == 0) catcher.reset();

    std::vector<PartWriter> writers;
    for (std::size_t stream = 0; stream < remote_job.options.band_count() * kUseCount; ++stream) {
      writers.emplace_back(
          PartLocation{prefix + std::to_string(stream) + "_", remote_job.batch_points});
    }
    ReadJob job = remote_job.job(threads);
    job.split = split;
    SplitResult outcome;
    try {
      outcome.band_stats = filter.read(
          job, [&](std::size_t stream, const PointBatch& batch) { writers[stream].add(batch); });
    } catch (const LineError& error) {
      return {{}, {}, error.line, error.reason};
    }
    for (PartWriter& writer : writers) outcome.parts.push_back(writer.finish());
    return outcome;
  }
};

}  // namespace

void read_on_workers(Workspace& workspace, const ReadJob& pattern,
                     const std::vector<std::string>& paths, PointFilter& filter,
                     const std::function<void(std::size_t, std::vector<Part>)>& keep,
                     const std::function<void(std::size_t, std::vector<FilterStats>)>& close) {
  const auto remote_job = [&](std::size_t source) {
    RemoteReadJob made{absolute_path(paths[source]), pattern.options,
                       workspace.budget().batch_points};
    made.options.clip.source = absolute_path(made.options.clip.source);
    return made;
  };

  struct SourceSplit {
    std::size_t source;
    InputSplit split;
  };
  std::vector<SourceSplit> splits;
  std::vector<std::string> common_wkts;
  std::vector<HeightUnits> common_units;
  workspace.run(
      paths.size(), [&](std::size_t i) { return PlanSource{remote_job(i)}; },
      [&](std::size_t i, const SourcePlan& plan) {
        filter.note_source(plan.crs_wkt, plan.units);
        common_units.push_back(filter.units());
        common_wkts.push_back(filter.common_wkt());
        for (const InputSplit& split : plan.splits) splits.push_back({i, split});
      });

  std::vector<FilterStats> band_stats;
  workspace.run(
      splits.size(),
      [&](std::size_t i) {
        const auto& [source, split] = splits[i];
        return ReadSplit{remote_job(source),   split,
                         filter.label_wkt(),   common_wkts[source],
                         common_units[source], workspace.new_path()};
      },
      [&](std::size_t i, SplitResult read) {
        const std::size_t source = splits[i].source;
        if (read.fatal_line > 0) {
          const std::size_t above = band_stats.empty() ? 0 : band_stats[0].read_stats.lines;
          throw LineError(paths[source], above + read.fatal_line, read.reason);
        }
        for (std::size_t stream = 0; stream < read.parts.size(); ++stream)
          keep(stream, std::move(read.parts[stream]));
        for (std::size_t band = 0; band < band_stats.size(); ++band)
          band_stats[band].add(read.band_stats[band]);
        if (band_stats.empty()) band_stats = std::move(read.band_stats);
        if (i + 1 == splits.size() || splits[i + 1].source != source) {
          close(source, std::exchange(band_stats, {}));
        }
        report(pattern.progress, static_cast<double>(i + 1) / static_cast<double>(splits.size()));
      });
}

}  // namespace nlpum::plugin
