// SPDX-License-Identifier: MIT
#include "trust/trust_files.hpp"

#include <cpl_conv.h>
#include <cpl_vsi.h>

#include <filesystem>
#include <stdexcept>

#include "support/text.hpp"
#include "trust/report.hpp"
#include "trust/residual_file.hpp"
#include "trust/validation.hpp"

namespace nlpum::plugin {
namespace {

using Paths = std::vector<std::string>;

/// The file itself comes first.
Paths parts_of(const std::string& path) {
  if (path.empty()) return {};
  Paths parts{path};
  const std::string own = extension_of(path);
  if (own != "shp" && own != "dbf") return parts;
  for (const char* extension : {"shp", "shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx"}) {
    if (extension != own) parts.emplace_back(CPLResetExtension(path.c_str(), extension));
  }
  return parts;
}

/// Neither need exist yet.
bool is_one_place(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (first == second || fs::equivalent(first, second, error)) return true;
  const fs::path full = fs::weakly_canonical(fs::absolute(first, error), error);
  return !full.empty() && full == fs::weakly_canonical(fs::absolute(second, error), error);
}

/// `others` are the remaining files that the run writes.
void check_path(const std::string& flag, const std::string& path, const Request& request,
                Paths others) {
  others.insert(others.end(), {request.source, request.destination, request.read.clip.source,
                               request.grid.like, request.cutline, request.faults,
                               request.breaklines, request.cliff_lines, request.preview});
  others.insert(others.end(), request.more_sources.begin(), request.more_sources.end());
  for (const std::string& other : others) {
    for (const std::string& used : parts_of(other)) {
      for (const std::string& part : parts_of(path)) {
        if (!is_one_place(part, used)) continue;
        throw std::invalid_argument(join(
            {flag, "would replace", used + ",", "which this run also uses; give it another name"},
            " "));
      }
    }
  }
  VSIStatBufL status;
  if (*CPLGetFilename(path.c_str()) == '\0' ||
      (VSIStatL(path.c_str(), &status) == 0 && !VSI_ISREG(status.st_mode))) {
    throw std::invalid_argument("cannot write '" + path + "': " + flag +
                                " must name a regular file");
  }
}

void write_text(const std::string& path, const std::string& staged, const std::string& text) {
  VSILFILE* file = VSIFOpenL(staged.c_str(), "wb");
  const bool is_whole =
      file != nullptr && VSIFWriteL(text.data(), 1, text.size(), file) == text.size();
  if (file == nullptr || VSIFCloseL(file) != 0 || !is_whole) {
    throw std::runtime_error("-report: cannot write " + path + "; check that the disk has room");
  }
}

}  // namespace

Paths trust_paths(const Request& request) {
  Paths paths = parts_of(request.residuals);
  if (!request.report.empty()) paths.push_back(request.report);
  return paths;
}

TrustFiles::TrustFiles(const Request& request) : request_(request) {
  const bool is_adaptive =
      request.gdal_algorithm.empty() && request.surface.method == Method::kAdaptive;
  if (!is_adaptive && (request.validate || !request.residuals.empty())) {
    throw std::invalid_argument(
        "-validate and -residuals need -a nlpum with method=adaptive, which is the default");
  }
  if (!is_adaptive && !request.read.noise_field.empty()) {
    throw std::invalid_argument(
        "-noise_field needs -a nlpum with method=adaptive, which is the default");
  }
  if (!request.residuals.empty()) {
    check_path("-residuals", request.residuals, request, {request.report});
    protect_other_data(request.residuals);  // As when FILE is forgotten before several sources.
    // Only a trial shows whether the format can hold the fields.
    const Staging trial(request.residuals);
    write_residuals(request.residuals, trial.path(), "", {});
    residuals_.emplace(request.residuals);
  }
  if (!request.report.empty()) {
    check_path("-report", request.report, request, {});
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
    if (!request_.validate && !residuals_) break;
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
    // An earlier shapefile's CRS and indexes would be taken for this one's.
    for (const std::string& part : parts_of(request_.residuals)) {
      if (part != request_.residuals) VSIUnlink(part.c_str());
    }
    residuals_->commit();
  }
  if (report_) report_->commit();
}

}  // namespace nlpum::plugin
