// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <fstream>
#include <iterator>

#include "fixtures.hpp"
#include "options/help.hpp"
#include "options/parse.hpp"
#include "options/table.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

Request parse(const std::string& line) { return parse_command_line(split(line, ' ')); }

}  // namespace

BOOST_AUTO_TEST_SUITE(options)

BOOST_AUTO_TEST_CASE(flags_stand_anywhere_ignore_case_and_keep_the_last_value) {
  const Request request =
      parse("-outsize 1 2 in -TXE -8 +8 out -OutSize 3 4 -f HFA -co A=1 -co B=2");
  BOOST_TEST(request.source == "in");
  BOOST_TEST(request.destination == "out");
  BOOST_TEST(request.grid.x.edges.value().from == -8);
  BOOST_TEST(request.grid.x.edges.value().to == 8);
  BOOST_TEST(request.grid.x.cells == 3);
  BOOST_TEST(request.grid.y.cells == 4);
  BOOST_TEST(request.write.format == "HFA");
  BOOST_TEST(join(request.write.creation_options) == "A=1, B=2");
}

BOOST_AUTO_TEST_CASE(every_key_reaches_its_setting) {
  const Request request = parse(
      "-a NLPUM:Method=paper::kernel=imq:weight=wendland4:shape=3:power=0:epsilon=1e-9:"
      "threshold=0.5:nodata=-1 in out");
  const PaperOptions& paper = request.surface.paper;
  BOOST_CHECK(request.surface.method == Method::kPaper);
  BOOST_CHECK(paper.kernel == Kernel::kInverseMultiquadric);
  BOOST_CHECK(paper.weight == Weight::kWendland4);
  BOOST_TEST(paper.shape == 3);
  BOOST_TEST(paper.power == 0);
  BOOST_TEST(paper.epsilon == 1e-9);
  BOOST_TEST(paper.threshold == 0.5);
  BOOST_TEST(request.write.nodata.value() == -1);
}

BOOST_AUTO_TEST_CASE(the_adaptive_keys_reach_their_settings) {
  const auto settings = [](const std::string& keys) {
    return parse("in out -a nlpum" + keys).surface.adaptive;
  };
  for (const char* defaults : {"", ":noise=AUTO:cliffs=Auto:min_cliff=0"}) {
    BOOST_TEST(!settings(defaults).noise.has_value());
    BOOST_TEST(settings(defaults).cliffs);
    BOOST_TEST(settings(defaults).min_cliff == 0);
  }
  BOOST_TEST(settings(":noise=0").noise.value() == 0);
  BOOST_TEST(settings(":noise=0.25").noise.value() == 0.25);
  BOOST_TEST(!settings(":cliffs=off").cliffs);
  BOOST_TEST(settings(":min_cliff=1.5").min_cliff == 1.5);
}

BOOST_AUTO_TEST_CASE(each_kernel_name_gives_its_kernel) {
  const std::vector<std::pair<std::string, Kernel>> kernels{
      {"gaussian", Kernel::kGaussian},   {"imq", Kernel::kInverseMultiquadric},
      {"matern0", Kernel::kMatern0},     {"matern2", Kernel::kMatern2},
      {"matern4", Kernel::kMatern4},     {"wendland0", Kernel::kWendland0},
      {"wendland2", Kernel::kWendland2}, {"wendland4", Kernel::kWendland4}};
  for (const auto& [name, kernel] : kernels) {
    BOOST_CHECK(parse("in out -a nlpum:method=paper:kernel=" + name).surface.paper.kernel ==
                kernel);
  }
}

BOOST_AUTO_TEST_CASE(a_second_algorithm_forgets_the_first) {
  const Request request = parse("-a nlpum:nodata=1:method=paper -a nlpum in out");
  BOOST_TEST(!request.write.nodata.has_value());
  BOOST_CHECK(request.surface.method == Method::kAdaptive);
}

