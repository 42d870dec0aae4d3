// SPDX-License-Identifier: MIT
#include "filter/crew_reading.hpp"

#include <filesystem>
#include <utility>

namespace nlpum::plugin {
namespace {

/// The same file from any working folder. A connection string or a geometry is left as it is.
std::string anchored(const std::string& path) {
  for (const std::string archive : {"/vsizip/", "/vsigzip/", "/vsitar/"}) {
    if (!path.starts_with(archive)) continue;
    const std::string inner = path.substr(archive.size());
    const bool is_relative = inner.find_first_of("/{") != 0 && !inner.starts_with("vsi");
    return is_relative ? archive + std::filesystem::absolute(inner).string() : path;
  }
  std::error_code error;
  return std::filesystem::exists(path, error) ? std::filesystem::absolute(path).string() : path;
}

/// The part of a ReadJob that can travel.
struct Errand {
  std::string path;
  ReadOptions options;
  std::string destination;
  std::vector<std::string> side_files;
  std::size_t batch_points = 0;

  [[nodiscard]] ReadJob job(int threads) const {
    return {path, options, threads, {}, nullptr, destination, side_files, batch_points};
  }
};

struct PlanSource {
  Errand errand;

  SourcePlan operator()(int threads) const {
    std::vector<std::string> told_when_read;
    const WarningCatcher catcher(told_when_read);
    return plan_source(errand.job(threads));
  }
};

struct PortionRead {
  std::vector<Tally> tallies;
  std::vector<std::vector<Part>> parts;
  std::size_t fatal_line = 0;  ///< From the portion's start, since it cannot know its place.
  std::string reason;
};

struct ReadPortion {
  Errand errand;
  Portion portion;
  std::string label_wkt;
  std::string common_wkt;
  std::string prefix;

  PortionRead operator()(int threads) const {
    std::vector<std::string> told_already;
    std::optional<WarningCatcher> catcher(std::in_place, told_already);
    Intake intake(errand.options, label_wkt, threads);
    intake.meet_crs(common_wkt);
    if (portion.first == 0) catcher.reset();

    std::vector<PartWriter> writers;
    for (std::size_t band = 0; band < errand.options.band_count(); ++band) {
      writers.emplace_back(Shelf{prefix + std::to_string(band) + "_", errand.batch_points});
    }
    ReadJob job = errand.job(threads);
    job.portion = portion;
    PortionRead outcome;
    try {
      outcome.tallies =
          intake.read(job, [&](std::size_t band, const Batch& batch) { writers[band].add(batch); });
    } catch (const LineError& error) {
      return {{}, {}, error.line, error.reason};
    }
    for (PartWriter& writer : writers) outcome.parts.push_back(writer.finish());
    return outcome;
  }
};

}  // namespace

void read_with_crew(Store& store, const ReadJob& pattern, const std::vector<std::string>& paths,
                    Intake& intake, const std::function<void(std::size_t, std::vector<Part>)>& keep,
                    const std::function<void(std::size_t, std::vector<Tally>)>& close) {
  const auto errand = [&](std::size_t source) {
    Errand made{anchored(paths[source]), pattern.options, anchored(pattern.destination),
                pattern.side_files, store.budget().batch_points};
    made.options.clip.source = anchored(made.options.clip.source);
    for (std::string& path : made.side_files) path = anchored(path);
    return made;
  };

  struct Share {
    std::size_t source;
    Portion portion;
  };
  std::vector<Share> shares;
  std::vector<std::string> common_wkts;
  store.run(
      paths.size(), [&](std::size_t i) { return PlanSource{errand(i)}; },
      [&](std::size_t i, const SourcePlan& plan) {
        intake.meet_crs(plan.crs_wkt);
        common_wkts.push_back(intake.common_wkt());
        for (const Portion& portion : plan.portions) shares.push_back({i, portion});
      });

  std::vector<Tally> tallies;
  store.run(
      shares.size(),
      [&](std::size_t i) {
        const auto& [source, portion] = shares[i];
        return ReadPortion{errand(source), portion, intake.label_wkt(), common_wkts[source],
                           store.new_path()};
      },
      [&](std::size_t i, PortionRead read) {
        const std::size_t source = shares[i].source;
        if (read.fatal_line > 0) {
          const std::size_t above = tallies.empty() ? 0 : tallies[0].account.lines;
          throw LineError(paths[source], above + read.fatal_line, read.reason);
        }
        for (std::size_t band = 0; band < read.parts.size(); ++band) {
          keep(band, std::move(read.parts[band]));
          if (!tallies.empty()) tallies[band].add(read.tallies[band]);
        }
        if (tallies.empty()) tallies = std::move(read.tallies);
        if (i + 1 == shares.size() || shares[i + 1].source != source) {
          close(source, std::exchange(tallies, {}));
        }
        report(pattern.progress, static_cast<double>(i + 1) / static_cast<double>(shares.size()));
      });
}

}  // namespace nlpum::plugin
