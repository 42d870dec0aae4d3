// SPDX-License-Identifier: MIT
#include "base/remembered.hpp"

#include <map>
#include <mutex>
#include <thread>
#include <utility>

namespace nlpum {
namespace {

class Remembered final : public Interpolator {
 public:
  explicit Remembered(std::shared_ptr<const Interpolator> field) : field_(std::move(field)) {}

  void fill(std::span<const double> x, std::span<const double> y,
            std::span<double> cells) const override {
    Answers& last = own_answers();
    if (std::ranges::equal(x, last.x) && std::ranges::equal(y, last.y)) {
      std::ranges::copy(last.cells, cells.begin());
      return;
    }
    field_->fill(x, y, cells);
    last.x.assign(x.begin(), x.end());
    last.y.assign(y.begin(), y.end());
    last.cells.assign(cells.begin(), cells.end());
  }

  void sample(std::span<Point> positions) const override {
    std::vector<Point>& last = own_answers().positions;
    const auto is_same = [](const Point& a, const Point& b) { return a.x == b.x && a.y == b.y; };
    if (std::ranges::equal(positions, last, is_same)) {
      std::ranges::copy(last, positions.begin());
      return;
    }
    field_->sample(positions);
    last.assign(positions.begin(), positions.end());
  }

  [[nodiscard]] std::shared_ptr<const Interpolator> field(Quantity quantity) const override {
    return field_->field(quantity);
  }

 private:
  struct Answers {
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> cells;
    std::vector<Point> positions;
  };

  Answers& own_answers() const {
    const std::lock_guard lock(mutex_);
    return answers_[std::this_thread::get_id()];
  }

  std::shared_ptr<const Interpolator> field_;
  mutable std::mutex mutex_;
  mutable std::map<std::thread::id, Answers> answers_;
};

}  // namespace

std::shared_ptr<const Interpolator> make_remembered(std::shared_ptr<const Interpolator> field) {
  return std::make_shared<Remembered>(std::move(field));
}

}  // namespace nlpum
