# SPDX-License-Identifier: MIT
"""Hands a layer of lines to nlpum_grid."""

from pathlib import Path

from qgis.core import (QgsFeature, QgsFields, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeatureSource, QgsVectorFileWriter)


def export_lines(source: QgsProcessingFeatureSource, path: Path,
                 context: QgsProcessingContext) -> None:
    """Always a copy: that settles the layer, the selection, unsaved edits and the CRS at once."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    writer = QgsVectorFileWriter.create(str(path), QgsFields(), source.wkbType(),
                                        source.sourceCrs(), context.transformContext(), options)
    try:
        for feature in source.getFeatures():
            bare = QgsFeature()
            bare.setGeometry(feature.geometry())
            if writer.hasError() or not writer.addFeature(bare):
                raise QgsProcessingException(
                    f"Cannot copy {source.sourceName()}: {writer.errorMessage()}")
    finally:
        del writer  # Closes the file.
