// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <random>

#include "fixtures.hpp"
#include "read/source.hpp"
#include "read/text/text_reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

using Words = std::vector<std::string>;

/// Writes random points in a random one of the ways that people do.
class Sample {
 public:
  Sample(unsigned seed, std::size_t rows) : random_(seed) {
    separator_ = pick({",", ", ", ";", "\t", "|", " ", "   "});
    mark_ = pick({".", ","});
    group_ = pick({"", "", mark_ == "." ? "," : ".", "'", "\xA0"});
    end_ = pick({"\n", "\r\n", "\r"});
    quotes_all_ = one_in(4);
    const bool has_header = !one_in(4);
    order_ = {0, 1, 2};
    if (has_header) {
      if (one_in(2)) order_.insert(order_.end(), {3, 4});
      std::ranges::shuffle(order_, random_);
    }
    if (one_in(3)) text_ += "Survey of the north yard, May 2020" + end_ + end_;
    if (has_header) {
      add_row({pick({"x", "Easting", "LON"}), pick({"Y", "northing (m)", "lat"}),
               pick({"z", "Depth", "H\xF6he"}), "id", "note"});
      if (one_in(3)) add_row({"m", "m", "m", "-", "-"});
    }
    for (std::size_t i = 0; i < rows; ++i) add_point(i);
    if (one_in(2)) text_.resize(text_.size() - end_.size());
  }

  /// The text is Latin-1 until here.
  std::string encoded() {
    const std::string mark = pick({"", "\xEF\xBB\xBF", "\xFF\xFE", "\xFE\xFF"});
    std::string bytes = mark;
    for (const char letter : text_) {
      const auto code = static_cast<unsigned char>(letter);
      if (mark == "\xFE\xFF") bytes += '\0';
      if (mark.size() == 3 && code > 127) {
        bytes += {static_cast<char>(0xC0 | code >> 6), static_cast<char>(code & 0xBF)};
      } else {
        bytes += letter;
      }
      if (mark == "\xFF\xFE") bytes += '\0';
    }
    return bytes;
  }

  [[nodiscard]] const std::string& text() const { return text_; }

  std::vector<Point> points;
  std::size_t missing = 0;

 private:
  bool one_in(unsigned count) { return random_() % count == 0; }
  std::string pick(const Words& words) { return words[random_() % words.size()]; }

  std::string spell(double& number) {
    const std::size_t hundredths = random_() % (one_in(2) ? 1000000000 : 100000);
    const bool is_negative = one_in(4);
    number = (is_negative ? -1 : 1) * static_cast<double>(hundredths) / 100;
    std::string whole = std::to_string(hundredths / 100);
    for (auto at = std::ssize(whole) - 3; at > 0; at -= 3) whole.insert(at, group_);
    return (is_negative ? "-" : "") + whole + mark_ +
           std::to_string(100 + hundredths % 100).substr(1);
  }

  void add_point(std::size_t index) {
    if (one_in(20)) text_ += pick({"", "  ", "# checked", "> segment 2"}) + end_;
    Point point{};
    Words fields{spell(point.x), spell(point.y), spell(point.z), std::to_string(index),
                 pick({"kerb", "top, left; 2", "caf\xE9", "12", "a|b"})};
    if (one_in(15)) {
      fields[2] = pick({"NA", "NaN", "null", separator_[0] == ' ' ? "n/a" : ""});
      ++missing;
    } else {
      points.push_back(point);
    }
    add_row(fields);
  }

  void add_row(const Words& fields) {
    Words cells;
    for (const int column : order_) {
      const std::string& field = fields[column];
      const bool is_quoted = quotes_all_ || field.find(separator_[0]) != std::string::npos;
      cells.push_back(is_quoted ? '"' + field + '"' : field);
    }
    text_ += join(cells, separator_) + end_;
  }

  std::mt19937_64 random_;
  std::string separator_;
  std::string mark_;
  std::string group_;
  std::string end_;
  bool quotes_all_ = false;
  std::vector<int> order_;
  std::string text_;
};

void check_round_trip(unsigned seed, std::size_t rows) {
  Sample sample(seed, rows);
  const MemoryFile file("points.txt", sample.encoded());
  SourcePoints cloud;
  const std::string error = error_of([&] { cloud = read_text({file.path(), {}, 3}); });
  const auto numbers = [](const Point& p) { return std::array{p.x, p.y, p.z}; };
  const bool is_right = std::ranges::equal(cloud.points, sample.points, {}, numbers, numbers) &&
                        cloud.without_value == sample.missing && error.empty();
  BOOST_TEST(is_right, "seed " << seed << ": " << error << "\n" << sample.text().substr(0, 300));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(text_round_trip)

BOOST_AUTO_TEST_CASE(short_files_come_back_exactly_in_any_dialect) {
  for (unsigned seed = 0; seed < 600; ++seed) check_round_trip(seed, 3 + seed % 20);
}

BOOST_AUTO_TEST_CASE(files_of_several_blocks_come_back_exactly_in_any_dialect) {
  for (unsigned seed = 0; seed < 5; ++seed) check_round_trip(seed, 20000);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
