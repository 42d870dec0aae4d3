// SPDX-License-Identifier: MIT
#pragma once

#include <ogr_api.h>

#include <cmath>
#include <stdexcept>
#include <string>

#include "read/text/numbers.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {

/// NaN if the value is missing, as in a table of text. OGR's own conversion would turn any text
/// into 0, but this throws std::invalid_argument.
inline double field_value(OGRFeatureH feature, int field) {
  if (OGR_F_IsFieldSetAndNotNull(feature, field) == 0) return NAN;
  const OGRFieldType type = OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, field));
  if (type == OFTReal || type == OFTInteger || type == OFTInteger64) {
    return OGR_F_GetFieldAsDouble(feature, field);
  }
  try {
    return number_or_missing(trimmed(OGR_F_GetFieldAsString(feature, field)));
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(std::string(error.what()) + "; correct it, or set it to null");
  }
}

}  // namespace nlpum::plugin
