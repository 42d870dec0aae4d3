// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "options/request.hpp"
#include "options/table.hpp"

// The parsers throw std::invalid_argument with a message that names the option at fault.
namespace nlpum::plugin {

using Setting = std::pair<std::string, std::string>;  ///< A name and its value.

/// Reads gdal_grid's flags and the two file names. The program's own name is not among the words.
Request parse_command_line(const std::vector<std::string>& words,
                           const Program& program = grid_program());

/// Reads flags alone, as GDALGridOptionsNew() takes them. Words that are not flags go to `names`,
/// or are an error if that is null.
Request parse_flags(const std::vector<std::string>& words,
                    std::vector<std::string>* names = nullptr,
                    const std::vector<Option>& table = flags());

/// Reads "NAME[:key=value]...", in place of whatever an earlier one set.
void parse_algorithm(const std::string& text, Request& request);

/// What front ends with no command line offer: the keys of -a, and the flags that shape the cells,
/// named without their dash. That leaves out -a, -of, -co, -q and the flags with two dashes.
const std::vector<Option>& settings();

/// The row of settings() with this name in any letter case, or null.
const Option* find_setting(const std::string& name);

/// Applies one of settings(). Several values are joined by commas, as in ("tr", "2,2") or
/// ("l", "first,second"). A flag with no value takes "", yes, no, true, false, on, off, 1 or 0.
void apply_setting(const std::string& name, const std::string& value, Request& request);

/// As apply_setting(), but it takes the rows that need a program too, and what it throws does not
/// name the option.
void apply_joined(const Option& option, const std::string& value, Request& request);

/// Refuses options that contradict each other. Call it after the last apply_setting().
void check_request(const Request& request);

/// Applies each name and value in turn, warns of keys that the method ignores, and checks the
/// whole.
Request parse_settings(const std::vector<Setting>& given);

}  // namespace nlpum::plugin
