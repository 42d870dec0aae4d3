// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace nlpum::plugin {

/// The WKT of the CRS that a remark in a file states: as WKT, an EPSG code, PROJ's parameters, or a
/// UTM zone with its hemisphere. Empty if it states none that is known. It opens no file or URL.
std::string stated_crs(const std::string& remark);

}  // namespace nlpum::plugin
