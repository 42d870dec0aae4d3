// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "job/scene.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// Carries out -validate, -residuals and -report, and does nothing if none is asked for.
class TrustFiles {
 public:
  /// Refuses what can be refused before the points are read.
  explicit TrustFiles(const Request& request);

  /// Writes the files under temporary names, and returns the lines that -validate prints. The
  /// scenes must be fitted.
  std::vector<std::string> prepare(std::span<const Scene> scenes);

  /// Gives the files their names, once all else has succeeded.
  void commit() const;

 private:
  const Request& request_;
  std::optional<Staging> residuals_;
  std::optional<Staging> report_;
};

}  // namespace nlpum::plugin
