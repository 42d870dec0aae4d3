// SPDX-License-Identifier: MIT
#include "read/formats/stated_crs.hpp"

#include <algorithm>
#include <charconv>

#include "support/crs.hpp"
#include "support/gdal.hpp"
#include "support/text.hpp"

namespace nlpum::plugin {
namespace {

/// Takes `word`, and the whole number after it, off the text. 0 if they are not there.
int take_number_after(std::string_view word, std::string_view& text) {
  const std::size_t at = text.find(word);
  if (at == std::string_view::npos) return 0;
  text.remove_prefix(at + word.size());
  text.remove_prefix(std::min(text.find_first_not_of(" :=_"), text.size()));
  int number = 0;
  text.remove_prefix(std::from_chars(text.data(), text.data() + text.size(), number).ptr -
                     text.data());
  return number;
}

/// Such as "EPSG:25832+7837". Empty if there is none.
std::string epsg_name(const std::string& lower) {
  std::string_view text = lower;
  if (const int code = take_number_after("epsg", text); code > 0) {
    const int vertical = text.starts_with('+')
                             ? take_number_after(text.starts_with("+epsg") ? "+epsg" : "+", text)
                             : 0;
    return "EPSG:" + std::to_string(code) + (vertical > 0 ? '+' + std::to_string(vertical) : "");
  }
  // A zone alone is on WGS 84, but a remark that says more may name another datum.
  const std::size_t utm = lower.find("utm");
  const std::string before = lower.substr(0, utm);
  const bool is_wgs = before.find("wgs") != std::string::npos || trimmed(before).ends_with(':') ||
                      trimmed(before).ends_with("crs");
  if (utm == std::string::npos || !is_wgs) return {};
  text = std::string_view(lower).substr(utm);
  const int zone =
      take_number_after(text.find("zone") != std::string_view::npos ? "zone" : "utm", text);
  text = trimmed(text);
  const bool is_north = text == "n" || text == "north";
  if (zone < 1 || zone > 60 || !(is_north || text == "s" || text == "south")) return {};
  return "EPSG:" + std::to_string((is_north ? 32600 : 32700) + zone);
}

}  // namespace

std::string stated_crs(const std::string& remark) {
  const Crs crs(OSRNewSpatialReference(nullptr), OSRRelease);
  const ErrorTrap ignored;
  const std::string lower = lower_case(remark);
  OGRErr status = OGRERR_FAILURE;
  if (const std::size_t bracket = std::min(lower.find("cs["), lower.find("crs["));
      bracket != std::string::npos) {
    std::string wkt = remark.substr(lower.find_last_of(" :=\"", bracket) + 1);
    char* cursor = wkt.data();
    status = OSRImportFromWkt(crs.get(), &cursor);
  } else if (const std::string name = epsg_name(lower); !name.empty()) {
    status = OSRSetFromUserInput(crs.get(), name.c_str());
  } else if (const std::size_t proj = lower.find("+proj=");
             proj != std::string::npos && lower.find("init") == std::string::npos &&
             lower.find("grids") == std::string::npos && lower.find("file") == std::string::npos) {
    status = OSRImportFromProj4(crs.get(), remark.c_str() + proj);
  }
  return status == OGRERR_NONE ? source_crs(crs.get()) : "";
}

}  // namespace nlpum::plugin
