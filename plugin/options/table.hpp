// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "options/request.hpp"

namespace nlpum::plugin {

using Values = std::span<const std::string>;

/// A flag, or a key of -a. The parser, --help and the reference page all come from these rows.
struct Option {
  std::string name;
  std::string values;  ///< One placeholder for each value that it takes, between spaces.
  std::string fallback;
  std::string help;
  /// Checks the values and stores them. What it throws need not name the option.
  void (*apply)(Request& request, Values values);
  std::string alias{};
  std::optional<Method> only_for{};  ///< The method that reads it, unless all do.

  [[nodiscard]] std::size_t value_count() const;
};

const std::vector<Option>& flags();
const std::vector<Option>& keys();

/// As the user types it, for instance "method=paper".
std::string method_key(Method method);

}  // namespace nlpum::plugin
