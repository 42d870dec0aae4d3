// SPDX-License-Identifier: MIT
#include <cpl_string.h>

#include <algorithm>
#include <array>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <random>

#include "fixtures.hpp"
#include "read/source.hpp"
#include "read/text/block_reader.hpp"
#include "read/text/fields.hpp"
#include "read/text/text_reader.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

SourcePoints read(const std::string& text, const std::string& z_field = "", int threads = 0) {
  const MemoryFile file("points.txt", text);
  return read_text({file.path(), {.z_field = z_field}, threads});
}

bool same(const std::vector<Point>& a, const std::vector<Point>& b) {
  return std::ranges::equal(
      a, b, [](const Point& p, const Point& q) { return p.x == q.x && p.y == q.y && p.z == q.z; });
}

std::string repeated(const std::string& line, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i) text += line;
  return text;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(text_reader)

BOOST_AUTO_TEST_CASE(every_spelling_gives_the_same_points) {
  for (const char* text : {
           "1,2,3\n4,-5,0.5\n",
           "1,2,3\r\n4,-5,0.5",
           "\n\n1 , 2,\t3\n\n+4,-5,5e-1\n \n",
           "  1   2  3 \n4\t\t-5 \t.5\n",
           "1\t2\t  3\n4\t-5\t0.5\n",
           "\357\273\2771 2 3\n4 -5 0.5\n",
           "x,y,z\n1,2,3\n4,-5,0.5\n",
           "# x y z\n1 2 3\n4 -5 0.5\n",
           "a,b,c\n1,2,3\n4,-5,0.5\n",
           "x,y,2020\n1,2,3\n4,-5,0.5\n",
           "Lat (deg),Lon (deg),zinc\n2,1,3\n-5,4,0.5\n",
           "id,Z,Y,X\n7,3,2,1\n8,0.5,-5,4\n",
           "name\tx\ty\tz\nOld mill\t1\t2\t3\n\t4\t-5\t0.5\n",
           "\"x\",\"y\",\"note\",\"z\"\n\"1\",2,\"a, b\",3\n4,-5,,0.5\n",
           "x,y,z\r1,2,3\r4,-5,0.5\r",
           "1;2;3\n4;-5;0,5\n;;\n",
           "1|2|3|\n4|-5|0.5|\n",
           "1,0 2,0 3,0\n4,0 -5,0 0,5\n",
           "1\t\t2\t\t3\n4\t-5\t5D-1\n\x1A",
           "sep=;\nSurvey of 12 May\n\ny;x;z\nm;m;m\n2;1;3\n-5;4;0,5\n",
           "Origin,100,200\nid,n,x,y,z\n1,9,1,2,3\n2,9,4,-5,0.5\n",
           "a,b,c\nm,m,m\n1,2,3\n4,-5,0.5\n",
           "# x and y in metres\n> one\n1 2 3 # first\n> two\n4 -5 0.5\n",
           "# lat lon depth\n2,1,3\n-5,4,0.5\n",
           "Northing (m) Easting (m) Elev (m)\n2 1 3\n-5 4 0.5\n",
           "y x z note\n2 1 3 old mill pond\n-5 4 0.5 kerb\n",
           "#,x,y,z\n1,1,2,3\n2,4,-5,0.5\n",
           "x,y,z\n1,2,3\nx,y,z\n4,-5,0.5\n",
           "id;Hochwert;Rechtswert;H\xD6HE\n1;2;1;3\n2;-5;4;0,5\n",
           "x,y,note,z\n1,2,\"two\nlines\",3\n4,-5,12\" pipe,0.5\n",
           "x,y,z,note\n1,2,3,\"\n4,-5,0.5,\"\n",
       }) {
    BOOST_TEST(same(read(text).points, {{1, 2, 3}, {4, -5, 0.5}}), text);
  }
}

