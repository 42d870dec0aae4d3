// SPDX-License-Identifier: MIT
#include "read/las/laszip.hpp"

#include <stdexcept>

#ifdef NLPUM_LASZIP
#include <laszip/laszip_api.h>

#include <istream>
#include <sstream>
#include <utility>

#include "platform/shared_library.hpp"
#endif

namespace nlpum::plugin {
namespace {

[[noreturn]] void fail_without_laszip(const std::string& path, const std::string& reason) {
  throw std::runtime_error(
      path + ": LAZ needs the LASzip library, " + reason +
      ". Install liblaszip-dev, or run `conda create -p ENV -c conda-forge laszip`, and build "
      "nlpum "
      "again with -DCMAKE_PREFIX_PATH=ENV; or convert the file to LAS with `pdal translate`");
}

}  // namespace

#ifdef NLPUM_LASZIP
namespace {

// The folders in which an installed nlpum has a copy: see cmake/laszip.cmake.
#ifndef NLPUM_LASZIP_COPIES
#define NLPUM_LASZIP_COPIES
#endif

struct Laszip {
  SharedLibrary library{NLPUM_LASZIP, {NLPUM_LASZIP_COPIES}};
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a member's name.
#define NLPUM_LOAD(name)          \
  decltype(&laszip_##name) name = \
      reinterpret_cast<decltype(&laszip_##name)>(library.function("laszip_" #name))
  NLPUM_LOAD(create);
  NLPUM_LOAD(destroy);
  NLPUM_LOAD(decompress_selective);
  NLPUM_LOAD(close_reader);
  NLPUM_LOAD(get_point_pointer);
  NLPUM_LOAD(read_point);
  NLPUM_LOAD(seek_point);
  NLPUM_LOAD(open_reader);
  NLPUM_LOAD(open_writer);
  NLPUM_LOAD(close_writer);
  NLPUM_LOAD(get_header_pointer);
  NLPUM_LOAD(set_header);
  NLPUM_LOAD(set_point);
  NLPUM_LOAD(write_point);
  NLPUM_LOAD(request_native_extension);
  NLPUM_LOAD(preserve_generating_software);
#undef NLPUM_LOAD
  // NOLINTEND(bugprone-macro-parentheses)
  /// These are C++ functions.
  decltype(&laszip_open_reader_stream) open_reader_stream =
      reinterpret_cast<decltype(&laszip_open_reader_stream)>(
          library.function("_Z25laszip_open_reader_streamPvRSiPi"));
  decltype(&laszip_open_writer_stream) open_writer_stream =
      reinterpret_cast<decltype(&laszip_open_writer_stream)>(
          library.function("_Z25laszip_open_writer_streamPvRSoii"));
};

const Laszip& laszip() {
  static const Laszip functions;
  return functions;
}

/// A header, the LASzip record, and the position of the chunk table. That is either right behind
/// it, or else the mark for a file that has none.
std::string file_start(const LazCoding& coding, std::uint32_t chunk_points, bool has_table) {
  const bool is_layered = coding.header.format >= 6;
  const std::uint16_t header_bytes = is_layered ? 375 : 227;
  std::string bytes = "LASF";
  bytes.resize(header_bytes + 54);
  bytes[24] = 1;
  bytes[25] = is_layered ? 4 : 2;
  store(header_bytes, &bytes[94]);
  store(static_cast<std::uint32_t>(bytes.size() + coding.record.size()), &bytes[96]);
  store(std::uint32_t{1}, &bytes[100]);
  store(static_cast<std::uint8_t>(coding.header.format | 0x80), &bytes[104]);
  store(static_cast<std::uint16_t>(coding.header.point_bytes), &bytes[105]);
  store(std::uint32_t{UINT32_MAX}, &bytes[is_layered ? 247 : 107]);
  for (std::size_t axis = 0; axis < 3; ++axis) store(1.0, &bytes[131 + 8 * axis]);

  constexpr std::string_view kUser = "laszip encoded";
  kUser.copy(&bytes[header_bytes + 2], kUser.size());
  store(std::uint16_t{22204}, &bytes[header_bytes + 18]);
  store(static_cast<std::uint16_t>(coding.record.size()), &bytes[header_bytes + 20]);
  const std::size_t record = bytes.size();
  bytes += coding.record;
  store(static_cast<std::uint16_t>(is_layered ? 3 : 2), &bytes[record]);
  store(chunk_points, &bytes[record + 12]);
  append<std::uint64_t>(bytes.size() + (has_table ? 8 : 0), bytes);
  return bytes;
}

/// Serves the start of a file and then a source's bytes. It throws at their end, since LASzip
/// would carry on past an end of file.
class ChunkBuffer final : public std::streambuf {
 public:
  ChunkBuffer(std::string start, ByteSource source)
      : start_(std::move(start)), source_(std::move(source)), piece_(start_) {
    go_to(0);
  }

  [[nodiscard]] std::uint64_t position() const { return position_ + (gptr() - eback()); }
  [[nodiscard]] std::uint64_t start_bytes() const { return start_.size(); }

 private:
  void go_to(std::uint64_t position) {
    position_ = position;
    const bool is_held = position >= piece_start_ && position - piece_start_ < piece_.size();
    const std::span<char> rest =
        is_held ? piece_.subspan(position - piece_start_) : std::span<char>();
    setg(rest.data(), rest.data(), rest.data() + rest.size());
  }

  int_type underflow() override {
    const std::uint64_t wanted = position();
    while (true) {
      go_to(wanted);
      if (gptr() != egptr()) return traits_type::to_int_type(*gptr());
      piece_start_ += piece_.size();
      piece_ = source_();
      if (piece_.empty()) throw std::out_of_range("the chunk has no more bytes");
    }
  }

  pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode /*mode*/) override {
    if (from == std::ios::end) return -1;
    go_to(offset + (from == std::ios::cur ? position() : 0));
    return static_cast<off_type>(position_);
  }

  pos_type seekpos(pos_type position, std::ios::openmode mode) override {
    return seekoff(position, std::ios::beg, mode);
  }

  std::string start_;
  ByteSource source_;
  std::span<char> piece_;
  std::uint64_t piece_start_ = 0;
  std::uint64_t position_ = 0;  ///< That of eback().
};

/// One of LASzip's readers or writers.
struct LaszipHandle {
  LaszipHandle() {
    if (laszip().create(&handle) != 0) throw std::bad_alloc();
  }
  LaszipHandle(const LaszipHandle&) = delete;
  LaszipHandle& operator=(const LaszipHandle&) = delete;
  ~LaszipHandle() {
    laszip().close_reader(handle);
    laszip().close_writer(handle);
    laszip().destroy(handle);
  }

