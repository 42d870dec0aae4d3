# SPDX-License-Identifier: MIT
"""The "Grid (NL-PUM)" algorithm: turns its dialog's values into nlpum_grid's flags."""

import re
import shlex
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (QgsCoordinateReferenceSystem, QgsProcessing, QgsProcessingAlgorithm,
                       QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
                       QgsProcessingParameterExtent, QgsProcessingParameterFeatureSource,
                       QgsProcessingParameterField, QgsProcessingParameterDistance,
                       QgsProcessingParameterEnum, QgsProcessingParameterFile,
                       QgsProcessingParameterMultipleLayers,
                       QgsProcessingParameterRasterDestination, QgsProcessingParameterString,
                       QgsProcessingParameterVectorDestination, QgsProperty, QgsRectangle,
                       QgsWkbTypes)

from . import command, delivery
from .lines import export_lines

Parameters = dict[str, Any]

# With Qt 6, an enum's members must be named through the enum.
SourceType = QgsProcessing.SourceType
LINES = [SourceType.TypeVectorLine, SourceType.TypeVectorPolygon]
GUIDES = {"FAULTS": "Faults", "BREAKLINES": "Breaklines", "WATER": "Water polygons",
          "STREAMS": "Streams that must drain", "CHANNELS": "Centre lines of surveyed channels"}
FINDINGS = {"CLIFF_LINES": ("Cliff lines", SourceType.TypeVectorLine),
            "WATER_OUTLINES": ("Water outlines", SourceType.TypeVectorPolygon)}
SURFACES = ["points", "ground", "top", "height"]

HELP = """\
Grids scattered points into a raster by the non-linear partition of unity method. The surface is \
smooth where the ground is smooth, and cliffs stay sharp. It needs no tuning.
The values come from the field, or else from the geometry's Z. Lines and polygons give their \
vertices.
In place of a layer, you can give a point cloud: a LAS, LAZ or COPC file, a virtual point cloud, \
or a list of files.
The surface goes through all the points, or is the bare earth, the top, or the height between.
Covariates are rasters that explain part of the values, as elevation does for temperature.
The cell size is in the layer's units. Without one, the raster has 256 x 256 cells. Without an \
extent, it covers the points.
No point has influence across a fault. The surface has a crease along each breakline. \
The cliff lines are the cliffs that were found; they can be edited and given back as faults.
Water is made flat. It is given as polygons, or found in the bare earth, the top and the height.
The raster can be masked along the survey's footprint, laid over older surveys, and compared \
with checkpoints. Tiles take a size, the word "sources" or a file of polygons, and go to their \
folder in place of the raster.
Further flags go to nlpum_grid, for example:
<code>-a nlpum:noise=0.1 -ot Float32</code>
<code>nlpum_grid --help</code> lists them all."""


def with_point_cloud(parameters: Parameters) -> Parameters:
    """A script may give a lidar file as INPUT, which QGIS would refuse as no vector layer."""
    source = parameters.get("INPUT")
    if isinstance(source, str) and source.lower().endswith((".las", ".laz", ".vpc")):
        return parameters | {"INPUT": None, "POINT_CLOUD": source}
    return parameters


def crs_flags(flag: str, crs: QgsCoordinateReferenceSystem) -> list[str]:
    """Nothing if there is no CRS, which a GeoPackage calls "Undefined"."""
    if not crs.isValid() or '["Undefined ' in crs.toWkt()[:30]:
        return []
    return [flag, crs.authid() if crs.authid().startswith("EPSG:")
            else crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL)]


def is_bare_extent(extent: object, context: QgsProcessingContext) -> bool:
    """Whether it is four numbers alone. QGIS gives the project's CRS for those, but never
    transforms them."""
    if isinstance(extent, QgsProperty):
        extent = extent.valueAsString(context.expressionContext())[0]
    if isinstance(extent, list):
        extent = ",".join(map(str, extent))
    if isinstance(extent, str):
        return re.fullmatch(r"([-+.\deE\s]+,){3}[-+.\deE\s]+", extent) is not None
    return type(extent) is QgsRectangle


