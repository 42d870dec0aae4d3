// SPDX-License-Identifier: MIT
#include "harness.hpp"
#include "options/parse.hpp"
#include "support/text.hpp"

void nlpum::fuzz::try_input(std::string& input) {
  input.resize(std::min(input.size(), input.find('\0')));  // No argument can hold a NUL.
  allow_refusal([&] { plugin::parse_command_line(plugin::split(input, ' ')); });
  allow_refusal([&] {
    plugin::Request request;
    plugin::parse_algorithm(input, request);
  });
}
