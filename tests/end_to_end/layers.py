# SPDX-License-Identifier: MIT
"""Small GeoPackages with every kind of geometry."""

import numpy as np
from osgeo import ogr, osr

SHAPES = [
    "LINESTRING Z (1 1 1,2 5 2,3 9 3)",
    "POLYGON Z ((4 1 4,9 1 5,9 6 6,4 1 4),(7 2 7,8 2 8,8 3 9,7 2 7))",
    "GEOMETRYCOLLECTION Z (POINT Z (5 5 1),MULTIPOINT Z (6 6 2,7 8 3))",
    "COMPOUNDCURVE Z (CIRCULARSTRING Z (3 3 1,4 4 2,5 3 3),(5 3 3,6 4 4))",
    "TIN Z (((1 7 1,2 7 2,2 8 3,1 7 1)))",
]
ZONES = ["POLYGON ((0 0,4 0,4 9,0 0))", "MULTIPOLYGON (((5 1,9 1,9 8,5 8,5 1)))"]


def write_package(path: str, layers: dict[str, list[str]]) -> None:
    """Feature i has the fields depth = 2 i and kind = i modulo 3."""
    package = ogr.GetDriverByName("GPKG").CreateDataSource(path)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(28992)
    package.StartTransaction()
    for name, geometries in layers.items():
        layer = package.CreateLayer(name, crs)
        layer.CreateField(ogr.FieldDefn("depth", ogr.OFTReal))
        layer.CreateField(ogr.FieldDefn("kind", ogr.OFTInteger))
        for i, wkt in enumerate(geometries):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
            feature["depth"], feature["kind"] = 2 * i, i % 3
            layer.CreateFeature(feature)
    package.CommitTransaction()


def write_layers() -> None:
    """Writes in.gpkg, with the layers wells and shapes, and zones.gpkg."""
    points = np.random.default_rng(2).uniform(0, 10, (80, 3))
    wells = [f"POINT Z ({x} {y} {10 * z})" for x, y, z in points]
    write_package("in.gpkg", {"wells": wells, "shapes": SHAPES})
    write_package("zones.gpkg", {"zones": ZONES})
