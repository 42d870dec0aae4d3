// SPDX-License-Identifier: MIT
#include "platform/file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>

#include "platform/memory.hpp"

namespace nlpum::plugin {
namespace {

/// Linux caches a file in units as large as the writes were, and maps a whole unit at a touch.
constexpr std::size_t kMostBytesInAWrite = std::size_t{64} << 10;

class Descriptor {
 public:
  Descriptor(const std::string& path, int flags)
      : number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { finish(); }

  [[nodiscard]] int number() const { return number_; }

  /// A network file system may report a full disk only now.
  bool finish() { return number_ >= 0 && close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

[[noreturn]] void fail_to_read_back(const std::string& path, int error) {
  throw std::runtime_error(
      "cannot read back " + path + " (" +
      (error == 0 ? "it is cut short" : std::generic_category().message(error)) +
      "); set CPL_TMPDIR to a folder that nothing else cleans");
}

std::size_t size_of(const Descriptor& file, const std::string& path) {
  const off_t size = file.number() < 0 ? -1 : lseek(file.number(), 0, SEEK_END);
  if (size < 0) fail_to_read_back(path, errno);
  return static_cast<std::size_t>(size);
}

}  // namespace

void fail_to_store(const std::string& parent, int error) {
  throw std::runtime_error(parent + ": cannot keep the points there (" +
                           std::generic_category().message(error) +
                           "); set CPL_TMPDIR to a folder with room, or raise -max_memory");
}

int lack_of_room(const std::string& folder, const std::string& trial_path) {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      if (entry.is_regular_file() && entry.file_size() >= limit.rlim_cur) return EFBIG;
    }
  }
  constexpr std::size_t kDiskBlock = 4096;
  errno = 0;
  std::ofstream(trial_path) << std::string(kDiskBlock, ' ');
  return errno == ENOSPC || errno == EDQUOT ? errno : 0;
}

File File::owned(const std::string& path, std::shared_ptr<const void> folder) {
  File file(path);
  file.owner_ = {nullptr,
                 [path, folder = std::move(folder)](const void*) { unlink(path.c_str()); }};
  return file;
}

void File::write(std::size_t offset, std::span<const std::byte> bytes) const {
  const auto fail = [&] {
    const int error = errno;
    fail_to_store(std::filesystem::path(path_).parent_path().parent_path(), error);
  };
  Descriptor file(path_, O_WRONLY | O_CREAT);
  if (file.number() < 0) fail();
  while (!bytes.empty()) {
    const std::size_t size =
        std::min(bytes.size(), kMostBytesInAWrite - offset % kMostBytesInAWrite);
    const ssize_t done = pwrite(file.number(), bytes.data(), size, static_cast<off_t>(offset));
    if (done < 0 && errno != EINTR) fail();
    if (done < 0) continue;
    bytes = bytes.subspan(done);
    offset += done;
  }
  if (!file.finish()) fail();
}

void File::read(std::size_t offset, std::span<std::byte> bytes) const {
  const Descriptor file(path_, O_RDONLY);
  if (file.number() < 0) fail_to_read_back(path_, errno);
  while (!bytes.empty()) {
    const ssize_t done =
        pread(file.number(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) fail_to_read_back(path_, done == 0 ? 0 : errno);
    bytes = bytes.subspan(done);
    offset += done;
  }
}

std::string File::read_all() const {
  std::string bytes(size_of(Descriptor(path_, O_RDONLY), path_), '\0');
  read(0, std::as_writable_bytes(std::span(bytes)));
  return bytes;
}

std::shared_ptr<void> File::map(std::size_t size) const {
  const Descriptor file(path_, O_RDONLY);
  // Touching a page beyond the end would end the process.
  if (size_of(file, path_) < size) fail_to_read_back(path_, 0);
  void* const address = mmap(nullptr, size, PROT_READ, MAP_SHARED, file.number(), 0);
  if (address == MAP_FAILED) fail_to_read_back(path_, errno);
  return own_pages(address, size);
}

}  // namespace nlpum::plugin
