// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "options/request.hpp"

namespace nlpum::driver {

/// Throws unless the SQL only reads, and is sure to end. `whole` tells a statement from a
/// condition.
void check_query(const std::string& name, std::string_view sql, bool whole);

/// Throws if reading the request's inputs could change a file, or wait for ever. A .nlpum file may
/// come from anyone, and a file browser opens it unasked.
void check_read_only(const plugin::Request& request);

}  // namespace nlpum::driver
