// SPDX-License-Identifier: MIT
// Byte positions are those of the public header block in the ASPRS LAS specification.
#include "read/las/las_writer.hpp"

#include <cmath>

#include "read/las/provenance.hpp"

namespace nlpum::plugin {
namespace {

constexpr std::size_t kRecordHeadBytes = 54;

}  // namespace

LasWriter::LasWriter(const std::string& path, LasFile& model, const std::string& origins)
    : header_(model.header()) {
  model.read(0, header_.records.start, start_);
  store(std::uint32_t{0}, &start_[100]);
  std::string head;
  std::string contents;
  for (const VariableRecord& record : model.records()) {
    // These describe the layout of the old file.
    if (record.user.starts_with("laszip") || record.user.starts_with("copc") ||
        record.user.starts_with("LAStools") || record.user.starts_with(kGeneratingSoftware))
      continue;
    if (record.bytes > UINT16_MAX) {
      warn(model.path() + ": a record of " + std::to_string(record.bytes) +
           " bytes, such as waveforms, is not copied");
      continue;
    }
    // Those that came after the points now come before them, where LASzip keeps them.
    const bool is_extended = record.start > header_.points_start;
    model.read(record.start - (is_extended ? 60 : kRecordHeadBytes),
               is_extended ? 60 : kRecordHeadBytes, head);
    model.read(record.start, record.bytes, contents);
    add_variable_record(is_extended ? head.erase(22, 6) : head, contents);
  }
  add_variable_record(kGeneratingSoftware, kOriginsRecord, origins);
  start_[6] = static_cast<char>(start_[6] & ~0x2);  // No waveforms follow.
  if (header_.minor_version >= 3 && header_.records.start >= 235)
    store(std::uint64_t{0}, &start_[227]);
  if (header_.minor_version >= 4) std::fill_n(&start_[235], 12, '\0');
  start(path);
}

LasWriter::LasWriter(const std::string& path, const adaptive::Extent& extent,
                     const std::string& crs_wkt, bool is_in_degrees)
    : start_("LASF") {
  constexpr std::uint16_t kHeaderBytes = 375;
  start_.resize(kHeaderBytes);
  start_[6] = 0x10;  // The CRS is WKT.
  start_[24] = 1;
  start_[25] = static_cast<char>(header_.minor_version = 4);
  store(kHeaderBytes, &start_[94]);
  header_.format = 6;
  header_.point_bytes = kLasPointBytes[header_.format];
  store(static_cast<std::uint16_t>(header_.point_bytes), &start_[105]);
  const std::array ranges{extent.box.x, extent.box.y, extent.heights};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double finest = axis < 2 && is_in_degrees ? 1e-9 : 1e-4;
    header_.offset[axis] = std::round(ranges[axis].middle());
    header_.scale[axis] =
        std::max(finest, std::pow(10, std::ceil(std::log10((ranges[axis].length() + 1) / 4e9))));
    store(header_.scale[axis], &start_[131 + 8 * axis]);
    store(header_.offset[axis], &start_[155 + 8 * axis]);
  }
  if (!crs_wkt.empty()) add_variable_record("LASF_Projection", 2112, crs_wkt + '\0');
  start(path);
}

void LasWriter::add_variable_record(std::string head, const std::string& contents) {
  store(static_cast<std::uint16_t>(contents.size()), &head[20]);
  start_ += head + contents;
  store(load<std::uint32_t>(&start_[100]) + 1, &start_[100]);
}

void LasWriter::add_variable_record(std::string_view user, int id, const std::string& contents) {
  std::string head(kRecordHeadBytes, '\0');
  user.copy(&head[2], user.size());
  store(static_cast<std::uint16_t>(id), &head[18]);
  add_variable_record(std::move(head), contents);
}

void LasWriter::start(const std::string& path) {
  std::fill_n(&start_[58], 32, '\0');
  kGeneratingSoftware.copy(&start_[58], kGeneratingSoftware.size());
  header_.point_count = 0;
  store(static_cast<std::uint8_t>(header_.format), &start_[104]);
  store(static_cast<std::uint32_t>(start_.size()), &start_[96]);
  file_.reset(VSIFOpenL(path.c_str(), "wb"));
  waiting_ = start_;
}

void LasWriter::flush() {
  is_whole_ = is_whole_ && file_ &&
              VSIFWriteL(waiting_.data(), 1, waiting_.size(), file_.get()) == waiting_.size();
  waiting_.clear();
}

bool LasWriter::add(const char* record, const Point& position, int classification) {
  if (waiting_.size() > 1 << 20) flush();
  waiting_.append(record, header_.point_bytes);
  char* copy = &waiting_[waiting_.size() - header_.point_bytes];
  const std::array xyz{position.x, position.y, position.z};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double steps = std::round((xyz[axis] - header_.offset[axis]) / header_.scale[axis]);
    if (steps < INT32_MIN || steps > INT32_MAX) return false;
    store(static_cast<std::int32_t>(steps), copy + 4 * axis);
    bounds_[axis].add(steps * header_.scale[axis] + header_.offset[axis]);
  }
  const int flags = header_.format >= 6 || header_.minor_version == 0 ? 0 : copy[15] & 0xE0;
  copy[header_.format >= 6 ? 16 : 15] = static_cast<char>(flags | classification);
  ++by_return_[parse_record(copy, header_).attributes.return_number];
  return ++header_.point_count <= UINT32_MAX || header_.minor_version >= 4;
}

bool LasWriter::finish() {
  flush();
  const bool has_legacy_counts = header_.format < 6 && header_.point_count <= UINT32_MAX;
  for (std::size_t i = 0; i < by_return_.size(); ++i) {
    const std::uint64_t count = i == 0 ? header_.point_count : by_return_[i];
    if (i <= 5)
      store(static_cast<std::uint32_t>(has_legacy_counts ? count : 0), &start_[107 + 4 * i]);
    if (header_.minor_version >= 4) store(count, &start_[247 + 8 * i]);
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    store(bounds_[axis].high, &start_[179 + 16 * axis]);
    store(bounds_[axis].low, &start_[187 + 16 * axis]);
  }
  waiting_ = start_;
  is_whole_ = is_whole_ && VSIFSeekL(file_.get(), 0, SEEK_SET) == 0;
  flush();
  return file_ && VSIFCloseL(file_.release()) == 0 && is_whole_;
}

}  // namespace nlpum::plugin
