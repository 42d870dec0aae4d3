// SPDX-License-Identifier: MIT
#include "delivery/run_record.hpp"

#include <cpl_json.h>
#include <cpl_vsi.h>

#include <array>
#include <chrono>
#include <filesystem>
#include <stdexcept>

#include "support/gdal.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"
#include "write/commit.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kRecordVersion = 1;
using Stamps = std::map<std::string, FileStamp>;

std::string flag_of(const std::string& option) { return option.substr(0, option.find(' ')); }

bool bears_on_tiles(const std::string& option) {
  constexpr std::array kOthers{"-resume",     "-q",          "-max_memory",  "-workers",
                               "-scheduler",  "-report",     "-preview",     "-validate",
                               "-residuals",  "-classified", "-cliff_lines", "-water_outlines",
                               "-cover_field"};
  return std::ranges::count(kOthers, flag_of(option)) == 0 && !option.starts_with("-checkpoints");
}

std::string seen_from(const std::string& folder, const std::string& path) {
  std::error_code error;
  if (!std::filesystem::exists(path, error)) return path;
  return std::filesystem::proximate(std::filesystem::absolute(path, error),
                                    std::filesystem::absolute(folder, error), error);
}

std::string opened_from(const std::string& folder, const std::string& path) {
  if (path.starts_with('/')) return path;
  std::error_code error;
  return std::filesystem::weakly_canonical(folder + path, error);
}

CPLJSONArray stamps_as_json(const Stamps& stamps) {
  CPLJSONArray list;
  for (const auto& [path, stamp] : stamps) {
    CPLJSONObject file;
    file.Add("path", path);
    file.Add("bytes", static_cast<GInt64>(stamp.bytes));
    file.Add("modified", static_cast<GInt64>(stamp.modified));
    list.Add(file);
  }
  return list;
}

Stamps stamps_in(const CPLJSONArray& list) {
  Stamps stamps;
  for (const CPLJSONObject& file : list)
    stamps[file.GetString("path")] = {file.GetLong("bytes"), file.GetLong("modified")};
  return stamps;
}

/// Those of `options` that `others` lacks.
std::vector<std::string> options_only_in(std::vector<std::string> options,
                                         const std::vector<std::string>& others) {
  std::erase_if(options,
                [&](const auto& option) { return std::ranges::count(others, option) > 0; });
  return options;
}

}  // namespace

std::optional<FileStamp> stamp_of(const std::string& path) {
  using namespace std::chrono;
  VSIStatBufL status;
  if (path.find("/vsistdin") != std::string::npos || VSIStatL(path.c_str(), &status) != 0 ||
      !VSI_ISREG(status.st_mode))
    return std::nullopt;
  std::error_code is_remote;
  const auto exact = std::filesystem::last_write_time(path, is_remote);
  const nanoseconds modified =
      is_remote ? seconds(status.st_mtime) : file_clock::to_sys(exact).time_since_epoch();
  return FileStamp{status.st_size, modified.count()};
}

RunRecord RunRecord::of(const Request& request, const std::string& folder,
                        const std::vector<std::string>& files) {
  RunRecord record;
  std::ranges::copy_if(request.given, std::back_inserter(record.options), bears_on_tiles);
  // Only -supersede gives the order of the sources a meaning.
  if (request.supersede) {
    for (const std::string& source : request.sources())
      record.options.push_back("SOURCE " + seen_from(folder, source));
  }
  std::ranges::stable_sort(record.options, {}, flag_of);
  const std::vector<std::string> shots = parts_of(request.checkpoints.path);
  for (const std::string& file : files) {
    if (std::ranges::any_of(shots, [&](const auto& part) { return is_same_file(part, file); }))
      continue;
    if (const std::optional<FileStamp> stamp = stamp_of(file))
      record.inputs[seen_from(folder, file)] = *stamp;
  }
  return record;
}

std::optional<RunRecord> RunRecord::read(const std::string& path) {
  if (!file_exists(path)) return std::nullopt;
  CPLJSONDocument document;
  const ErrorTrap ignored;
  if (!document.Load(path) || document.GetRoot().GetInteger("format_version") != kRecordVersion) {
    throw std::runtime_error("-resume: " + path +
                             " is damaged, or from a later nlpum; leave out -resume");
  }
  const CPLJSONObject root = document.GetRoot();
  RunRecord record{{}, stamps_in(root.GetArray("inputs")), stamps_in(root.GetArray("outdated"))};
  for (const CPLJSONObject& option : root.GetArray("options"))
    record.options.push_back(option.ToString());
  return record;
}

void RunRecord::write(const std::string& path) const {
  CPLJSONArray list;
  for (const std::string& option : options) list.Add(option);
  CPLJSONObject root;
  root.Add("format_version", kRecordVersion);
  root.Add("options", list);
  root.Add("inputs", stamps_as_json(inputs));
  root.Add("outdated", stamps_as_json(outdated));
  const Staging output(path);
  output.write_text(root.Format(CPLJSONObject::PrettyFormat::Pretty) + "\n");
  commit_together(std::array{&output}, {});
}

std::vector<std::string> RunRecord::input_paths(const std::string& folder) const {
  std::vector<std::string> paths;
  for (const auto& [path, stamp] : inputs) paths.push_back(opened_from(folder, path));
  return paths;
}

void RunRecord::check_continues(const RunRecord& earlier, const std::string& folder) const {
  std::vector<std::string> changes;
  for (const std::string& option : options_only_in(earlier.options, options))
    changes.push_back("that run had " + option);
  for (const std::string& option : options_only_in(options, earlier.options))
    changes.push_back("this one has " + option);
  if (changes.empty() && options != earlier.options)
    changes.emplace_back("its sources or repeated flags came in another order");
  for (const auto& [path, stamp] : earlier.inputs) {
    const auto found = inputs.find(path);
    if (found != inputs.end() && found->second == stamp) continue;
    changes.push_back(opened_from(folder, path) +
                      (found == inputs.end() ? " is no longer an input" : " has changed"));
  }
  for (const auto& [path, stamp] : inputs) {
    if (!earlier.inputs.contains(path)) changes.push_back(opened_from(folder, path) + " is new");
  }
  if (changes.empty()) return;
  constexpr std::size_t kMostNamed = 6;
  if (changes.size() > kMostNamed) {
    changes[kMostNamed - 1] = "and " + std::to_string(changes.size() - kMostNamed + 1) + " more";
    changes.resize(kMostNamed);
  }
  throw std::invalid_argument("-resume: the tiles in " + folder +
                              " are from another job: " + join(changes) +
                              "; undo that, or leave out -resume to make them anew");
}

}  // namespace nlpum::plugin
