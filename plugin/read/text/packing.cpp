// SPDX-License-Identifier: MIT
#include "read/text/packing.hpp"

#include <bzlib.h>
#include <cpl_conv.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <lzma.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// The members of a zip file, less hidden files and notes.
std::vector<std::string> members_of(const std::string& path) {
  const CPLStringList listed(VSIReadDirRecursive(("/vsizip/" + path).c_str()));
  std::vector<std::string> files;
  for (int i = 0; i < listed.size(); ++i) {
    const std::string name = lower_case(CPLGetFilename(listed[i]));
    // macOS packs a hidden companion with each file.
    if (!name.empty() && !name.starts_with('.') && !name.starts_with("readme"))
      files.emplace_back(listed[i]);
  }
  return files;
}

std::vector<std::string> ending_in(std::vector<std::string> files,
                                   std::initializer_list<std::string_view> extensions) {
  std::erase_if(files, [&](const std::string& file) {
    return std::ranges::count(extensions, extension_of(file)) == 0;
  });
  return files;
}

std::vector<std::string> datasets_among(const std::vector<std::string>& files) {
  return ending_in(files, {"gpkg", "geojson", "fgb", "gml", "gpx", "kml", "dxf", "las", "laz",
                           "ply", "xml", "tif", "tiff"});
}

class XzDecompressor final : public Decompressor {
 public:
  XzDecompressor(const std::string& path, VSILFILE* file) : Decompressor(path, file) {
    constexpr std::uint64_t kMostMemory = std::uint64_t{256} << 20;  // xz -9 needs 65 MiB.
    if (lzma_stream_decoder(&stream_, kMostMemory, LZMA_CONCATENATED) != LZMA_OK)
      throw std::bad_alloc();
  }
  ~XzDecompressor() override { lzma_end(&stream_); }

 private:
  Status unpack(std::span<char>& packed, std::span<char>& room, bool is_last) override {
    stream_.next_in = reinterpret_cast<std::uint8_t*>(packed.data());
    stream_.avail_in = packed.size();
    stream_.next_out = reinterpret_cast<std::uint8_t*>(room.data());
    stream_.avail_out = room.size();
    const lzma_ret status = lzma_code(&stream_, is_last ? LZMA_FINISH : LZMA_RUN);
    packed = packed.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (status == LZMA_MEMLIMIT_ERROR) return Status::kTooLarge;
    return status == LZMA_OK           ? Status::kMore
           : status == LZMA_STREAM_END ? Status::kStreamEnded
                                       : Status::kDamaged;
  }

  lzma_stream stream_{};
};

class Bzip2Decompressor final : public Decompressor {
 public:
  Bzip2Decompressor(const std::string& path, VSILFILE* file) : Decompressor(path, file) {
    start_stream();
  }
  ~Bzip2Decompressor() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  void start_stream() {
    if (BZ2_bzDecompressInit(&stream_, 0, 0) != BZ_OK) throw std::bad_alloc();
  }

  Status unpack(std::span<char>& packed, std::span<char>& room, bool /*is_last*/) override {
    stream_.next_in = packed.data();
    stream_.avail_in = static_cast<unsigned>(packed.size());
    stream_.next_out = room.data();
    stream_.avail_out = static_cast<unsigned>(room.size());
    const int status = BZ2_bzDecompress(&stream_);
    packed = packed.last(stream_.avail_in);
    room = room.last(stream_.avail_out);
    if (status != BZ_STREAM_END) return status == BZ_OK ? Status::kMore : Status::kDamaged;
    // Parallel compressors write many streams into one file.
    BZ2_bzDecompressEnd(&stream_);
    start_stream();
    return Status::kStreamEnded;
  }

  bz_stream stream_{};
};

std::string only_member(const std::string& path) {
  const std::string folder = "/vsizip/" + path;
  const std::vector<std::string> files = members_of(path);
  std::vector<std::string> texts = ending_in(files, {"xyz", "csv", "tsv", "txt", "dat", "asc"});
  if (texts.empty()) texts = files;
  if (texts.size() == 1) return folder + "/" + texts[0];
  if (texts.empty()) throw std::runtime_error(path + " is empty, damaged or not a zip file");
  throw std::runtime_error(path + " holds " + std::to_string(texts.size()) +
                           " files; name the ones to read, as in " + folder + "/" + texts[0]);
}

}  // namespace

std::string packed_dataset(const std::string& path) {
  const std::string extension = extension_of(path);
  if (extension == "gz" && !path.starts_with("/vsigzip/")) {
    return datasets_among({CPLGetBasename(path.c_str())}).empty() ? path : "/vsigzip/" + path;
  }
  if (extension != "zip" || path.starts_with("/vsizip/") || lower_case(path).ends_with(".shp.zip"))
    return path;
  const std::vector<std::string> files = members_of(path);
  if (ending_in(files, {"xyz", "csv", "tsv"}).size() == 1) return path;
  const std::string folder = "/vsizip/" + path + "/";
  const std::vector<std::string> shapefiles = ending_in(files, {"shp"});
  if (shapefiles.size() == 1) return folder + shapefiles[0];
  // The shapefiles in one folder are the layers of one dataset.
  const auto folder_of = [](const std::string& file) {
    return file.substr(0, file.rfind('/') + 1);
  };
  const auto is_beside_first = [&](const std::string& file) {
    return folder_of(file) == folder_of(shapefiles[0]);
  };
  if (!shapefiles.empty() && std::ranges::all_of(shapefiles, is_beside_first))
    return folder + folder_of(shapefiles[0]);
  std::vector<std::string> datasets = datasets_among(files);
  if (datasets.size() > 1)
    std::erase_if(datasets, [](const std::string& file) { return extension_of(file) == "xml"; });
  return datasets.size() == 1 && ending_in(files, {"txt", "dat", "asc"}).size() != 1
             ? folder + datasets[0]
             : path;
}

std::unique_ptr<Decompressor> Decompressor::open(const std::string& path, VSILFILE* file) {
  if (extension_of(path) == "xz") return std::make_unique<XzDecompressor>(path, file);
  return extension_of(path) == "bz2" ? std::make_unique<Bzip2Decompressor>(path, file) : nullptr;
}

std::size_t Decompressor::read(char* to, std::size_t most) {
  std::span<char> room(to, most);
  while (!room.empty()) {
    if (packed_.empty())
      packed_ = {buffer_.data(), VSIFReadL(buffer_.data(), 1, buffer_.size(), file_)};
    const bool is_last = packed_.empty();
    if (is_last && status_ == Status::kStreamEnded) break;
    const std::size_t before = room.size();
    status_ = unpack(packed_, room, is_last);
    if (status_ == Status::kTooLarge)
      throw std::runtime_error(path_ + " needs over 256 MiB of memory to unpack; unpack it first");
    if (status_ == Status::kDamaged ||
        (is_last && status_ == Status::kMore && room.size() == before)) {
      throw std::runtime_error(path_ + " is damaged or cut short; copy it again");
    }
  }
  return most - room.size();
}

std::string unpacked_path(const std::string& path) {
  if (path == "-") return "/vsistdin/";
  const std::string extension = extension_of(path);
  if (extension == "gz" && !path.starts_with("/vsigzip/")) return "/vsigzip/" + path;
  if (extension == "zip" && !path.starts_with("/vsizip/")) return only_member(path);
  return path;
}

}  // namespace nlpum::plugin
