// SPDX-License-Identifier: MIT
#include "job/trust_files.hpp"

#include <cpl_vsi.h>

#include <stdexcept>

#include "job/report.hpp"
#include "job/request_files.hpp"
#include "job/residual_file.hpp"
#include "job/validation.hpp"
#include "support/paths.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

void write_text(const std::string& path, const std::string& staged, const std::string& text) {
  VSILFILE* file = VSIFOpenL(staged.c_str(), "wb");
  const bool is_whole =
      file != nullptr && VSIFWriteL(text.data(), 1, text.size(), file) == text.size();
  if (file == nullptr || VSIFCloseL(file) != 0 || !is_whole) {
    throw std::runtime_error("-report: cannot write " + path + "; check that the disk has room");
  }
}

}  // namespace

TrustFiles::TrustFiles(const Request& request) : request_(request) {
  if (!request.is_adaptive() && request.wants_validation()) {
    throw std::invalid_argument(
        "-validate and -residuals need -a nlpum with method=adaptive, which is the default");
  }
  if (!request.is_adaptive() && !request.read.noise_field.empty()) {
    throw std::invalid_argument(
        "-noise_field needs -a nlpum with method=adaptive, which is the default");
  }
  if (!request.residuals.empty()) {
    check_side_file(request, "-residuals", request.residuals);
    protect_other_data(request.residuals);  // As when FILE is forgotten before several sources.
    // Only a trial shows whether the format can hold the fields.
    const Staging trial(request.residuals);
    write_residuals(request.residuals, trial.path(), "", {});
    residuals_.emplace(request.residuals);
  }
  if (!request.report.empty()) {
    check_side_file(request, "-report", request.report);
    // A forgotten FILE would make the first of several sources the report.
    if (extension_of(request.report) != "json") {
      throw std::invalid_argument("-report writes JSON; end " + request.report + " in .json");
    }
    report_.emplace(request.report);
  }
}

std::vector<std::string> TrustFiles::prepare(std::span<const Scene> scenes) {
  std::vector<Validation> validations;
  std::vector<std::string> lines;
  for (const Scene& scene : scenes) {
    if (!request_.wants_validation()) break;
    validations.emplace_back(request_, scene);
    if (!request_.validate) continue;
    lines.push_back((scenes.size() > 1 ? scene.name + ": " : "") +
                    describe(validations.back().figures()));
  }
  if (residuals_)
    write_residuals(request_.residuals, residuals_->path(), scenes[0].crs_wkt, validations);
  if (report_)
    write_text(request_.report, report_->path(), report_text(request_, scenes, validations));
  return lines;
}

void TrustFiles::commit() const {
  if (residuals_) {
    remove_optional_parts(request_.residuals);
    residuals_->commit();
  }
  if (report_) report_->commit();
}

}  // namespace nlpum::plugin
