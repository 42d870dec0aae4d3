// SPDX-License-Identifier: MIT
#pragma once

#include <cpl_port.h>

#include <string>

#include "front_ends/driver/dataset_spec.hpp"
#include "options/request.hpp"

namespace nlpum::driver {

/// What a dataset's name and open options ask for.
struct OpenRequest {
  DatasetSpec spec;  ///< With the open options merged in.
  plugin::Request request;
};

/// `name` is a connection string or the path of a .nlpum file. An open option replaces the setting
/// of the same name.
OpenRequest read_open_request(const std::string& name, CSLConstList open_options);

/// The XML that tells GDAL of the open options, from the table of options.
std::string open_option_list();

}  // namespace nlpum::driver
