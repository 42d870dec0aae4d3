// SPDX-License-Identifier: MIT
#include "front_ends/driver/dataset_spec.hpp"

#include <boost/test/unit_test.hpp>
#include <stdexcept>

using namespace nlpum::driver;

namespace {

std::string spelt(const DatasetSpec& spec) {
  std::string text;
  for (const Setting& setting : spec.settings) text += setting.name + "=" + setting.value + "|";
  return text + spec.source;
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_connection_string_splits_before_its_source) {
  for (const auto& [text, expected] : std::initializer_list<std::pair<const char*, const char*>>{
           {"nlpum:a.csv", "a.csv"},
           {"NLPUM:tr=2,2:l=x:12:30 a=b.csv", "tr=2,2|l=x|12:30 a=b.csv"},
           {"NLPUM:PG:dbname=x", "PG:dbname=x"},
           {"NLPUM:a_srs=EPSG:4326:a.csv", "a_srs=EPSG:4326|a.csv"},
           {"NLPUM:a_srs=WGS84:a.csv", "a_srs=WGS84|a.csv"},
           {R"(NLPUM:where="""t"" > '1:2'":"y=1/a.csv")", R"(where="t" > '1:2'|y=1/a.csv)"}}) {
    BOOST_CHECK_EQUAL(spelt(parse_connection_string(text)), expected);
  }
}

BOOST_AUTO_TEST_CASE(a_broken_connection_string_is_refused) {
  for (const char* text : {"", "NLPUM:", "NLPUM:tr=2,2", "NLPUM:tr=2,2:", "NLPUM:l=\"a:b",
                           "NLPUM:l=\"a\"b:c", "NLPUM:\"a\"b", "NLPUM:\"", "NLPUM:a_srs=EPSG:"}) {
    BOOST_CHECK_THROW(parse_connection_string(text), std::invalid_argument);
  }
}

BOOST_AUTO_TEST_CASE(a_file_from_a_windows_editor_is_read) {
  const DatasetSpec spec =
      parse_nlpum_file("\xEF\xBB\xBFnlpum 1\r\n\r\n# note\r\nSource=a #1.csv\r\n where = a=1 ");
  BOOST_CHECK_EQUAL(spelt(spec), "where=a=1|a #1.csv");
  BOOST_CHECK_EQUAL(spec.settings.at(0).line, 5);
}

BOOST_AUTO_TEST_CASE(a_broken_file_is_refused) {
  for (const char* text : {"", "nlpum ", "source=a", "nlpum 1", "nlpum 10\nsource=a",
                           "nlpum 1\nsource=a\ntr", "nlpum 1\nsource=a\nsource="}) {
    BOOST_CHECK_THROW(parse_nlpum_file(text), std::invalid_argument);
  }
}
