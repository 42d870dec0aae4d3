// SPDX-License-Identifier: MIT
#pragma once

#include <gdal.h>

#include <string>
#include <vector>

// Strict readers of option values. Each throws std::invalid_argument, saying what it expects.
namespace nlpum::plugin {

[[noreturn]] void reject(const std::string& text, const std::string& expected);

double any_number(const std::string& text);
double finite_number(const std::string& text);
double positive_number(const std::string& text);
double non_negative_number(const std::string& text);
int whole_number(const std::string& text, int least, int most);

/// The place of `text` among `names`, in any letter case.
std::size_t choice(const std::string& text, const std::vector<std::string>& names);

GDALDataType cell_type(const std::string& text);

/// The names or numbers of x, y and z.
std::vector<std::string> three_columns(const std::string& text);

}  // namespace nlpum::plugin
