// SPDX-License-Identifier: MIT
#include "front_ends/driver/dataset_spec.hpp"

#include "front_ends/driver/read_only.hpp"
#include "harness.hpp"
#include "options/parse.hpp"

void nlpum::fuzz::try_input(std::string& input) {
  allow_refusal([&] { driver::check_query("sql", input, true); });
  for (const auto parse : {driver::parse_nlpum_file, driver::parse_connection_string}) {
    allow_refusal([&] {
      std::vector<plugin::Setting> settings;
      for (const driver::Setting& setting : parse(input).settings) {
        settings.emplace_back(setting.name, setting.value);
      }
      plugin::parse_settings(settings);
    });
  }
}