BOOST_AUTO_TEST_CASE(a_name_decides_its_axis) {
  for (const std::string names :
       {"GPS_Lat,GPS_Lon,Depth", "decimalLatitude,decimalLongitude,v", "Local_N,Local_E,Local_Z",
        "gpslat,gpslon,v", "X (North),Y (East),Z", "X(N),Y(E),H", "Pos [lat],Pos [lon],v",
        "Norte,Este,Cota", "Breite,Länge,Wert", "Широта,Долгота,Высота", "纬度,经度,高程",
        "UTM33N_Y,UTM33N_X,v", "Northing,other,v"}) {
    BOOST_TEST(same(read(names + "\n2,1,3\n-5,4,0.5\n").points, {{1, 2, 3}, {4, -5, 0.5}}), names);
  }
  BOOST_TEST(same(read("Lat_err,GPS_Lat,GPS_Lon,n_fixes,z_error,GPS_Alt\n9,2,1,9,9,3\n").points,
                  {{1, 2, 3}}));
}

BOOST_AUTO_TEST_CASE(every_kind_of_header_gives_the_same_random_points) {
  const std::vector<std::pair<std::string, std::string>> kinds{
      {"50\n", "X Y Z"},
      {"Wells\n4\nid\nNorthing\nEasting\nElevation\n", "N Y X Z"},
      {"# Petrel Points with attributes\nVERSION 1\nBEGIN HEADER\nSTRING,Well\nX\nY\nZ\nEND "
       "HEADER\n",
       "\"a N\" X Y Z"},
      {"! made up\n@FILE, DATA, 80, 1\nY (NORTHING), 2, 2, 1, 1, 15\nX (EASTING), 1, 1, 1, 16, 30\n"
       "Z VALUE, 3, 3, 1, 31, 45, , -7777\n@\n1 1 -7777\n",
       "Y X Z"},
      {"/ survey\n/ FID Y X ALT\n/==== == == ==\nLine 10\n1 1 1 *\n//Flight 2\nTie 20\n",
       "N Y X Z"},
      {"VERSION .7\nFIELDS z x y rgb\nCOUNT 1 1 1 1\nPOINTS 50\nDATA ascii\n", "Z X Y N"},
      {"\"y\" \"x\" \"z\"\n", "\"N\" Y X Z"},
      {"y x z\n", "N Y X Z"},
      {"x,y,z\n", "X,Y,Z,N"},
      {"x,y,z,note,more\n", "X,Y,Z"},
      {"Point ID E N H\n", "PN X Y Z"},
      {"Well top  North  East  Depth\n", "PN Y X Z"}};
  for (unsigned seed = 0; seed < 5; ++seed) {
    std::mt19937_64 random(seed);
    std::uniform_real_distribution<double> spread(-1000, 1000);
    std::vector<Point> points(50);
    for (Point& point : points) point = {spread(random), spread(random), spread(random)};
    for (const auto& kind : kinds) {
      std::string text = kind.first;
      for (std::size_t i = 0; i < points.size(); ++i) {
        text += CPLString(kind.second)
                    .replaceAll('N', std::to_string(i + 1))
                    .replaceAll('X', to_text(points[i].x))
                    .replaceAll('Y', to_text(points[i].y))
                    .replaceAll('Z', to_text(points[i].z)) +
                '\n';
      }
      BOOST_TEST(same(read(text).points, points), kind.first);
      BOOST_TEST(
          read_text({MemoryFile("points.txt", text).path(), {.where = "z > 0"}}).points.size() ==
              static_cast<std::size_t>(
                  std::ranges::count_if(points, [](const Point& p) { return p.z > 0; })),
          kind.first);
      BOOST_TEST(contains(error_of([&] {
                            read(text + CPLString(kind.second).replaceAll("Z", "1O1") + '\n');
                          }),
                          "line"),
                 kind.first);
    }
  }
}

