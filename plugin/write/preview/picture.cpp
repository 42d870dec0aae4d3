// SPDX-License-Identifier: MIT
#include "write/preview/picture.hpp"

#include <algorithm>
#include <cmath>

#include "support/gdal.hpp"

namespace nlpum::plugin {
namespace {

constexpr int kChannels = 4;

double distance_to_segment(double x, double y, const Point& from, const Point& to) {
  const double dx = to.x - from.x;
  const double dy = to.y - from.y;
  const double square = dx * dx + dy * dy;
  const double along =
      square > 0 ? std::clamp(((x - from.x) * dx + (y - from.y) * dy) / square, 0.0, 1.0) : 0;
  return std::hypot(x - from.x - along * dx, y - from.y - along * dy);
}

int pixel_within(double position, int count) {
  return static_cast<int>(std::clamp(position, 0.0, static_cast<double>(count)));
}

}  // namespace

Picture::Picture(int columns, int rows)
    : columns_(columns),
      rows_(rows),
      bytes_(static_cast<std::size_t>(columns) * rows * kChannels) {}

void Picture::paint(int column, int row, const Colour& colour, double share) {
  std::size_t at = (static_cast<std::size_t>(row) * columns_ + column) * kChannels;
  for (const double channel : colour) {
    const double mixed = std::lerp(static_cast<double>(bytes_[at]), channel, share);
    bytes_[at++] = static_cast<std::uint8_t>(std::lround(std::clamp(mixed, 0.0, 255.0)));
  }
}

void Picture::draw(const Line& line, double width, const Colour& colour) {
  const double reach = (width + 1) / 2;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point& from = line[i - 1];
    const Point& to = line[i];
    const int left = pixel_within(std::min(from.x, to.x) - reach, columns_);
    const int right = pixel_within(std::max(from.x, to.x) + reach + 1, columns_);
    const int top = pixel_within(std::min(from.y, to.y) - reach, rows_);
    const int bottom = pixel_within(std::max(from.y, to.y) + reach + 1, rows_);
    for (int row = top; row < bottom; ++row) {
      for (int column = left; column < right; ++column) {
        const double cover = reach - distance_to_segment(column + 0.5, row + 0.5, from, to);
        if (cover > 0) paint(column, row, colour, std::min(cover, 1.0));
      }
    }
  }
}

void Picture::write_png(const std::string& path, const std::string& name) const {
  register_all_drivers();
  const std::string failure = "cannot write " + name;
  const ErrorTrap trap;
  const Dataset pixels(
      GDALCreate(GDALGetDriverByName("MEM"), "", columns_, rows_, kChannels, GDT_Byte, nullptr));
  trap.check(failure, pixels != nullptr);
  // GDAL's one function for reading and writing takes no pointer to const.
  auto* const bytes = const_cast<std::uint8_t*>(bytes_.data());
  trap.check(failure, GDALDatasetRasterIO(pixels.get(), GF_Write, 0, 0, columns_, rows_, bytes,
                                          columns_, rows_, GDT_Byte, kChannels, nullptr, kChannels,
                                          kChannels * columns_, 1) == CE_None);
  Dataset file(GDALCreateCopy(GDALGetDriverByName("PNG"), path.c_str(), pixels.get(), FALSE,
                              nullptr, nullptr, nullptr));
  const bool was_made = file != nullptr;
  file.reset();
  trap.check(failure, was_made);
}

}  // namespace nlpum::plugin
