// SPDX-License-Identifier: MIT
#include "job/job.hpp"

#include <cpl_multiproc.h>
#include <cpl_string.h>

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "fixtures.hpp"
#include "job/layer_job.hpp"
#include "options/parse.hpp"
#include "support/text.hpp"
#include "support/threads.hpp"

namespace nlpum::plugin {
namespace {

struct Files {
  MemoryFile source{"job/in.csv", "0.3,1,5\n9.5,1,6\n4,7.2,7\n"};
  MemoryFile destination{"job/out.tif", "earlier"};

  [[nodiscard]] Request request(const std::string& flags) const {
    return parse_command_line(split(flags + " " + source.path() + " " + destination.path(), ' '));
  }
};

LayerJob load_layer(const Request& request) { return load_job(request).layers[0]; }

}  // namespace

BOOST_FIXTURE_TEST_SUITE(job, Files)

BOOST_AUTO_TEST_CASE(the_surface_is_told_the_smaller_cell_side) {
  BOOST_TEST(load_layer(request("-txe 8 0 -tye 0 8 -outsize 16 4")).options.cell_size == 0.5);
  BOOST_TEST(load_layer(request("-tr 2 0.25")).options.cell_size == 0.25);
}

BOOST_AUTO_TEST_CASE(a_cell_size_alone_puts_the_edges_on_its_multiples) {
  const Grid grid = load_job(request("-tr 0.1 2")).layout.grid;
  BOOST_TEST(grid.x_origin == 0.3, boost::test_tools::tolerance(1e-12));
  BOOST_TEST(grid.x_step == 0.1);
  BOOST_TEST(grid.columns == 92);
  BOOST_TEST(grid.y_origin == 8);
  BOOST_TEST(grid.y_step == -2);
  BOOST_TEST(grid.rows == 4);
}

BOOST_AUTO_TEST_CASE(gdal_num_threads_sets_the_thread_count) {
  const auto threads_for = [&](const char* setting) {
    const CPLConfigOptionSetter scope("GDAL_NUM_THREADS", setting, false);
    return load_layer(request("-q")).options.threads;
  };
  BOOST_TEST(threads_for("3") == 3);
  BOOST_TEST(threads_for("") == team_size(0));
  BOOST_TEST(threads_for("all_cpus") == CPLGetNumCPUs());
  BOOST_TEST(contains(error_of([&] { threads_for("many"); }), "GDAL_NUM_THREADS"));
}

BOOST_AUTO_TEST_CASE(progress_only_rises_and_ends_at_one) {
  std::vector<double> shares;
  grid_to_file(request("-outsize 600 300"), [&](double done) {
    shares.push_back(done);
    return true;
  });
  BOOST_TEST_REQUIRE(shares.size() > 6U);
  BOOST_TEST(std::ranges::is_sorted(shares));
  BOOST_TEST(shares.back() == 1);
}

BOOST_AUTO_TEST_CASE(cancelling_leaves_only_the_earlier_files) {
  for (const double stop : {0.0, 0.5}) {
    const Progress progress = [&](double done) { return done < stop; };
    BOOST_TEST(error_of([&] { grid_to_file(request("-outsize 600 300"), progress); }) ==
               "cancelled");
    VSIStatBufL status;
    BOOST_TEST_REQUIRE(VSIStatL(destination.path().c_str(), &status) == 0);
    BOOST_TEST(status.st_size == 7);
    BOOST_TEST(CPLStringList(VSIReadDir("/vsimem/job")).size() == 2);
  }
}

BOOST_AUTO_TEST_CASE(points_in_memory_are_skipped_clipped_and_scaled) {
  const LoadedJob job = load_points(parse_settings({{"spat", "0,0,2,2"}, {"z_multiply", "3"}}),
                                    {{{0, 0, 1}, {1, 1, NAN}, {2, 2, 2}, {3, 3, 3}}, {}});
  BOOST_TEST_REQUIRE(job.layers[0].cloud.held().points.size() == 2U);
  BOOST_TEST(job.layers[0].cloud.held().points[1].z == 6);
  BOOST_TEST(job.layout.grid.y_origin == 2);
  BOOST_TEST(contains(error_of([] {
                        load_points({}, {{{NAN, 0, 0}}, {}});
                      }),
                      "point 0 is not finite"));
}

BOOST_AUTO_TEST_CASE(lidar_attributes_stay_with_their_points) {
  PointBatch batch;
  batch.append({{{0, 0, 1}, {0, 0, 2}, {0, 0, 3}}, {}, {{2, 1, 1}, {7, 1, 2}, {9, 2, 2}}}, 0, 3);
  batch.drop([](const Point& point) { return point.z == 2; });
  BOOST_TEST_REQUIRE(batch.attributes.size() == 2U);
  BOOST_TEST(batch.attributes[1].classification == 9);
  BOOST_TEST(batch.attributes[1].return_number == 2);
}

BOOST_AUTO_TEST_CASE(an_open_source_gives_an_open_raster) {
  register_all_drivers();
  const MemoryFile file("open.csv", "WKT,v\nPOINT (0 0),7\nPOINT (4 4),7\n");
  const Dataset points(GDALOpenEx(file.path().c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr));
  for (const char* format : {"MEM", "GTiff", "COG"}) {
    Request request = parse_flags({"-zfield", "v", "-outsize", "2", "2", "-of", format});
    request.destination = destination.path();
    const Dataset raster = grid_to_dataset(request, points.get());
    double cell = 0;
    BOOST_TEST(GDALRasterIO(GDALGetRasterBand(raster.get(), 1), GF_Read, 1, 1, 1, 1, &cell, 1, 1,
                            GDT_Float64, 0, 0) == CE_None);
    BOOST_TEST(cell == 7, boost::test_tools::tolerance(1e-9));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
