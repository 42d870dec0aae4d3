// SPDX-License-Identifier: MIT
#include "point_file.hpp"
#include "read/text/text_reader.hpp"

void nlpum::fuzz::try_input(std::string& input) {
  try_reader(plugin::read_text, input, {});
  try_reader(plugin::read_text, input, {.z_field = "depth", .skip_failures = true});
  try_reader(plugin::read_text, input, {.columns = {"3", "2", "4"}});
}