class GridAlgorithm(QgsProcessingAlgorithm):
    def name(self) -> str:
        return "grid"

    def displayName(self) -> str:
        return "Grid (NL-PUM)"

    def tags(self) -> list[str]:
        return ["interpolate", "interpolation", "points", "dem", "surface"]

    def shortHelpString(self) -> str:
        return HELP

    def createInstance(self) -> "GridAlgorithm":
        return GridAlgorithm()

    def initAlgorithm(self, configuration: Parameters | None = None) -> None:
        # INPUT, Z_FIELD, EXTRA and OUTPUT are named as in QGIS's own gdal_grid algorithms.
        for parameter in (
            QgsProcessingParameterFeatureSource(
                "INPUT", "Points", [SourceType.TypeVectorAnyGeometry], optional=True),
            # Not every QGIS can load a point cloud as a layer, so this is a file.
            QgsProcessingParameterFile(
                "POINT_CLOUD", "Or a point cloud", optional=True,
                fileFilter="Point clouds (*.las *.laz *.vpc *.ply *.txt);;All files (*)"),
            QgsProcessingParameterField(
                "Z_FIELD", "Field of the values", parentLayerParameterName="INPUT",
                type=QgsProcessingParameterField.DataType.Numeric, optional=True),
            QgsProcessingParameterField(
                "BY", "Field to make a band for each value of", parentLayerParameterName="INPUT",
                optional=True),
            QgsProcessingParameterMultipleLayers(
                "COVARIATES", "Covariates", SourceType.TypeRaster, optional=True),
            QgsProcessingParameterEnum("SURFACE", "Surface", SURFACES, defaultValue=0),
            QgsProcessingParameterEnum("MORE_SURFACES", "Further surfaces", SURFACES[1:],
                                       allowMultiple=True, optional=True),
            QgsProcessingParameterDistance(
                "CELL_SIZE", "Cell size", parentParameterName="INPUT", optional=True, minValue=0),
            QgsProcessingParameterExtent("EXTENT", "Extent", optional=True),
            *(QgsProcessingParameterFeatureSource(name, label, LINES, optional=True)
              for name, label in GUIDES.items()),
            *delivery.inputs(),
            QgsProcessingParameterString("EXTRA", "Further nlpum_grid flags", optional=True),
            QgsProcessingParameterRasterDestination("OUTPUT", "Raster"),
            *(QgsProcessingParameterVectorDestination(
                name, label, kind, optional=True, createByDefault=False)
              for name, (label, kind) in FINDINGS.items()),
            delivery.tile_folder(),
        ):
            self.addParameter(parameter)

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> Any:
        return super().checkParameterValues(with_point_cloud(parameters), context)

    def processAlgorithm(self, parameters: Parameters, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Parameters:
        parameters = with_point_cloud(parameters)
        try:
            extra = shlex.split(self.parameterAsString(parameters, "EXTRA", context))
        except ValueError as error:
            raise QgsProcessingException(f"Further nlpum_grid flags: {error}.") from error
        flags: list[str] = []
        crs = QgsCoordinateReferenceSystem()
        path = self.parameterAsFile(parameters, "POINT_CLOUD", context)
        if not path:
            flags, crs = self._layer_flags(parameters, context)
        elif parameters.get("INPUT"):
            raise QgsProcessingException("Choose either points or a point cloud, not both.")
        if "-t_srs" in map(str.lower, extra):
            crs = QgsCoordinateReferenceSystem()
        flags += self._raster_flags(parameters, context, crs)
        surfaces = self._surfaces(parameters, context)
        flags += ["-surface", ",".join(surfaces)]
        for raster in self.parameterAsLayerList(parameters, "COVARIATES", context):
            flags += ["-covariate", raster.source()]
        flags += delivery.flags(self, parameters, context, extra)

        if not path:
            path, layer = self._source_file(parameters, context, feedback)
            flags += ["-l", layer] if layer else []
        sources = [path, *delivery.older_surveys(self, parameters, context)]
        results = delivery.destinations(self, parameters, context, surfaces)
        output = results["OUTPUT"]
        for name, (label, _) in FINDINGS.items():
            if file := self.parameterAsOutputLayer(parameters, name, context):
                if Path(file).resolve() == Path(output).resolve():
                    raise QgsProcessingException(
                        f"Give the surface and the {label.lower()} a file each.")
                flags += [f"-{name.lower()}", file]
                results[name] = file
        with tempfile.TemporaryDirectory() as folder:
            for name in [*GUIDES, "CHECKPOINTS"]:
                if parameters.get(name):
                    lines = self.parameterAsSource(parameters, name, context)
                    if lines is None:
                        raise QgsProcessingException(self.invalidSourceError(parameters, name))
                    self._protect(parameters, name, context, list(results.values()))
                    copy = Path(folder, f"{name.lower()}.gpkg")
                    export_lines(lines, copy, context)
                    flags += [f"-{name.lower()}", str(copy)]
            if "TILE_FOLDER" in results:
                command.run([*flags, *sources, results["TILE_FOLDER"]], feedback)
            else:
                command.grid(flags, sources, Path(output), feedback)
        return results

    def _surfaces(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        """All the points are gridded only if no other surface is chosen."""
        first = self.parameterAsEnum(parameters, "SURFACE", context)
        # QGIS reads a list that was not given as its first choice.
        is_given = parameters.get("MORE_SURFACES") not in (None, "")
        more = self.parameterAsEnums(parameters, "MORE_SURFACES", context) if is_given else []
        numbers = dict.fromkeys([first, *(number + 1 for number in more)])
        return [SURFACES[number] for number in numbers if number > 0] or SURFACES[:1]

    def _layer_flags(self, parameters: Parameters, context: QgsProcessingContext
                     ) -> tuple[list[str], QgsCoordinateReferenceSystem]:
        source = self.parameterAsSource(parameters, "INPUT", context)
        if source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, "INPUT"))
        # The user may have set a CRS that the file lacks.
        flags = crs_flags("-s_srs", source.sourceCrs())
        if field := self.parameterAsString(parameters, "BY", context):
            flags += ["-by", field]
        if field := self.parameterAsString(parameters, "Z_FIELD", context):
            flags += ["-zfield", field]
        elif not QgsWkbTypes.hasZ(source.wkbType()):
            raise QgsProcessingException(
                f"{source.sourceName()} has no Z coordinates. Choose the field of the values.")
        return flags, source.sourceCrs()

    def _protect(self, parameters: Parameters, name: str, context: QgsProcessingContext,
                 outputs: list[str]) -> None:
        """nlpum_grid sees only a copy of the lines, so it cannot guard their own file."""
        layer = self.parameterAsVectorLayer(parameters, name, context)
        for output in outputs if layer is not None else []:
            if Path(output).resolve() == Path(layer.source().split("|")[0]).resolve():
                raise QgsProcessingException(
                    f"{output} holds the {name.lower()}. Choose another output file.")

    def _raster_flags(self, parameters: Parameters, context: QgsProcessingContext,
                      crs: QgsCoordinateReferenceSystem) -> list[str]:
        """`crs` is the raster's. It is invalid if only nlpum_grid can tell that."""
        flags = []
        if size := self.parameterAsDouble(parameters, "CELL_SIZE", context):
            flags += ["-tr", repr(size), repr(size)]
        if parameters.get("EXTENT"):
            box = self.parameterAsExtent(parameters, "EXTENT", context, crs)
            flags += ["-txe", repr(box.xMinimum()), repr(box.xMaximum()),
                      "-tye", repr(box.yMinimum()), repr(box.yMaximum())]
            if not crs.isValid() and not is_bare_extent(parameters["EXTENT"], context):
                given = self.parameterAsExtentCrs(parameters, "EXTENT", context)
                flags += crs_flags("-te_srs", given)
        return flags

    def _source_file(self, parameters: Parameters, context: QgsProcessingContext,
                     feedback: QgsProcessingFeedback) -> tuple[str, str]:
        """A file and layer of just the features that QGIS shows, exporting them if need be."""
        layer = self.parameterAsVectorLayer(parameters, "INPUT", context)
        # QGIS exports selections, filters and other formats by itself, but not unsaved edits.
        formats = [] if layer is not None and layer.isModified() else ["gpkg", "shp", "fgb"]
        path, name = self.parameterAsCompatibleSourceLayerPathAndLayerName(
            parameters, "INPUT", context, formats, "gpkg", feedback)
        if feedback.isCanceled():  # The export stopped part of the way through.
            raise QgsProcessingException("Cancelled.")
        # An export has one layer, but QGIS may still give the name that it had in the original.
        is_original = layer is not None and layer.source().startswith(path)
        return path, name if is_original else ""
