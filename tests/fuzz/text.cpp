// SPDX-License-Identifier: MIT
#include "point_file.hpp"
#include "read/text/text_reader.hpp"

void nlpum::fuzz::try_input(std::string& input) {
  const bool is_xz = input.starts_with("\xFD");
  try_reader(plugin::read_text, input, {},
             is_xz                      ? "a.xz"
             : input.starts_with("BZh") ? "a.bz2"
                                        : "a.pts");
  try_reader(plugin::read_text, input, {.where = "z > 0 AND field_1 IS NOT NULL"});
  try_reader(plugin::read_text, input, {.z_field = "depth", .skip_failures = true});
  try_reader(plugin::read_text, input, {.columns = {"3", "2", "4"}});
}
