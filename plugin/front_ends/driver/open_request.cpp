// SPDX-License-Identifier: MIT
#include "front_ends/driver/open_request.hpp"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "front_ends/driver/read_only.hpp"
#include "options/parse.hpp"
#include "support/text.hpp"

namespace nlpum::driver {
namespace {

using CplText = std::unique_ptr<char, decltype(&VSIFree)>;

std::string read_file(const std::string& path) {
  constexpr int kMostBytes = 1 << 20;
  GByte* bytes = nullptr;
  vsi_l_offset size = 0;
  if (!VSIIngestFile(nullptr, path.c_str(), &bytes, &size, kMostBytes)) {
    throw std::runtime_error("cannot read it; a .nlpum file is text of at most 1 MiB");
  }
  const CplText text(reinterpret_cast<char*>(bytes), VSIFree);
  return {text.get(), static_cast<std::size_t>(size)};
}

/// Where a name in the .nlpum file at `file` points. Connection strings, WKT and the like stay.
std::string beside(const std::string& file, const std::string& name) {
  if (name.empty() || !CPLIsFilenameRelative(name.c_str())) return name;
  std::string path = file.substr(0, file.rfind('/') + 1) + name;
  VSIStatBufL status;
  const bool may_be_no_path = name.find_first_of(":(<{") != std::string::npos;
  return may_be_no_path && VSIStatL(path.c_str(), &status) != 0 ? name : path;
}

/// Such a source could lead back to this raster.
void refuse_raster_source(const std::string& source) {
  if (is_connection_string(source) || plugin::extension_of(source) == "nlpum") {
    throw std::invalid_argument("the source " + source +
                                " is itself an NLPUM raster; name the points instead");
  }
}

void merge_open_options(CSLConstList options, std::vector<Setting>& settings) {
  for (; options != nullptr && *options != nullptr; ++options) {
    char* key = nullptr;
    const char* value = CPLParseNameValue(*options, &key);
    const CplText owner(key, VSIFree);
    // GDAL itself warns of unknown options, and passes some of its own.
    const plugin::Option* option = key != nullptr ? plugin::find_setting(key) : nullptr;
    if (option == nullptr) continue;
    std::erase_if(settings,
                  [&](const Setting& old) { return plugin::find_setting(old.name) == option; });
    settings.push_back({option->name, value});
  }
}

/// Tries each of a file's settings alone, so that an error can name its line.
void check_lines(const std::vector<Setting>& settings) {
  const CPLErrorHandlerPusher warnings_come_later(CPLQuietErrorHandler);
  for (const Setting& setting : settings) {
    try {
      plugin::Request scratch;
      plugin::apply_setting(setting.name, setting.value, scratch);
    } catch (const std::invalid_argument& error) {
      throw std::invalid_argument("line " + std::to_string(setting.line) + ": " + error.what());
    }
  }
}

DatasetSpec read_nlpum_file(const std::string& path) {
  DatasetSpec spec = parse_nlpum_file(read_file(path));
  check_lines(spec.settings);
  refuse_raster_source(spec.source);
  spec.source = beside(path, spec.source);
  for (std::string& source : spec.more_sources) {
    refuse_raster_source(source);
    source = beside(path, source);
  }
  for (Setting& setting : spec.settings) {
    const CPLErrorHandlerPusher warnings_come_later(CPLQuietErrorHandler);
    plugin::Request scratch;
    plugin::apply_setting(setting.name, setting.value, scratch);
    const bool names_file = !scratch.grid.like.empty() ||
                            std::ranges::count(scratch.vector_inputs(), setting.value) > 0;
    if (names_file && !scratch.read.clip.is_spat_extent())
      setting.value = beside(path, setting.value);
    for (std::string& covariate : scratch.values.covariates) covariate = beside(path, covariate);
    if (!scratch.values.covariates.empty())
      setting.value = plugin::join(scratch.values.covariates, ",");
  }
  return spec;
}

}  // namespace

OpenRequest read_open_request(const std::string& name, CSLConstList open_options) {
  OpenRequest opened;
  opened.spec = is_connection_string(name) ? parse_connection_string(name) : read_nlpum_file(name);
  refuse_raster_source(opened.spec.source);
  merge_open_options(open_options, opened.spec.settings);

  std::vector<std::pair<std::string, std::string>> given;
  given.reserve(opened.spec.settings.size());
  for (const Setting& setting : opened.spec.settings) {
    given.emplace_back(setting.name, setting.value);
  }
  opened.request = plugin::parse_settings(given);
  refuse_raster_source(opened.request.grid.like);
  std::ranges::for_each(opened.request.values.covariates, refuse_raster_source);
  opened.request.source = opened.spec.source;
  opened.request.more_sources = opened.spec.more_sources;
  check_read_only(opened.request);
  return opened;
}

std::string open_option_list() {
  const CPLXMLTreeCloser list(CPLCreateXMLNode(nullptr, CXT_Element, "OpenOptionList"));
  for (const plugin::Option& option : plugin::settings()) {
    if (option.needs_program) continue;
    const bool is_switch = option.values.empty();
    std::string values = option.values;
    std::ranges::replace(values, ' ', ',');
    const std::string help = is_switch ? option.help : values + ". " + option.help;

    // Values are checked by the table's own readers, so GDAL is told only of strings.
    CPLXMLNode* node = CPLCreateXMLNode(list.get(), CXT_Element, "Option");
    CPLAddXMLAttributeAndValue(node, "name", CPLString(option.name).toupper());
    CPLAddXMLAttributeAndValue(node, "type", is_switch ? "boolean" : "string");
    CPLAddXMLAttributeAndValue(node, "description", help.c_str());
  }
  return CplText(CPLSerializeXMLTree(list.get()), VSIFree).get();
}

}  // namespace nlpum::driver
