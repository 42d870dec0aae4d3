// SPDX-License-Identifier: MIT
#include "filter/gather.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "filter/crew_reading.hpp"
#include "read/open.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

std::string filter_advice(const ReadOptions& options, bool clips) {
  std::vector<std::string> flags;
  if (!options.where.empty() || !options.sql.empty()) flags = {"-sql", "-where"};
  if (clips) flags.insert(flags.end(), {"-spat", "-clipsrc"});
  if (!options.classes.empty()) flags.emplace_back("-class");
  if (options.returns != Returns::kAll) flags.emplace_back("-returns");
  if (options.nodata) flags.emplace_back("-srcnodata");
  return flags.empty() ? "" : "; check " + join(flags);
}

}  // namespace

Gatherer::Gatherer(ReadJob job, std::string label_wkt, std::shared_ptr<Store> store)
    : job_(std::move(job)),
      intake_(job_.options, std::move(label_wkt), job_.threads),
      store_(std::move(store)),
      bands_(job_.options.band_count()) {
  const std::size_t most_held = store_ ? store_->budget().held_points / bands_.size() : 0;
  if (store_) job_.most_points = std::max(most_held, store_->budget().batch_points / bands_.size());
  piles_.assign(bands_.size(), Pile(store_, most_held, job_.threads));
}

void Gatherer::read(const std::vector<std::string>& paths) {
  if (!store_ || !store_->has_crew() || std::ranges::any_of(paths, is_pipe)) {
    return read_alone(paths);
  }
  read_with_crew(
      *store_, job_, paths, intake_,
      [&](std::size_t band, std::vector<Part> parts) { piles_[band].add(std::move(parts)); },
      [&](std::size_t i, std::vector<Tally> tallies) {
        close_source(paths[i], std::move(tallies));
      });
}

void Gatherer::read_alone(const std::vector<std::string>& paths) {
  ReadJob job = job_;
  for (std::size_t i = 0; i < paths.size(); ++i) {
    job.path = paths[i];
    job.progress = part_of(job_.progress, i, paths.size());
    close_source(job.path, intake_.read(job, [&](std::size_t band, Batch batch) {
      piles_[band].add(std::move(batch));
    }));
    job.dataset = nullptr;
  }
}

void Gatherer::add(const std::string& name, PointCloud cloud) {
  Tally tally;
  piles_[0].add(intake_.take(name, cloud, tally));
  close_source(name, {tally});
}

void Gatherer::close_source(const std::string& path, std::vector<Tally> tallies) {
  paths_.push_back(path);
  for (std::size_t i = 0; i < tallies.size(); ++i) {
    auto& [account, watch, moved, read, sentinels, kept] = tallies[i];
    const std::string name = intake_.name_of(path, account);
    account.tell(name, read > 0);
    watch.warn_if_seen(name);
    Gathered& band = bands_[i];
    const auto note = [&](const std::string& text) {
      band.notes.push_back((name + ": ").append(text));
    };
    std::ranges::for_each(account.notes, note);
    if (sentinels > 0) note("points skipped by -srcnodata: " + std::to_string(sentinels));
    moved.tell(name, band.notes);
    if (kept == 0) note("no points to grid");
    if (intake_.crs_of(account.crs_wkt).empty()) without_crs_.push_back(name);

    band.skipped += account.without_value + account.without_geometry + account.bad_records +
                    sentinels + moved.failed;
    const bool is_first = paths_.size() == 1;
    if (is_first) band.name = account.name;
    band.grid = is_first && moved.route.empty() && !intake_.clips() ? account.grid : std::nullopt;
  }
}

std::vector<Gathered> Gatherer::finish() {
  if (paths_.size() > 1 && !intake_.common_wkt().empty()) {
    for (const std::string& name : without_crs_) {
      warn(name + " names no CRS, and is taken to be in that of the other sources");
    }
  }
  for (std::size_t i = 0; i < bands_.size(); ++i) {
    Gathered& band = bands_[i];
    band.cloud = piles_[i].finish();
    band.crs_wkt = intake_.raster_wkt();
    if (band.cloud.size() > 0) continue;
    const std::string name = paths_.size() > 1 ? "the set of sources" : paths_[0];
    throw std::runtime_error(name + (bands_.size() > 1 ? ", layer " + band.name : "") +
                             " holds no points to grid" +
                             filter_advice(job_.options, intake_.clips()));
  }
  return std::move(bands_);
}

}  // namespace nlpum::plugin
