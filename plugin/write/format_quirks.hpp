// SPDX-License-Identifier: MIT
// What single raster formats need that GDAL does not see to.
#pragma once

#include "options/request.hpp"
#include "write/staging.hpp"

namespace nlpum::plugin {

/// The options with a blank that the format can store, unless the user chose one, and with the
/// creation options that keep the temporary path out of the file.
WriteOptions suit_to_format(GDALDriverH driver, WriteOptions options);

/// Mends a finished file: takes out the temporary path, and the blank lines of XYZ.
void mend_file(GDALDriverH driver, const Staging& output, const WriteOptions& options);

}  // namespace nlpum::plugin
