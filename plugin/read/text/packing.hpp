// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_vsi.h>

#include <memory>
#include <span>
#include <string>
#include <vector>

namespace nlpum::plugin {

/// The path that GDAL reads the text from: standard input for "-", the contents of a .gz file, the
/// one text file in a .zip file, and otherwise `path` itself. Throws if a .zip file leaves a
/// choice.
std::string unpacked_path(const std::string& path);

/// The path of the shapefile or other dataset that is not text in a .zip or .gz file. It is `path`
/// itself if there is none such.
std::string packed_dataset(const std::string& path);

/// Unpacks xz and bzip2, which GDAL cannot.
class Decompressor {
 public:
  /// Null unless the name ends in .xz or .bz2. The file must outlive it.
  static std::unique_ptr<Decompressor> open(const std::string& path, VSILFILE* file);

  Decompressor(const Decompressor&) = delete;
  Decompressor& operator=(const Decompressor&) = delete;
  virtual ~Decompressor() = default;

  /// Returns fewer than `most` bytes only at the end. Throws if the file is damaged or cut short.
  std::size_t read(char* to, std::size_t most);

 protected:
  Decompressor(std::string path, VSILFILE* file) : path_(std::move(path)), file_(file) {}

  enum class Status { kMore, kStreamEnded, kDamaged, kTooLarge };

  /// Advances both spans past what it used and what it made.
  virtual Status unpack(std::span<char>& packed, std::span<char>& room, bool is_last) = 0;

 private:
  std::string path_;
  VSILFILE* file_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 16);
  std::span<char> packed_;
  Status status_ = Status::kMore;
};

}  // namespace nlpum::plugin
