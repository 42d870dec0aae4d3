# SPDX-License-Identifier: MIT
"""The parameters that make a surface ready for its client: masks, checkpoints and tiles."""

import os
from typing import Any

from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingParameterBoolean,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterField,
                       QgsProcessingParameterFolderDestination,
                       QgsProcessingParameterMultipleLayers, QgsProcessingParameterString)

Parameters = dict[str, Any]

KEYS = {"MASK": ("Make cells nodata outside", ["none", "hull", "footprint"]),
        "ENVELOPE": ("Keep cells to one side of their points", ["none", "min", "max"])}
SHOT_FIELDS = {"CHECKPOINT_Z_FIELD": ("Field of their heights", "-checkpoints_zfield"),
               "COVER_FIELD": ("Field of their land cover", "-cover_field")}


def inputs() -> list[QgsProcessingParameterDefinition]:
    return [
        *(QgsProcessingParameterEnum(name, label, words, defaultValue=0)
          for name, (label, words) in KEYS.items()),
        QgsProcessingParameterMultipleLayers(
            "SUPERSEDED", "Files of older surveys, the newest first",
            QgsProcessing.SourceType.TypeFile, optional=True),
        QgsProcessingParameterFeatureSource(
            "CHECKPOINTS", "Checkpoints", [QgsProcessing.SourceType.TypeVectorPoint],
            optional=True),
        *(QgsProcessingParameterField(name, label, parentLayerParameterName="CHECKPOINTS",
                                      optional=True) for name, (label, _) in SHOT_FIELDS.items()),
        QgsProcessingParameterString(
            "TILES", 'Tiles: a size, "sources" or a file of polygons', optional=True),
        QgsProcessingParameterBoolean("RESUME", "Make only the missing tiles", defaultValue=False)]


def tile_folder() -> QgsProcessingParameterDefinition:
    return QgsProcessingParameterFolderDestination(
        "TILE_FOLDER", "Folder of the tiles", optional=True, createByDefault=False)


def older_surveys(algorithm: QgsProcessingAlgorithm, parameters: Parameters,
                  context: QgsProcessingContext) -> list[str]:
    paths = algorithm.parameterAsFileList(parameters, "SUPERSEDED", context)
    return [path for path in paths if path]


def flags(algorithm: QgsProcessingAlgorithm, parameters: Parameters, context: QgsProcessingContext,
          extra: list[str]) -> list[str]:
    """These come with the further flags, whose -a would otherwise undo the keys."""
    found = []
    for name, (_, flag) in SHOT_FIELDS.items():
        if field := algorithm.parameterAsString(parameters, name, context):
            found += [flag, field]
    if older_surveys(algorithm, parameters, context):
        found.append("-supersede")
    if tiles := algorithm.parameterAsString(parameters, "TILES", context):
        found += ["-tiles", tiles]
    if algorithm.parameterAsBoolean(parameters, "RESUME", context):
        found.append("-resume")
    keys = "".join(f":{name.lower()}={words[number]}" for name, (_, words) in KEYS.items()
                   if (number := algorithm.parameterAsEnum(parameters, name, context)))
    found += ["-a", "nlpum", *extra] if keys else extra
    return [word + keys if flag.lower() == "-a" else word
            for flag, word in zip(["", *found], found)]


def destinations(algorithm: QgsProcessingAlgorithm, parameters: Parameters,
                 context: QgsProcessingContext, surfaces: list[str]) -> Parameters:
    """OUTPUT, which is the first mosaic if there are tiles, and then their TILE_FOLDER."""
    is_tiled = bool(algorithm.parameterAsString(parameters, "TILES", context))
    if is_tiled != bool(parameters.get("TILE_FOLDER")):
        raise QgsProcessingException("Give both the tiles and their folder, or neither.")
    if not is_tiled:
        return {"OUTPUT": algorithm.parameterAsOutputLayer(parameters, "OUTPUT", context)}
    folder = algorithm.parameterAsFileOutput(parameters, "TILE_FOLDER", context)
    mosaics = {surface: os.path.join(folder, f"{surface}.vrt") for surface in surfaces}
    if project := getattr(parameters.get("OUTPUT"), "destinationProject", None):
        for surface, path in mosaics.items():
            context.addLayerToLoadOnCompletion(
                path, QgsProcessingContext.LayerDetails(surface, project, "OUTPUT"))
    return {"OUTPUT": mosaics[surfaces[0]], "TILE_FOLDER": folder}
