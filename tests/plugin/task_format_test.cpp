// SPDX-License-Identifier: MIT
#include <boost/test/unit_test.hpp>
#include <filesystem>

#include "options/parse.hpp"
#include "workspace/executor.hpp"

namespace nlpum::plugin {
namespace {

/// Returns what it was sent.
struct Echo {
  ReadOptions read;
  Options surface;

  Echo operator()(int /*threads*/) const { return *this; }
};

Echo full_echo() {
  const Request request = parse_flags({"-l", "a", "-l", "b", "-zfield", "depth", "-class", "2,9",
                                       "-srcnodata", "-9999", "-a", "nlpum:noise=0.25"});
  Echo echo{request.read, request.surface};
  echo.read.follow_lines = true;
  echo.surface.adaptive.faults = {{{1, 2, 3}, {4, 5, 6}}, {}};
  return echo;
}

std::string message_for(const Echo& echo) {
  return encode_task(task_name<Echo>, pack(echo), std::filesystem::current_path());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(task_format)

BOOST_AUTO_TEST_CASE(a_task_and_its_result_make_the_round_trip) {
  const auto back = unpack<Echo>(decode_reply(run_encoded_task(message_for(full_echo()), 1)));
  BOOST_TEST(back.read.layers == (std::vector<std::string>{"a", "b"}));
  BOOST_TEST(back.read.z_field == "depth");
  BOOST_TEST(back.read.classes == (std::vector{2, 9}));
  BOOST_TEST(back.read.nodata.value_or(0) == -9999);
  BOOST_TEST(!back.read.spat);
  BOOST_TEST(back.read.follow_lines);
  BOOST_TEST(back.surface.adaptive.noise.value_or(0) == 0.25);
  BOOST_REQUIRE(back.surface.adaptive.faults.size() == 2);
  BOOST_TEST(back.surface.adaptive.faults[0].at(1).z == 6);
}

BOOST_AUTO_TEST_CASE(a_task_that_is_cut_short_is_an_error) {
  const std::string bytes = pack(full_echo());
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    BOOST_CHECK_THROW(unpack<Echo>(std::string_view(bytes).substr(0, size)), std::runtime_error);
  }
}

BOOST_AUTO_TEST_CASE(a_worker_refuses_a_task_from_another_build) {
  std::string message = message_for(full_echo());
  // The message starts with the length of the sources' hash, and then the hash.
  BOOST_REQUIRE(unpack<std::string>(message).size() == 64);
  message[sizeof(std::size_t)] ^= 1;
  BOOST_CHECK_EXCEPTION(decode_reply(run_encoded_task(message, 1)), std::runtime_error,
                        [](const std::runtime_error& error) {
                          return std::string_view(error.what()).find("another build") !=
                                 std::string_view::npos;
                        });
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace nlpum::plugin
