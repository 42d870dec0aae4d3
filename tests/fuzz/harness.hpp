// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_error.h>

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace nlpum::fuzz {

/// What each fuzzer defines.
void try_input(std::string& input);

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// Bad input may only be refused with a message for the user. Any other exception, such as
/// bad_alloc or out_of_range, ends the fuzzer.
template <typename Parse>
void allow_refusal(const Parse& parse) {
  try {
    parse();
  } catch (const std::invalid_argument& error) {
    require(*error.what() != '\0');
  } catch (const std::runtime_error& error) {
    require(*error.what() != '\0');
  }
}

}  // namespace nlpum::fuzz

// NOLINTNEXTLINE(misc-definitions-in-headers,readability-identifier-naming): one to a program.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  CPLSetErrorHandler(CPLQuietErrorHandler);
  std::string input(data, data + size);
  nlpum::fuzz::try_input(input);
  return 0;
}
