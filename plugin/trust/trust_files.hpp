// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "job/job.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// The same as side_paths().
std::vector<std::string> trust_paths(const Request& request);

/// Carries out -validate, -residuals and -report, and does nothing if none is asked for.
class TrustFiles {
 public:
  /// Refuses what can be refused before the points are read.
  explicit TrustFiles(const Request& request);

  /// Writes the files under temporary names, and returns the lines that -validate prints. The
  /// scenes must still have their points.
  std::vector<std::string> prepare(std::span<const Scene> scenes);

  /// Gives the files their names, once all else has succeeded.
  void commit() const;

 private:
  const Request& request_;
  std::optional<Staging> residuals_;
  std::optional<Staging> report_;
};

}  // namespace nlpum::plugin
