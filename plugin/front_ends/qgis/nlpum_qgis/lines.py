# SPDX-License-Identifier: MIT
"""Hands a layer of lines to nlpum_grid."""

from pathlib import Path

from qgis.core import (QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSource,
                       QgsVectorFileWriter)


def export_lines(source: QgsProcessingFeatureSource, path: Path,
                 context: QgsProcessingContext) -> None:
    """Always a copy: that settles the layer, the selection, unsaved edits and the CRS at once."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerOptions = ["FID=nlpum_fid"]  # The layer may have a field named fid.
    writer = QgsVectorFileWriter.create(str(path), source.fields(), source.wkbType(),
                                        source.sourceCrs(), context.transformContext(), options)
    try:
        for feature in source.getFeatures():
            if writer.hasError() or not writer.addFeature(feature):
                raise QgsProcessingException(
                    f"Cannot copy {source.sourceName()}: {writer.errorMessage()}")
    finally:
        del writer  # Closes the file.