BOOST_AUTO_TEST_CASE(count_lines_are_added_up) {
  const MemoryFile file("scans.pts", "2\n1 2 3 -9 0 0 0\n4 5 6 -9 0 0 0\n2\n7 8 9 -9 0 0 0\n");
  const SourcePoints cloud = read_text({file.path()});
  BOOST_TEST(same(cloud.points, {{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}));
  BOOST_TEST(cloud.promised == 4U);
}

BOOST_AUTO_TEST_CASE(fields_after_the_last_in_use_do_not_matter) {
  BOOST_TEST(read("x,y,z,code\n1,2,3\n1,2,3,a\n1,2,3,tree,12,oak\n1,2,3,,\n").points.size() == 4U);
  BOOST_TEST(read("x y z\n1 2 3\n1 2 3 4\n1 2 3 4 5\n1 2 3\n1 2 3 see notes\n").points.size() ==
             5U);
  BOOST_TEST(read("x y z i\n" + repeated("1 2 3 4\n", 9) + "1 3 4\n").short_lines == 1U);
  BOOST_TEST(contains(error_of([] { read("Well top x y z gr\na 1 2 3 4\n"); }), "-columns"));
}

BOOST_AUTO_TEST_CASE(random_angles_are_read_in_every_spelling) {
  std::mt19937 random(1);
  for (const std::string spelling : {"D°M'S\"H", "HD°M′S″", "D° M' S\" H", "DdMmSsH", "D:M:SH",
                                     "D M S H", "H D M S", "D-M-SH"}) {
    for (const char separator : {',', ' '}) {
      std::string text;
      std::vector<Point> points(20);
      for (Point& point : points) {
        const auto angle = [&](const char* hemispheres, double& degrees) {
          const std::array<std::size_t, 4> parts{random() % 90, random() % 60, random() % 240,
                                                 random() % 2};
          const double seconds = static_cast<double>(parts[2]) / 4;
          degrees =
              (parts[3] == 0 ? 1 : -1) *
              (static_cast<double>(parts[0]) + static_cast<double>(parts[1]) / 60 + seconds / 3600);
          return std::string(CPLString(spelling)
                                 .replaceAll('D', std::to_string(parts[0]))
                                 .replaceAll('M', std::to_string(parts[1]))
                                 .replaceAll('S', to_text(seconds))
                                 .replaceAll('H', hemispheres[parts[3]]));
        };
        text += angle("NS", point.y) + separator;
        text += angle("EW", point.x) + separator + "0\n";
      }
      const auto is_near = [](const Point& a, const Point& b) {
        return std::hypot(a.x - b.x, a.y - b.y) < 1e-12;
      };
      std::vector<Point> found;
      BOOST_TEST(error_of([&] { found = read(text).points; }) == "");
      BOOST_TEST(std::ranges::equal(found, points, is_near), text);
    }
  }
  BOOST_TEST(same(read("x,y,z\n-0°30',12:15:00,1\n").points, {{-0.5, 12.25, 1}}));
  BOOST_TEST(contains(error_of([] { read("x,y,z\n1°,2°,3\n1°60',2°,3\n"); }), "line 3"));
  BOOST_TEST(contains(error_of([] { read("x,y,z\n1,2,3\n4,5,6\n7,8N,9\n"); }), "line 4"));
}

BOOST_AUTO_TEST_CASE(zfield_picks_the_column) {
  BOOST_TEST(same(read("x,y,z,Zinc\n1,2,3,4\n", "zinc").points, {{1, 2, 4}}));
  BOOST_TEST(contains(error_of([] { read("x,y,z\n1,2,3\n", "lead"); }), "one of: x, y, z"));
  BOOST_TEST(contains(error_of([] { read("1,2,3\n", "lead"); }), "-zfield"));
}

BOOST_AUTO_TEST_CASE(missing_values_are_counted) {
  const SourcePoints cloud = read("1,2,\n1,2,3\n4,5,NaN\n#N/A,5,6\n4,null,6\n4,5,NA\n");
  BOOST_TEST(same(cloud.points, {{1, 2, 3}}));
  BOOST_TEST(cloud.without_value == 5U);
}

BOOST_AUTO_TEST_CASE(a_doubtful_line_is_refused_with_its_number) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1,2,3\n\n4,5\n", "points.txt, line 3: expected 3 columns but found 2"},
      {"1,2,3\n4,5,6,7\n", "line 2: expected 3 columns but found 4"},
      {"1 2 3\n4 5\n6\n", "line 2: expected 3"},
      {"1 2 3\n4 5-6\n", "line 2: expected 3"},
      {"x,y,z\n1,2,3m\n", "line 2: z is '3m'"},
      {"1,2,3\r\n4,5,6\r#REF!,2,3\n", "line 3: x is '#REF!'"},
      {"1,2,oops\n1,2,3\n4,5,6\n", "line 1: z is 'oops'"},
      {"1,2\n1,2,3\n4,5,6\n", "line 1: expected 3"},
      {"x,y,z\nabout 1,2,3\n4,5,6\n", "line 2: x is 'about 1'"},
      {"1;2;3,5\n1;2;4,5\n1;2;3.5\n", "line 3: z is '3.5', but"},
      {"x,y,z\n1,2,\"1,234\"\n", "line 2: '1,234' may have a decimal mark"},
      {"x,y,z\n1.5,2,\"1,23.4\"\n", "line 2: z is '1,23.4'"},
      {"x,y,lon,lat,z\n1,2,3,4,5\n", "-columns"},
      {repeated("1,", kMostColumns + 1), "more than 16384 columns"},
      {std::string(BlockReader::kBlockBytes, '7'), "line 1: the line is longer"},
      {"1,2,3\n1,2,1e999\n", "line 2: z is '1e999'"},
      {"1,2,3\n1,2,+-3\n", "line 2: z is '+-3'"},
      {"1m,2m,3m\n1,2,3\n", "line 1: x is '1m'"},
      {"1 2 3 4\n", "-columns"},
      {"1 2\n", "line 1: expected x, y and z"},
      {"id,x,y\n1,2,3\n", "give -zfield"},
      {"x,y,depth,height\n1,2,3,4\n", "give -zfield"},
      {"a,b,c,z\n1,2,3,4\n", "which columns are the coordinates"},
      {std::string("II*\0\n", 5), "neither"},
      {"1 2 3\n" + std::string(BlockReader::kBlockBytes, '7'), "line 2: the line is longer"}};
  for (const auto& bad : cases) {
    const std::string error = error_of([&] { read(bad.first); });
    BOOST_TEST(contains(error, bad.second), bad.second << " is not in: " << error);
  }
}

