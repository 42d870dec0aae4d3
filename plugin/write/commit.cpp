// SPDX-License-Identifier: MIT
#include "write/commit.hpp"

#include <cpl_vsi.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <map>

#include "support/paths.hpp"
#include "write/sidecars.hpp"

namespace nlpum::plugin {
namespace {

bool is_among_files(const std::string& path, const std::vector<std::string>& files) {
  return std::ranges::any_of(files,
                             [&](const std::string& file) { return is_same_file(file, path); });
}

std::vector<Staging::Move> checked_moves(const Staging& output,
                                         const std::vector<std::string>& kept) {
  const std::vector<std::string> namesake = parts_of_namesake(output.destination());
  std::vector<Staging::Move> moves = output.moves();
  std::erase_if(moves, [&](const Staging::Move& move) {
    if (!output.renames() || !file_exists(move.to)) return false;
    require_regular_file("each part of " + output.destination(), move.to);
    if (!is_among_files(move.to, kept) && !is_among_files(move.to, namesake)) return false;
    if (are_equal_prj_files(move.from, move.to)) return true;
    throw std::invalid_argument("writing " + output.destination() + " would replace " + move.to +
                                ", which belongs to other data; give the output another name");
  });
  return moves;
}

/// Replaces and removes files, and undoes all of that unless it is finished.
class Transaction {
 public:
  Transaction() = default;
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction() {
    for (; !steps_.empty(); steps_.pop_back()) {
      const auto& step = steps_.back();
      if (!step.is_done) continue;
      step.backup.empty() ? VSIUnlink(step.path.c_str())
                          : VSIRename(step.backup.c_str(), step.path.c_str());
    }
  }

  /// Changes nothing at `path` yet. An empty `from` removes the file. The first plan for a path
  /// wins.
  void plan(std::string from, const std::string& path, bool may_take_file) {
    if (std::ranges::any_of(steps_,
                            [&](const Step& step) { return is_same_file(step.path, path); }))
      return;
    if (!from.empty() && !may_take_file) {
      const std::string copy = new_name(path);
      copy_file(from, copy);
      from = copy;
    }
    std::error_code ignored;
    const auto old = std::filesystem::status(path, ignored);
    if (!from.empty() && std::filesystem::exists(old))
      std::filesystem::permissions(from, old.permissions(), ignored);
    steps_.push_back({std::move(from), path, file_exists(path) ? new_name(path) : ""});
  }

  void finish() {
    for (Step& step : steps_) {
      // With a second link as the backup, the path never lacks a file.
      std::error_code unlinked = std::make_error_code(std::errc::not_supported);
      if (!step.backup.empty() && !step.from.empty())
        std::filesystem::create_hard_link(step.path, step.backup, unlinked);
      if (!step.backup.empty() && unlinked &&
          VSIRename(step.path.c_str(), step.backup.c_str()) != 0)
        fail_to_write(step.path);
      step.is_done = true;
      if (!step.from.empty() && VSIRename(step.from.c_str(), step.path.c_str()) != 0)
        fail_to_write(step.path);
    }
    steps_.clear();
  }

 private:
  struct Step {
    std::string from;
    std::string path;
    std::string backup;  ///< Empty if there is no old file.
    bool is_done = false;
  };

  /// A name on the same file system as `path`, so that the two can be renamed to each other.
  std::string new_name(const std::string& path) {
    const std::string folder = folder_of(path);
    try {
      return folders_.try_emplace(folder, folder).first->second.path() + '/' +
             std::to_string(names_++);
    } catch (const std::system_error& error) {
      errno = error.code().value();
      fail_to_write(path);
    }
  }

  std::map<std::string, TemporaryFolder> folders_;
  std::vector<Step> steps_;
  std::size_t names_ = 0;
};

/// For standard output, an archive or a server.
void copy_into_place(const Staging& output) {
  const std::string& path = output.destination();
  // A signal waits for local files to be whole, but not for an upload, which a server discards.
  auto lock = hold_temporary_folders();
  if (!path.starts_with("/vsizip/") && !path.starts_with("/vsigzip/")) lock.unlock();
  for (const char* suffix : {".aux.xml", ".ovr", ".msk"}) {
    if (!is_standard_output(path)) VSIUnlink((path + suffix).c_str());
  }
  for (const Staging::Move& move : output.moves()) copy_file(move.from, move.to);
}

}  // namespace

void check_commit(const Staging& output, const std::vector<std::string>& kept) {
  checked_moves(output, kept);
}

void commit_together(std::span<const Staging* const> outputs,
                     const std::vector<std::string>& kept) {
  Transaction transaction;
  for (const Staging* output : outputs) {
    output->check_room();
    if (!output->renames()) continue;
    for (const Staging::Move& move : checked_moves(*output, kept)) {
      transaction.plan(
          move.from, move.to,
          move.from == output->path() || (output->names().size() == 1 &&
                                          folder_of(move.to) == folder_of(output->destination())));
    }
  }
  for (const Staging* output : outputs) {
    for (const std::string& name :
         output->renames() ? output->names() : std::vector<std::string>{}) {
      for (const std::string& file : old_sidecars(name)) {
        if (!is_among_files(file, kept)) transaction.plan("", file, false);
      }
    }
  }
  // A copy cannot be undone, so the copies come first: if one fails, no other file has changed.
  for (const Staging* output : outputs) {
    if (!output->renames()) copy_into_place(*output);
  }
  const auto lock = hold_temporary_folders();
  transaction.finish();
}

}  // namespace nlpum::plugin
