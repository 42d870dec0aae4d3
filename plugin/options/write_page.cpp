// SPDX-License-Identifier: MIT
// A build tool, not installed: writes the reference page or the man page to the file that it is
// given.
#include <fstream>
#include <iostream>

#include "options/help.hpp"

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "Usage: nlpum_write_page markdown|man FILE\n";
    return 1;
  }
  std::ofstream page(argv[2]);
  const bool is_man = std::string(argv[1]) == "man";
  page << (is_man ? nlpum::plugin::man_page(NLPUM_VERSION) : nlpum::plugin::options_page())
       << std::flush;
  return page ? 0 : 1;
}
