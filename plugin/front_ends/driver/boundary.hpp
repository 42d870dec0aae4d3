// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_error.h>

#include <exception>
#include <new>

namespace nlpum::driver {

/// Runs `work` for a caller that cannot catch: whatever it throws becomes a GDAL error that starts
/// with `subject`. Returns whether it finished.
template <typename Work>
bool guarded(const char* subject, const Work& work) noexcept {
  try {
    work();
    return true;
  } catch (const std::bad_alloc&) {
    CPLError(CE_Failure, CPLE_OutOfMemory, "%s: out of memory", subject);
  } catch (const std::exception& error) {
    CPLError(CE_Failure, CPLE_AppDefined, "%s: %s", subject, error.what());
  } catch (...) {
    CPLError(CE_Failure, CPLE_AppDefined, "%s: unknown failure", subject);
  }
  return false;
}

}  // namespace nlpum::driver
