// SPDX-License-Identifier: MIT
// Scripts that were written for release 250e01e must keep working. Add to these lists; never edit
// one.
#include <boost/test/unit_test.hpp>
#include <sstream>

#include "options/parse.hpp"

namespace nlpum::plugin {
namespace {

Request parse_released(const std::string& flags) {
  std::vector<std::string> words;
  std::istringstream stream(flags + " in.csv out.tif");
  for (std::string word; stream >> word;) words.push_back(word);
  return parse_command_line(words);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(released_options)

BOOST_AUTO_TEST_CASE(every_released_flag_is_still_taken) {
  for (const char* flags :
       {"-txe 0 1 -tye 0 1 -outsize 2 2 -ot Float32 -of GTiff -co TILED=YES -a_srs EPSG:4326",
        "-tr 1 1 -tap -f GTiff -q -quiet -max_memory 1G", "-tr auto", "-like dem.tif",
        "-zfield z -decimal comma -srcnodata -9999 -skipfailures -z_increase 1 -z_multiply 2",
        "-columns 1,2,3 -class 2,9 -returns last -s_srs EPSG:4326 -t_srs EPSG:3857",
        "-l a -sql query -where x>0 -spat 0 0 1 1 -oo A=B",
        "-clipsrc area.gpkg -clipsrclayer a -clipsrcwhere x>0",
        "-clipsrc area.gpkg -clipsrcsql query",
        "-cutline c.gpkg -faults f.gpkg -breaklines b.gpkg -noise_field sd",
        "-bands value,error,slope,aspect,curvature,cliff,distance",
        "-cliff_lines c.gpkg -validate -residuals r.csv -report r.json -preview p.png"}) {
    BOOST_TEST_CONTEXT(flags) { BOOST_TEST(parse_released(flags).destination == "out.tif"); }
  }
}

BOOST_AUTO_TEST_CASE(every_released_key_still_sets_its_option) {
  const Request adaptive = parse_released(
      "-a nlpum:method=adaptive:nodata=-1:duplicates=median:radius=5:mask=hull:min=0:max=9"
      ":outliers=reject:noise=0.5:cliffs=off:min_cliff=2");
  BOOST_TEST((adaptive.duplicates == Duplicates::kMedian));
  BOOST_TEST(adaptive.limits.radius.value_or(0) == 5);
  BOOST_TEST(adaptive.reject_outliers);
  BOOST_TEST(adaptive.surface.adaptive.noise.value_or(0) == 0.5);
  BOOST_TEST(!adaptive.surface.adaptive.cliffs);
  BOOST_TEST(adaptive.surface.adaptive.min_cliff == 2);

  const PaperOptions paper =
      parse_released(
          "-a nlpum:method=paper:kernel=matern4:weight=wendland4:shape=2:power=3:epsilon=1e-9"
          ":threshold=0.01")
          .surface.paper;
  BOOST_TEST((paper.kernel == Kernel::kMatern4 && paper.weight == Weight::kWendland4));
  BOOST_TEST((paper.shape == 2 && paper.power == 3));
  BOOST_TEST((paper.epsilon == 1e-9 && paper.threshold == 0.01));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
