// SPDX-License-Identifier: MIT
#include "model/open_models.hpp"

#include "out_of_core/out_of_core.hpp"

namespace nlpum::plugin {

OpenModels OpenModels::for_each_thread() {
  OpenModels models(1);
  models.is_for_each_thread_ = true;
  return models;
}

Surface OpenModels::open(const Model& model, bool is_costly) {
  if (const auto found = opened_.find(model.id()); found != opened_.end()) return found->second;
  Surface surface = model.open(threads_);
  if (is_for_each_thread_)
    surface =
        SurfaceFactory::on_one_thread(is_costly ? SurfaceFactory::remembered(surface) : surface);
  return opened_.emplace(model.id(), std::move(surface)).first->second;
}

}  // namespace nlpum::plugin