  /// Makes this one write as the other reads.
  [[nodiscard]] bool take_header(const LaszipHandle& reader) const {
    laszip_header* header = nullptr;
    return laszip().get_header_pointer(reader.handle, &header) == 0 &&
           laszip().set_header(handle, header) == 0 &&
           laszip().request_native_extension(handle, 1) == 0 &&
           laszip().preserve_generating_software(handle, 1) == 0;
  }

  [[nodiscard]] bool copy_points(const LaszipHandle& reader, std::uint64_t count) const {
    laszip_point* point = nullptr;
    bool is_well = laszip().get_point_pointer(reader.handle, &point) == 0;
    for (std::uint64_t i = 0; is_well && i < count; ++i) {
      is_well = laszip().read_point(reader.handle) == 0 && laszip().set_point(handle, point) == 0 &&
                laszip().write_point(handle) == 0;
    }
    return is_well;
  }

  laszip_POINTER handle = nullptr;
};

constexpr laszip_U32 kLayersInUse = laszip_DECOMPRESS_SELECTIVE_Z |
                                    laszip_DECOMPRESS_SELECTIVE_CLASSIFICATION |
                                    laszip_DECOMPRESS_SELECTIVE_FLAGS;

struct OpenReader {
  OpenReader(std::string start, ByteSource source, laszip_U32 layers = kLayersInUse)
      : buffer(std::move(start), std::move(source)) {
    stream.exceptions(std::ios::badbit);
    laszip().decompress_selective(reader.handle, layers);
    laszip_BOOL is_compressed = 0;
    is_open = laszip().open_reader_stream(reader.handle, stream, &is_compressed) == 0 &&
              laszip().get_point_pointer(reader.handle, &point) == 0;
  }

  ChunkBuffer buffer;
  std::istream stream{&buffer};
  LaszipHandle reader;
  laszip_point* point = nullptr;
  bool is_open = false;
};

}  // namespace

void require_laszip(const std::string& path) {
  try {
    laszip();
  } catch (const std::runtime_error& error) {
    fail_without_laszip(path, std::string("which cannot be loaded: ") + error.what());
  }
}

class ChunkDecoder::Session : public OpenReader {
 public:
  Session(const LazCoding& coding, ByteSource source, std::optional<LazLayer> only)
      : OpenReader(file_start(coding, UINT32_MAX - 1, false), std::move(source),
                   only ? (1U << static_cast<int>(*only)) / 2 : kLayersInUse),
        is_layered(coding.header.format >= 6),
        has_flags(coding.header.minor_version > 0) {}

