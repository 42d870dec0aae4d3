// SPDX-License-Identifier: MIT
#include "read/las/provenance.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "base/extent.hpp"
#include "read/common/bytes.hpp"
#include "read/common/reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kSoftwareStart = 58;
constexpr std::size_t kHeaderStartBytes = 94;  // From the signature to the day of creation.

bool is_local_lidar(const std::string& path) {
  std::error_code ignored;
  return (extension_of(path) == "las" || extension_of(path) == "laz") &&
         std::filesystem::is_regular_file(path, ignored);
}

bool is_by_nlpum(const std::string& path) {
  if (!is_local_lidar(path) && !path.starts_with("/vsimem/")) return false;
  const std::string start = first_bytes(path, kHeaderStartBytes);
  return start.size() == kHeaderStartBytes && start.starts_with("LASF") &&
         start.substr(kSoftwareStart).starts_with(kGeneratingSoftware);
}

/// Calls `use` with the file, unless it is damaged. That is reported when its points are read.
template <class Use>
void look_into(const std::string& path, const Use& use) {
  std::vector<std::string> told_when_read;
  const WarningCatcher catcher(told_when_read);
  try {
    LasFile file(path);
    use(file);
  } catch (const DamagedTile&) {
    return;
  }
}

/// An FNV-1a hash of the header and the first points. It survives a change of name.
std::uint64_t fingerprint(const std::string& path) {
  constexpr std::uint64_t kBytes = 227;
  std::uint64_t hash = 0xCBF29CE484222325U;
  look_into(path, [&](LasFile& file) {
    std::string bytes;
    for (const std::uint64_t start : {std::uint64_t{0}, file.header().points_start}) {
      file.read(start, std::min(kBytes, file.size() - start), bytes);
      for (const char byte : bytes)
        hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3U;
    }
  });
  return hash;
}

std::vector<std::uint64_t> origins_of(const std::string& path) {
  std::vector<std::uint64_t> origins;
  look_into(path, [&](LasFile& file) {
    const std::string record = file.record(kGeneratingSoftware, kOriginsRecord);
    for (std::size_t at = 0; at + 8 <= record.size(); at += 8)
      origins.push_back(load<std::uint64_t>(&record[at]));
  });
  return origins;
}

/// Files from before there was a mark have their first source's header, with the count and the
/// bounds of all the sources.
bool is_unmarked_copy(const std::string& path, std::span<const std::string> sources) {
  if (sources.empty() || !std::ranges::all_of(sources, is_local_lidar)) return false;
  if (first_bytes(path, kHeaderStartBytes) != first_bytes(sources[0], kHeaderStartBytes))
    return false;
  LasHeader own;
  look_into(path, [&](LasFile& file) { own = file.header(); });
  std::uint64_t count = 0;
  std::array<adaptive::Range, 3> bounds;
  for (const std::string& source : sources) {
    look_into(source, [&](LasFile& file) {
      count += file.header().point_count;
      for (std::size_t axis = 0; axis < 3; ++axis)
        bounds[axis].add(adaptive::Range{file.header().low[axis], file.header().high[axis]});
    });
  }
  bool is_same = own.point_count == count && own.high[0] > own.low[0];
  for (std::size_t axis = 0; axis < 3; ++axis) {
    is_same = is_same && std::abs(own.low[axis] - bounds[axis].low) <= own.scale[axis] &&
              std::abs(own.high[axis] - bounds[axis].high) <= own.scale[axis];
  }
  return is_same && fingerprint(path) != fingerprint(sources[0]);  // Or it is a backup.
}

}  // namespace

std::string origins_record(std::span<const std::string> paths) {
  constexpr std::size_t kMostOrigins = UINT16_MAX / 8;
  std::string record;
  for (const std::string& path : paths.first(std::min(paths.size(), kMostOrigins)))
    append(fingerprint(path), record);
  return record;
}

std::vector<ClassifiedCopy> classified_copies(std::span<const std::string> paths) {
  std::vector<ClassifiedCopy> copies;
  std::set<std::uint64_t> present;
  for (const std::string& path : paths) {
    if (paths.size() == 1 || !is_by_nlpum(path)) continue;
    if (present.empty()) {
      for (const std::string& other : paths) {
        if (is_local_lidar(other)) present.insert(fingerprint(other));
      }
    }
    const std::vector<std::uint64_t> origins = origins_of(path);
    const auto found = std::ranges::count_if(
        origins, [&](std::uint64_t origin) { return present.contains(origin); });
    if (found > 0) copies.push_back({path, found == std::ssize(origins)});
  }
  return copies;
}

bool is_earlier_output(const std::string& path, std::span<const std::string> sources) {
  if (!is_by_nlpum(path)) return is_unmarked_copy(path, sources);
  const auto folder_of = [](const std::string& file) {
    return std::filesystem::absolute(file).lexically_normal().parent_path();
  };
  if (sources.empty() || !is_by_nlpum(sources[0]) || folder_of(sources[0]) != folder_of(path))
    return true;
  return std::ranges::count(origins_of(path), fingerprint(sources[0])) > 0;
}

}  // namespace nlpum::plugin
