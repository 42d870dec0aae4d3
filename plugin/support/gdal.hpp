// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace nlpum::plugin {

/// Takes the share of the work that is done, from 0 to 1, and returns false to cancel. Calls never
/// overlap, but may come from any thread.
using Progress = std::function<bool(double done)>;

/// Tells `progress`, if there is one, and throws if it cancels.
void report(const Progress& progress, double done);

/// The progress of one of `count` equal steps.
Progress part_of(const Progress& whole, std::size_t step, std::size_t count);

/// Warns through GDAL's error handler, which every front end already listens to.
void warn(const std::string& message);

/// Registers GDAL's drivers, once. Text gridded to GeoTIFF never pays for this.
void register_all_drivers();

/// The WKT of any description of a CRS that GDAL knows. Throws if there is none.
std::string crs_to_wkt(const std::string& description);

std::string crs_to_wkt(OGRSpatialReferenceH crs);
/// Empty if the first version of WKT cannot describe it.
std::string crs_to_wkt1(OGRSpatialReferenceH crs);

struct DatasetCloser {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
using Dataset = std::unique_ptr<void, DatasetCloser>;

/// While it lives, adds the warnings that are raised on this thread to a list.
class WarningCatcher {
 public:
  explicit WarningCatcher(std::vector<std::string>& warnings);
  WarningCatcher(const WarningCatcher&) = delete;
  WarningCatcher& operator=(const WarningCatcher&) = delete;
  ~WarningCatcher();
};

/// While it lives, holds back the failures that GDAL raises on this thread, many of which show in
/// no return value. Warnings are passed on when it ends.
class ErrorTrap {
 public:
  ErrorTrap();
  ErrorTrap(const ErrorTrap&) = delete;
  ErrorTrap& operator=(const ErrorTrap&) = delete;
  ~ErrorTrap();

  /// Throws "`context`: GDAL's reason" if GDAL raised a failure, or if `succeeded` is false.
  void check(const std::string& context, bool succeeded = true) const;

 private:
  static void CPL_STDCALL record(CPLErr level, CPLErrorNum number, const char* message) noexcept;

  bool failed_ = false;
  std::string reason_;
  std::vector<std::string> warnings_;
};

}  // namespace nlpum::plugin