  const bool is_layered;
  const bool has_flags;
};

ChunkDecoder::ChunkDecoder(const LazCoding& coding, ByteSource source, std::optional<LazLayer> only)
    : session_(std::make_unique<Session>(coding, std::move(source), only)) {}

bool ChunkDecoder::decode(std::span<StoredPoint> points) {
  if (!session_->is_open) return false;
  const auto read_point = laszip().read_point;
  const laszip_point& from = *session_->point;
  for (StoredPoint& to : points) {
    if (read_point(session_->reader.handle) != 0) return false;
    to.xyz = {from.X, from.Y, from.Z};
    if (session_->is_layered) {
      to.attributes = {from.extended_classification, from.extended_return_number,
                       from.extended_number_of_returns};
      to.is_withheld = (from.extended_classification_flags & 0x4) != 0;
      continue;
    }
    const int flags = from.synthetic_flag << 5 | from.keypoint_flag << 6 | from.withheld_flag << 7;
    to.attributes = {
        static_cast<std::uint8_t>(from.classification | (session_->has_flags ? 0 : flags)),
        from.return_number, from.number_of_returns};
    to.is_withheld = session_->has_flags && from.withheld_flag != 0;
  }
  return true;
}

std::uint64_t ChunkDecoder::bytes_used() const {
  return session_->buffer.position() - session_->buffer.start_bytes();
}

bool decode_records(const LazCoding& coding, std::span<char> chunk, std::uint64_t count,
                    const std::function<void(std::string&)>& take) {
  const OpenReader open(
      file_start(coding, UINT32_MAX - 1, false), [&] { return std::exchange(chunk, {}); },
      laszip_DECOMPRESS_SELECTIVE_ALL);
  std::ostringstream plain;
  const LaszipHandle writer;
  if (!open.is_open || !writer.take_header(open.reader) ||
      laszip().open_writer_stream(writer.handle, plain, 0, 1) != 0)
    return false;
  constexpr std::uint64_t kStep = 1 << 14;
  for (std::uint64_t done = 0; done < count; done += kStep) {
    plain.str("");
    if (!writer.copy_points(open.reader, std::min(kStep, count - done))) return false;
    std::string records = plain.str();
    take(records);
  }
  return true;
}

bool compress_las(const std::string& from, const std::string& to, std::uint64_t count) {
  const LaszipHandle reader;
  const LaszipHandle writer;
  laszip_BOOL is_compressed = 0;
  return laszip().open_reader(reader.handle, from.c_str(), &is_compressed) == 0 &&
         writer.take_header(reader) && laszip().open_writer(writer.handle, to.c_str(), 1) == 0 &&
         writer.copy_points(reader, count) && laszip().close_writer(writer.handle) == 0;
}

std::vector<std::uint64_t> decode_chunk_table(const LazCoding& coding, const std::string& table,
                                              std::uint32_t count, std::uint32_t chunk_points) {
  // LASzip does not hand its table out, but it shows where it goes for each chunk's first point.
  const std::string start = file_start(coding, chunk_points, true);
  OpenReader open(start + table, [] { return std::span<char>(); });
  std::vector<std::uint64_t> starts{0};
  for (laszip_I64 chunk = 1; chunk < count && open.is_open; ++chunk) {
    if (laszip().seek_point(open.reader.handle, chunk * chunk_points) != 0) break;
    starts.push_back(open.buffer.position() - start.size());
  }
  return starts;
}

#else

void require_laszip(const std::string& path) {
  fail_without_laszip(path, "and this nlpum was built without it");
}

// No LazFile can be opened, so nothing reaches these.
class ChunkDecoder::Session {};
// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one keeps it.
ChunkDecoder::ChunkDecoder(const LazCoding& /*coding*/, ByteSource /*source*/,
                           std::optional<LazLayer> /*only*/) {}
bool ChunkDecoder::decode(std::span<StoredPoint> /*points*/) { return false; }
std::uint64_t ChunkDecoder::bytes_used() const { return 0; }
bool decode_records(const LazCoding& /*coding*/, std::span<char> /*chunk*/, std::uint64_t /*count*/,
                    const std::function<void(std::string&)>& /*take*/) {
  return false;
}
bool compress_las(const std::string& /*from*/, const std::string& /*to*/, std::uint64_t /*count*/) {
  return false;
}
std::vector<std::uint64_t> decode_chunk_table(const LazCoding& /*coding*/,
                                              const std::string& /*table*/, std::uint32_t /*count*/,
                                              std::uint32_t /*chunk_points*/) {
  return {};
}

#endif

ChunkDecoder::~ChunkDecoder() = default;

}  // namespace nlpum::plugin
