// SPDX-License-Identifier: MIT
#include <gdal_priv.h>

#include <memory>
#include <stdexcept>

#include "front_ends/driver/boundary.hpp"
#include "front_ends/driver/grid_algorithm.hpp"
#include "front_ends/driver/open_request.hpp"
#include "front_ends/driver/raster.hpp"

namespace nlpum::driver {
namespace {

int identify(GDALOpenInfo* info) {
  if (STARTS_WITH_CI(info->pszFilename, kPrefix.data())) return TRUE;
  if (info->nHeaderBytes == 0) return FALSE;
  // The extension counts too, so that a file with a bad first line is told what is wrong.
  return EQUAL(CPLGetExtension(info->pszFilename), "nlpum") ||
         is_nlpum_file(
             std::string_view(reinterpret_cast<const char*>(info->pabyHeader), info->nHeaderBytes));
}

GDALDataset* open_raster(GDALOpenInfo* info) {
  if (!identify(info)) return nullptr;
  // A source can lead back here by a detour, such as an SQL function that samples a raster.
  thread_local bool opening = false;
  const bool nested = opening;
  opening = true;
  std::unique_ptr<Raster> raster;
  guarded(info->pszFilename, [&] {
    if (nested) throw std::invalid_argument("an NLPUM raster cannot be the source of one");
    if (info->eAccess == GA_Update) {
      throw std::invalid_argument("an NLPUM raster is read-only; copy it with gdal_translate");
    }
    raster = Raster::open(info->pszFilename,
                          read_open_request(info->pszFilename, info->papszOpenOptions));
  });
  opening = nested;
  return raster.release();
}

void register_driver() {
  if (!GDAL_CHECK_VERSION("NLPUM") || GDALGetDriverByName("NLPUM") != nullptr) return;
  auto driver = std::make_unique<GDALDriver>();
  driver->SetDescription("NLPUM");
  driver->SetMetadataItem(GDAL_DCAP_RASTER, "YES");
  driver->SetMetadataItem(GDAL_DCAP_VIRTUALIO, "YES");
  driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Scattered points gridded by NL-PUM");
  driver->SetMetadataItem(GDAL_DMD_EXTENSION, "nlpum");
  driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, kPrefix.data());
  driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, open_option_list().c_str());
  driver->pfnIdentify = identify;
  driver->pfnOpen = open_raster;
  GetGDALDriverManager()->RegisterDriver(driver.release());
  declare_grid_algorithm();
}

}  // namespace
}  // namespace nlpum::driver

// GDAL derives this name from the file's. NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] void GDALRegister_NLPUM() {
  nlpum::driver::guarded("NLPUM", nlpum::driver::register_driver);
}
