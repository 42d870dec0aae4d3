// SPDX-License-Identifier: MIT
#pragma once

#include <map>

#include "model/model.hpp"

namespace nlpum::plugin {

/// Opens each model once, for all the layers that are made of it.
class OpenModels {
 public:
  explicit OpenModels(int threads) : threads_(threads) {}

  /// For callers that give each thread a window of its own. Heights that several layers need are
  /// then computed once for each window.
  static OpenModels for_each_thread();

  [[nodiscard]] int threads() const { return threads_; }
  Surface heights(const Model& model) { return open(model, true); }
  Surface distances(const Model& model) { return open(model, false); }

 private:
  Surface open(const Model& model, bool is_costly);

  int threads_;
  bool is_for_each_thread_ = false;
  std::map<std::uint64_t, Surface> opened_;
};

}  // namespace nlpum::plugin
