// SPDX-License-Identifier: MIT
#include "read/las/provenance.hpp"

#include <cpl_conv.h>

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

/// The FNV-1a hash.
std::uint64_t hash_of_bytes(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3U;
  return hash;
}

/// A hash of the header and the first points. It survives a change of name.
std::uint64_t fingerprint(const std::string& path) {
  constexpr std::uint64_t kBytes = 227;
  std::string header;
  std::string points;
  look_into(path, [&](LasFile& file) {
    const std::uint64_t start = file.header().points_start;
    file.read(0, kBytes, header);
    file.read(start, std::min(kBytes, file.size() - start), points);
  });
  return hash_of_bytes(header + points);
}

/// As the record stores a file that another was made from.
struct Origin {
  std::uint64_t contents = 0;
  std::uint64_t name = 0;
};
constexpr std::size_t kOriginBytes = 16;

Origin origin_of(const std::string& path) {
  return {fingerprint(path), hash_of_bytes(CPLGetFilename(path.c_str()))};
}

std::vector<Origin> origins_of(const std::string& path) {
  std::vector<Origin> origins;
  look_into(path, [&](LasFile& file) {
    const std::string record = file.record(kGeneratingSoftware, kOriginsRecord);
    for (std::size_t at = 0; at + kOriginBytes <= record.size(); at += kOriginBytes)
      origins.push_back({load<std::uint64_t>(&record[at]), load<std::uint64_t>(&record[at + 8])});
  });
  return origins;
}

/// Whether a shell pattern could have given the path and then the sources.
bool starts_series(const std::string& path, std::span<const std::string> sources) {
  const auto is_alike = [&](const std::string& source) {
    return std::filesystem::path(source).parent_path() ==
               std::filesystem::path(path).parent_path() &&
           extension_of(source) == extension_of(path);
  };
  if (sources.empty() || !std::ranges::all_of(sources, is_alike)) return false;
  return (is_local_lidar(sources[0]) && is_by_nlpum(sources[0])) ||
         (sources.size() > 1 && lower_case(path) < lower_case(sources[0]));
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
  constexpr std::size_t kMostOrigins = UINT16_MAX / kOriginBytes;
  std::string record;
  for (const std::string& path : paths.first(std::min(paths.size(), kMostOrigins))) {
    const Origin origin = origin_of(path);
    append(origin.contents, record);
    append(origin.name, record);
  }
  return record;
}

std::vector<ClassifiedCopy> classified_copies(std::span<const std::string> paths) {
  std::vector<ClassifiedCopy> copies;
  std::set<std::uint64_t> present;
  for (const std::string& path : paths) {
    if (paths.size() == 1 || !is_local_lidar(path) || !is_by_nlpum(path)) continue;
    if (present.empty()) {
      for (const std::string& other : paths) {
        if (is_local_lidar(other)) present.insert(fingerprint(other));
      }
    }
    const std::vector<Origin> origins = origins_of(path);
    const auto found = std::ranges::count_if(
        origins, [&](const Origin& origin) { return present.contains(origin.contents); });
    if (found > 0) copies.push_back({path, found == std::ssize(origins)});
  }
  return copies;
}

bool is_earlier_output(const std::string& path, std::span<const std::string> sources) {
  if (!is_by_nlpum(path)) return is_unmarked_copy(path, sources);
  if (!starts_series(path, sources)) return true;
  // Then it must have been made from these sources, as they are now or as they were.
  std::set<std::uint64_t> known;
  for (const std::string& source : sources) {
    const Origin origin = origin_of(source);
    known.insert({origin.contents, origin.name});
  }
  const std::vector<Origin> origins = origins_of(path);
  return !origins.empty() && std::ranges::all_of(origins, [&](const Origin& origin) {
    return known.contains(origin.contents) || known.contains(origin.name);
  });
}

}  // namespace nlpum::plugin
