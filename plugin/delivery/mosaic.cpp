// SPDX-License-Identifier: MIT
#include "delivery/mosaic.hpp"

#include <cpl_string.h>

#include "support/text.hpp"
#include "support/vector_layer.hpp"

namespace nlpum::plugin {
namespace {

std::string xml_element(const std::string& tag, const std::string& text,
                        const std::string& attributes = "") {
  if (text.empty()) return "";
  const std::unique_ptr<char, decltype(&VSIFree)> escaped(
      CPLEscapeString(text.c_str(), -1, CPLES_XML), VSIFree);
  return '<' + tag + attributes + '>' + escaped.get() + "</" + tag + ">\n";
}

std::string xml_rectangle(const char* tag, const Window& window) {
  return CPLSPrintf("<%s xOff=\"%d\" yOff=\"%d\" xSize=\"%d\" ySize=\"%d\"/>\n", tag, window.column,
                    window.row, window.columns, window.rows);
}

std::string xml_source(const TileFile& file, int band, const Grid& grid,
                       const std::string& nodata) {
  const Tile& tile = *file.tile;
  const Window part = part_within(tile.window, grid);
  // The blank corners of one polygon's tile lie over the cells of the next.
  const std::string tag = tile.rings.empty() ? "SimpleSource" : "ComplexSource";
  return '<' + tag + ">\n" + xml_element("SourceFilename", file.name, " relativeToVRT=\"1\"") +
         xml_element("SourceBand", std::to_string(band)) +
         xml_rectangle("SrcRect", {part.column - tile.window.column, part.row - tile.window.row,
                                   part.columns, part.rows}) +
         xml_rectangle("DstRect", part) + xml_element("NODATA", tile.rings.empty() ? "" : nodata) +
         "</" + tag + ">\n";
}

OGRGeometryH tile_outline(const Tile& tile, const Grid& grid) {
  const auto [x, y] = box_of(tile, grid);
  const std::vector<Line> box{
      {{x.low, y.low}, {x.high, y.low}, {x.high, y.high}, {x.low, y.high}, {x.low, y.low}}};
  OGRGeometryH polygon = OGR_G_CreateGeometry(wkbPolygon);
  OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
  for (const Point& vertex : (tile.rings.size() == 1 ? tile.rings : box)[0])
    OGR_G_AddPoint_2D(ring, vertex.x, vertex.y);
  OGR_G_AddGeometryDirectly(polygon, ring);
  return polygon;
}

}  // namespace

void write_mosaic(const Staging& output, const RasterShape& shape, const WriteOptions& format,
                  std::span<const TileFile> files) {
  const Grid& grid = shape.grid;
  const std::string nodata = format.nodata ? CPLSPrintf("%.20g", *format.nodata) : "";
  std::string xml =
      CPLSPrintf("<VRTDataset rasterXSize=\"%d\" rasterYSize=\"%d\">\n", grid.columns, grid.rows);
  xml += xml_element("SRS", shape.crs_wkt);
  xml += xml_element("GeoTransform", join({to_text(grid.x_origin), to_text(grid.x_step), "0",
                                           to_text(grid.y_origin), "0", to_text(grid.y_step)}));
  for (int band = 0; band < shape.bands; ++band) {
    xml += CPLSPrintf("<VRTRasterBand dataType=\"%s\" band=\"%d\">\n",
                      GDALGetDataTypeName(format.type), band + 1);
    xml += xml_element("Description", shape.names[band]);
    xml += xml_element("UnitType", shape.units[band]);
    xml += xml_element("NoDataValue", nodata);
    for (const TileFile& file : files) xml += xml_source(file, band + 1, grid, nodata);
    xml += "</VRTRasterBand>\n";
  }
  output.write_text(xml + "</VRTDataset>\n");
}

void write_tile_index(const Staging& output, const RasterShape& shape,
                      std::span<const TileFile> files) {
  register_all_drivers();
  const std::string failure = "cannot write " + output.destination();
  const ErrorTrap trap;
  Dataset index(GDALCreate(GDALGetDriverByName("GPKG"), output.path().c_str(), 0, 0, 0, GDT_Unknown,
                           nullptr));
  trap.check(failure, index != nullptr);
  OGRLayerH layer = create_layer(index.get(), "tiles", wkbPolygon, shape.crs_wkt);
  trap.check(failure, layer != nullptr);
  const int location = add_field(layer, "location", OFTString);
  const int name = add_field(layer, "name", OFTString);
  trap.check(failure, OGR_L_StartTransaction(layer) == OGRERR_NONE);
  for (const TileFile& file : files) {
    const Feature feature(OGR_F_Create(OGR_L_GetLayerDefn(layer)), OGR_F_Destroy);
    OGR_F_SetFieldString(feature.get(), location, file.name.c_str());
    OGR_F_SetFieldString(feature.get(), name, file.tile->name.c_str());
    OGR_F_SetGeometryDirectly(feature.get(), tile_outline(*file.tile, shape.grid));
    trap.check(failure, OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE);
  }
  trap.check(failure, OGR_L_CommitTransaction(layer) == OGRERR_NONE);
  index.reset();
  trap.check(failure);
}

}  // namespace nlpum::plugin
