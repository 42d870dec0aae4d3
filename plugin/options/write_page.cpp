// SPDX-License-Identifier: MIT
// A build tool, not installed: writes the reference page to the file that it is given.
#include <fstream>
#include <iostream>

#include "options/help.hpp"

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "Usage: nlpum_write_page FILE\n";
    return 1;
  }
  std::ofstream page(argv[1]);
  page << nlpum::plugin::options_page() << std::flush;
  return page ? 0 : 1;
}