BOOST_AUTO_TEST_CASE(a_bad_option_is_named) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"-outsiz 1 1", "the nearest is -outsize"},
      {"-txe abc 8", "-txe: expected a number, not 'abc'"},
      {"-txe 3 3", "-txe: expected two different edges"},
      {"-tye 0 inf", "-tye: expected a finite number"},
      {"-tye 0", "-tye needs YMIN YMAX"},
      {"-outsize 2.9 2", "not '2.9'"},
      {"-outsize 50% 2", "not '50%'"},
      {"-outsize -1 2", "not '-1'"},
      {"-outsize 1e10 2", "not '1e10'"},
      {"-tr 0 1", "-tr: expected a number above 0"},
      {"-tr 1 1 -outsize 2 2", "-tr and -outsize"},
      {"-ot Flaot32", "did you mean Float32?"},
      {"-co COMPRESS", "-co: expected NAME=VALUE"},
      {"-tap", "-tap needs the cell size"},
      {"-clipsrc spat_extent", "needs -spat"},
      {"-clipsrc 0 0 1", "-clipsrc needs four numbers"},
      {"-a liner", "did you mean linear?"},
      {"-a invdist:powr=2", "did you mean power?"},
      {"-a invdist:power=two", "power: expected a number"},
      {"-a nlpum:kernal=imq", "the nearest is kernel"},
      {"-a nlpum:paper", "expected KEY=VALUE"},
      {"-a nlpum:nodata=1,5", "nodata: expected a number"},
      {"-a nlpum:power=-1", "power: expected"},
      {"-a nlpum:threshold=1", "threshold: expected"},
      {"-a nlpum:noise=-1", "noise: expected auto or a number of at least 0, not '-1'"},
      {"-a nlpum:noise=low", "noise: expected auto or"},
      {"-a nlpum:noise=inf", "noise: expected auto or"},
      {"-a nlpum:cliffs=of", "did you mean off?"},
      {"-a nlpum:min_cliff=-2", "min_cliff: expected a number of at least 0"},
      {"-a nlpum:min_cliff=nan", "min_cliff: expected a finite number"}};
  for (const auto& bad : cases) {
    const std::string error = error_of([&] { parse("in out " + bad.first); });
    BOOST_TEST(contains(error, bad.second), bad.first << " gave: " << error);
  }
}

BOOST_AUTO_TEST_CASE(flags_alone_take_no_names) {
  BOOST_TEST(parse_flags({"-tr", "2", "3"}).grid.y.cell_size == 3);
  BOOST_TEST(contains(error_of([] { parse_flags({"in"}); }), "expected a flag, not 'in'"));
}

BOOST_AUTO_TEST_CASE(settings_join_their_values_with_commas) {
  const Request request = parse_settings({{"TR", "2,3"},
                                          {"tap", "yes"},
                                          {"l", "a,b"},
                                          {"where", "k IN (1,2)"},
                                          {"oo", "A=x,y,B=1"},
                                          {"clipsrc", "4,3,2,1"},
                                          {"noise", "0"}});
  BOOST_TEST(request.grid.y.cell_size == 3);
  BOOST_TEST(request.grid.aligned);
  BOOST_TEST(join(request.read.layers) == "a, b");
  BOOST_TEST(request.read.where == "k IN (1,2)");
  BOOST_TEST(join(request.read.open_options, " ") == "A=x,y B=1");
  BOOST_TEST(request.read.clip.rectangle.value().x_min == 2);
  BOOST_TEST(request.surface.adaptive.noise.value() == 0);
  BOOST_TEST(contains(error_of([] { parse_settings({{"tr", "2"}}); }), "tr: expected 2 numbers"));
  BOOST_TEST(find_setting("of") == nullptr);
}

BOOST_AUTO_TEST_CASE(help_lists_every_option_within_80_columns) {
  const std::string help = help_text();
  for (const Option& flag : flags()) BOOST_TEST(contains(help, "\n  " + flag.name));
  for (const Option& key : keys()) BOOST_TEST(contains(help, "\n  " + key.name + "="));
  for (const std::string& line : split(help, '\n')) BOOST_TEST(line.size() <= 80U);
}

BOOST_AUTO_TEST_CASE(the_reference_page_is_current) {
  std::ifstream file(NLPUM_OPTIONS_PAGE);
  const std::string page(std::istreambuf_iterator<char>(file), {});
  BOOST_CHECK_MESSAGE(page == options_page(), "run: cmake --build build --target options_page");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
