// SPDX-License-Identifier: MIT
#include "read/tiles/tile_names.hpp"

#include <cpl_conv.h>

#include <stdexcept>

#include "read/common/reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

bool has_lidar_extension(const std::string& path) {
  const std::string extension = extension_of(path.substr(0, path.find('?')));
  return extension == "las" || extension == "laz";
}

bool has_mode(const std::string& path, int mode) {
  VSIStatBufL status;
  return VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 &&
         static_cast<int>(status.st_mode & S_IFMT) == mode;
}

bool is_local_file(const std::string& path) {
  return !path.starts_with("/vsi") && has_mode(path, S_IFREG);
}

bool is_url(const std::string& name) {
  return name.starts_with("http://") || name.starts_with("https://");
}

std::string named_in(const std::string& index, std::string name) {
  if (is_url(name)) return "/vsicurl/" + name;
  if (name.starts_with("file://")) name.erase(0, 7);
  if (name.starts_with("./")) name.erase(0, 2);
  return CPLIsFilenameRelative(name.c_str()) != 0 ? index.substr(0, index.rfind('/') + 1) + name
                                                  : name;
}

std::string listed_in(const std::string& index, const std::string& name) {
  const std::string file = named_in(index, name);
  // `ls tiles/*.laz > lists/tiles.txt` gives such names.
  return !file.starts_with("/vsi") && !is_local_file(file) && is_local_file(name) ? name : file;
}

std::string text_of_index(const std::string& path) {
  constexpr std::size_t kMostIndexBytes = std::size_t{256} << 20;
  VSIStatBufL status;
  const std::size_t size = VSIStatL(path.c_str(), &status) == 0 ? status.st_size : 0;
  if (size > kMostIndexBytes) {
    throw std::runtime_error(path + " is over 256 MiB, the limit for a list of tiles; split it");
  }
  return std::string(without_byte_order_mark(first_bytes(path, size)));
}

}  // namespace nlpum::plugin
