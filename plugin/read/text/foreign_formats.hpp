// SPDX-License-Identifier: MIT
// Formats that the text reader must not search for numbers.
#pragma once

#include <string>
#include <string_view>

namespace nlpum::plugin {

/// What the text is, such as "XML", if it is of a structured format that is no table. Else empty.
std::string structured_format(std::string_view text);

/// "NMEA" or "PTX" for those, whose own readers take only files. Else empty.
std::string format_needing_file(std::string_view text);

/// Names a format of points that nlpum does not read, and the command that converts it. `start` is
/// that of the file. Empty for any other format.
std::string conversion_advice(std::string_view start, const std::string& path);

}  // namespace nlpum::plugin