BOOST_AUTO_TEST_CASE(random_points_come_back_exactly_and_in_order_on_any_thread_count) {
  std::mt19937_64 random(1);
  std::normal_distribution<double> spread(0, 1e6);
  std::vector<Point> points(40000);
  std::string text = "x y z\n";
  for (Point& point : points) {
    point = {spread(random), spread(random), 1 / spread(random)};
    text += join({to_text(point.x), to_text(point.y), to_text(point.z)}, " ") + "\n";
  }
  BOOST_TEST(text.size() > 5 * BlockReader::kBlockBytes);
  for (const int threads : {1, 2, 7}) BOOST_TEST(same(read(text, "", threads).points, points));
}

BOOST_AUTO_TEST_CASE(no_line_is_lost_at_the_edge_of_a_block) {
  const std::size_t count = 2 * BlockReader::kBlockBytes / 8;
  std::string text = repeated("1,2,345\n", count);
  for (int shift = 0; shift < 9; ++shift, text.insert(0, " ")) {
    BOOST_TEST(same(read(text).points, std::vector<Point>(count, {1, 2, 345})));
    BOOST_TEST(read(text.substr(0, text.size() - 1)).points.size() == count);
  }
}

BOOST_AUTO_TEST_CASE(line_ends_and_quoted_breaks_survive_the_edge_of_a_block) {
  const std::size_t count = BlockReader::kBlockBytes / 12;
  for (const std::string end : {"\r\n", "\r"}) {
    std::string text =
        join({"x,y,note,z", repeated(join({"1,2,\"a", "b\",3", ""}, end), count)}, end);
    for (int shift = 0; shift < 14; ++shift, text.insert(0, " ")) {
      const std::string place = "line " + std::to_string(2 * count + 2) + ":";
      BOOST_TEST(contains(error_of([&] { read(text + "oops"); }), place));
    }
  }
}

BOOST_AUTO_TEST_CASE(comments_may_fill_several_blocks) {
  const std::string comments = repeated("# a long preamble\n", 40000);
  BOOST_TEST(same(read(comments + "y,x,z\n2,1,3\n").points, {{1, 2, 3}}));
  BOOST_TEST(contains(error_of([&] { read(comments + "1,2,3\n4\n"); }), "line 40002:"));
}

BOOST_AUTO_TEST_CASE(the_first_of_several_bad_lines_is_the_one_reported) {
  const std::string part = repeated("1,2,3\n", 100000) + "oops\n";
  for (const int threads : {1, 4}) {
    BOOST_TEST(contains(error_of([&] { read(repeated(part, 3), "", threads); }), "line 100001:"));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
