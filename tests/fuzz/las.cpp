// SPDX-License-Identifier: MIT
#include "point_file.hpp"
#include "read/las/las_reader.hpp"

void nlpum::fuzz::try_input(std::string& input) {
  plugin::ReadOptions options;
  if (input.size() % 2 == 1) options.classes = {2, 9};
  options.returns = static_cast<plugin::Returns>(input.size() % 3);
  try_reader(plugin::read_las, input, options);
}
