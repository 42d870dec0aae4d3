// SPDX-License-Identifier: MIT
#include "options/group_rules.hpp"

#include <stdexcept>

namespace nlpum::plugin {

void check_groups(const Request& request) {
  const auto refuse = [](bool is_given, const std::string& what) {
    if (!is_given) return;
    throw std::invalid_argument(what +
                                " cannot be used with a band for each date or column; leave it "
                                "out, or choose one band with -where and -zfield");
  };
  refuse(request.read.needs_ground(), "-surface");
  refuse(request.read.band_count() > 1, "a second layer or query");
  refuse(!request.cliff_lines.empty(), "-cliff_lines");
  refuse(!request.preview.empty(), "-preview");
  refuse(!request.water_outlines.empty(), "-water_outlines");
}

}  // namespace nlpum::plugin
