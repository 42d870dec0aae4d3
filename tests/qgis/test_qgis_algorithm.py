# SPDX-License-Identifier: MIT
"""The plugin, loaded from its zip into a QGIS with no screen."""

import configparser
import importlib
import os
import re
import shutil
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import qgis.core as qgis_core
from osgeo import gdal
from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform,
                       QgsFeature, QgsGeometry, QgsProcessingContext,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback, QgsProject,
                       QgsRectangle, QgsReferencedRectangle, QgsVectorLayer)

from las_writer import geo_keys, las_bytes, lattice
from laz_writer import LASZIP, compressed
from program import BUILD, PROGRAM, ROOT, cells, grid


class Feedback(QgsProcessingFeedback):
    """Keeps the progress, and cancels once it passes `limit`."""

    def __init__(self, limit: float = 100) -> None:
        super().__init__()
        self.steps: list[float] = []
        self.progressChanged.connect(self.steps.append)
        self.progressChanged.connect(lambda percent: percent > limit and self.cancel())


@pytest.fixture(scope="module", autouse=True)
def qgis(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    os.environ["HOME"] = str(tmp_path_factory.mktemp("home"))
    application = QgsApplication([], False)
    application.initQgis()
    sys.path += [f"{QgsApplication.pkgDataPath()}/python/plugins", str(BUILD / "nlpum_qgis.zip")]
    plugin = importlib.import_module("nlpum_qgis").classFactory(None)
    plugin.initGui()
    yield
    plugin.unload()
    assert QgsApplication.processingRegistry().providerById("nlpum") is None
    application.exitQgis()


@pytest.fixture
def layer(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[QgsVectorLayer]:
    """The second layer of points.gpkg, in the current folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(BUILD))
    for name, where, mode in (("other", "z > 0", None), ("my points", "x < 400", "update")):
        gdal.VectorTranslate("points.gpkg", gdal.OpenEx(
            str(ROOT / "sample_rasters/fault.csv"), gdal.OF_VECTOR,
            open_options=["X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "AUTODETECT_TYPE=YES"]),
            layerName=name, where=where, accessMode=mode, dstSRS="EPSG:32616", reproject=False)
    yield QgsProject.instance().addMapLayer(
        QgsVectorLayer(f"{tmp_path}/points.gpkg|layername=my points", "points"))
    QgsProject.instance().removeAllMapLayers()  # One that outlived QGIS would crash Python's exit.


def run(source: Any, feedback: Feedback | None = None, **parameters: Any) -> tuple[bool, str]:
    """Whether the algorithm succeeded, and its log."""
    feedback = feedback or Feedback()
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("nlpum:grid")
    defaults = {"INPUT": source, "Z_FIELD": "z", "OUTPUT": os.path.abspath("qgis.tif")}
    return algorithm.run(defaults | parameters, context, feedback)[1], feedback.textLog()


def check_same(flags: str, source: Any, **parameters: Any) -> None:
    succeeded, log = run(source, **parameters)
    assert succeeded, log
    raster, expected = gdal.Open("qgis.tif"), grid(f"{flags} -zfield z -l 'my points' points.gpkg")
    assert raster.GetGeoTransform() == expected.GetGeoTransform()
    assert np.array_equal(cells(raster), cells(expected))


def test_the_parameters_become_flags(layer: QgsVectorLayer) -> None:
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32616"))
    extra = "-ot Int16 -a 'nlpum:noise=2'"
    check_same(f"-tr 10 10 -txe -50 300 -tye 100 600 {extra}", layer, CELL_SIZE=10,
               EXTENT="-50,300,100,600", EXTRA=extra)
    assert gdal.Open("qgis.tif").GetSpatialRef().GetAuthorityCode(None) == "32616"


def test_a_filter_counts(layer: QgsVectorLayer) -> None:
    layer.setSubsetString("y < 500")
    check_same("-where 'y < 500'", layer)


def test_a_selection_counts(layer: QgsVectorLayer) -> None:
    layer.selectByExpression("y < 500")
    check_same("-where 'y < 500'", QgsProcessingFeatureSourceDefinition(layer.id(), True))


def test_unsaved_edits_count(layer: QgsVectorLayer) -> None:
    layer.startEditing()
    layer.deleteFeatures([feature.id() for feature in layer.getFeatures("y >= 500")])
    check_same("-where 'y < 500'", layer)


def test_warnings_reach_the_log(layer: QgsVectorLayer) -> None:
    succeeded, log = run(layer, EXTRA="-a nlpum:radius1=5")
    assert succeeded and "radius1 means nothing" in log


@pytest.mark.parametrize("parameters, message", [
    ({"Z_FIELD": None}, "has no Z coordinates"),
    ({"EXTRA": "-a nlpum:nois=1"}, "nearest is noise"),
    ({"EXTRA": "-where 'z"}, "No closing quotation"),
    ({"EXTRA": "--help"}, "wrote no raster"),
    ({"OUTPUT": "./points.gpkg"}, "holds the points"),
])
def test_a_failure_is_explained(layer: QgsVectorLayer, parameters: Any, message: str) -> None:
    Path("qgis.tif").write_text("an earlier raster")
    succeeded, log = run(layer, **parameters)
    assert not succeeded and message in log
    assert Path("qgis.tif").read_text() == "an earlier raster"


def test_the_setting_names_a_program_off_the_path(layer: QgsVectorLayer) -> None:
    from processing.core.ProcessingConfig import ProcessingConfig
    os.environ["PATH"] = ""
    assert "Cannot find the program nlpum_grid" in run(layer)[1]
    ProcessingConfig.setSettingValue("NLPUM_PROGRAM", str(PROGRAM))
    check_same("", layer)


def test_cancelling_part_of_the_way_leaves_no_trace(layer: QgsVectorLayer) -> None:
    Path("qgis.tif").write_text("an earlier raster")
    before = sorted(os.listdir())
    feedback = Feedback(limit=11)
    succeeded, log = run(layer, feedback, EXTRA="-outsize 12000 12000 -ot Byte")
    assert not succeeded and "Cancelled" in log
    assert 11 < feedback.steps[-1] < 100
    assert Path("qgis.tif").read_text() == "an earlier raster"
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize("name", ["FAULTS", "BREAKLINES", "STREAMS"])
def test_lines_come_from_any_layer(layer: QgsVectorLayer, name: str) -> None:
    Path("line.bln").write_text("2,1\n100,0,190\n140,200,210\n")
    lines = QgsVectorLayer("LineStringZ", "lines", "memory")
    lines.setCrs(QgsCoordinateReferenceSystem())
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt("LineStringZ (100 0 190, 140 200 210)"))
    lines.dataProvider().addFeature(feature)
    check_same(f"-{name.lower()} line.bln", layer, **{name: lines})


def test_stations_take_dates_and_covariates() -> None:
    table = ROOT / "sample_rasters/stations.csv"
    # QGIS writes statistics beside a raster that it opens.
    terrain = shutil.copy(ROOT / "sample_rasters/jacksboro.tif", Path.cwd())
    stations = QgsVectorLayer(f"file://{table}?xField=x&yField=y", "stations", "delimitedtext")
    succeeded, log = run(stations, Z_FIELD="temperature", BY="date", COVARIATES=[str(terrain)],
                         EXTRA="-outsize 20 20")
    assert succeeded, log
    expected = grid(f"-zfield temperature -by date -covariate {terrain} -outsize 20 20 {table}")
    assert np.array_equal(cells(gdal.Open("qgis.tif")), cells(expected))


def test_water_comes_from_a_layer_and_goes_to_a_file(layer: QgsVectorLayer) -> None:
    Path("pond.csv").write_text('WKT,fid\n"POLYGON ((20 20,24 20,22 25,20 20))",pond\n')
    succeeded, log = run(layer, WATER=os.path.abspath("pond.csv"),
                         WATER_OUTLINES=os.path.abspath("water.gpkg"))
    assert succeeded, log
    assert [pond["area"] for pond in QgsVectorLayer("water.gpkg").getFeatures()] == [
        pytest.approx(10)]


def test_cliff_lines_are_written_and_then_guarded_as_faults(layer: QgsVectorLayer) -> None:
    path = os.path.abspath("cliffs.gpkg")
    check_same("", layer, CLIFF_LINES=path)
    heights = [cliff["height"] for cliff in QgsVectorLayer(path).getFeatures()]
    assert heights == [pytest.approx(30, abs=2)]
    succeeded, log = run(layer, FAULTS=path, CLIFF_LINES=path)
    assert not succeeded and "holds the faults" in log


@pytest.mark.parametrize("parameter", ["INPUT", "POINT_CLOUD"])
def test_a_point_cloud_is_gridded_from_its_file(layer: QgsVectorLayer, parameter: str) -> None:
    las = las_bytes(lattice(20))
    Path("in.laz").write_bytes(compressed(las) if LASZIP else las)
    choice: dict[str, Any] = {parameter: os.path.abspath("in.laz")}
    succeeded, log = run(None, CELL_SIZE=1, EXTRA="-class 2", Z_FIELD=None, **choice)
    assert succeeded, log
    assert np.array_equal(cells(gdal.Open("qgis.tif")), cells(grid("-class 2 -tr 1 1 in.laz")))


def edges() -> list[float]:
    raster = gdal.Open("qgis.tif")
    left, width, _, top, _, height = raster.GetGeoTransform()
    return [left, top + height * raster.RasterYSize, left + width * raster.RasterXSize, top]


def moved(box: QgsRectangle, source: str, target: str) -> list[float]:
    box = QgsCoordinateTransform(
        QgsCoordinateReferenceSystem(source), QgsCoordinateReferenceSystem(target),
        QgsProject.instance()).transformBoundingBox(box)
    return [box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()]


def test_the_extent_is_moved_into_the_crs_of_a_point_cloud(layer: QgsVectorLayer) -> None:
    utm = geo_keys((1024, 0, 1, 1), (3072, 0, 1, 32616))
    Path("in.las").write_bytes(las_bytes(lattice(20), records=[utm]))
    own = [499999, 3999997, 500002, 4000003]
    west, south, east, north = moved(QgsRectangle(*own), "EPSG:32616", "EPSG:3857")
    canvas = QgsCoordinateReferenceSystem("EPSG:3857")
    QgsProject.instance().setCrs(canvas)
    for extent in (f"{west},{east},{south},{north} [EPSG:3857]",
                   QgsReferencedRectangle(QgsRectangle(west, south, east, north), canvas),
                   "499999,500002,3999997,4000003", QgsRectangle(*own)):
        succeeded, log = run(None, POINT_CLOUD=os.path.abspath("in.las"), Z_FIELD=None,
                             EXTENT=extent, EXTRA="-outsize 4 4")
        assert succeeded, log
        assert edges() == pytest.approx(own, abs=0.01)


def test_the_extent_follows_a_crs_in_the_further_flags(layer: QgsVectorLayer) -> None:
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32616"))
    succeeded, log = run(layer, EXTENT="0,300,100,600 [EPSG:32616]",
                         EXTRA="-t_srs EPSG:3857 -outsize 4 4")
    assert succeeded, log
    expected = moved(QgsRectangle(0, 100, 300, 600), "EPSG:32616", "EPSG:3857")
    assert edges() == pytest.approx(expected, abs=0.01)


def test_qgis_4_can_load_the_plugin() -> None:
    with zipfile.ZipFile(BUILD / "nlpum_qgis.zip") as plugin:
        metadata = configparser.ConfigParser()
        metadata.read_string(plugin.read("nlpum_qgis/metadata.txt").decode())
        code = "".join(plugin.read(name).decode() for name in plugin.namelist()
                       if name.endswith(".py"))
    assert metadata["general"]["qgisMaximumVersion"] == "4.99"
    assert "PyQt5" not in code
    members = re.findall(r"\b(Qg\w+)\.(\w+)", code)
    assert members
    # Qt 6 has an enum's members only in the enum, and not in its class.
    assert [(owner, name) for owner, name in members
            if not callable(getattr(getattr(qgis_core, owner), name))] == []


def test_the_surface_is_a_choice(layer: QgsVectorLayer) -> None:
    check_same("-tr 10 10 -surface height", layer, CELL_SIZE=10, SURFACE=3)
    check_same("-tr 10 10 -surface ground,height", layer, CELL_SIZE=10, MORE_SURFACES=[0, 2])


def test_keys_join_those_of_the_further_flags(layer: QgsVectorLayer) -> None:
    check_same("-tr 50 50 -a nlpum:envelope=max", layer, CELL_SIZE=50, ENVELOPE=2)
    check_same("-tr 50 50 -a nlpum:noise=2:envelope=min:mask=footprint:nodata=-9", layer,
               CELL_SIZE=50, ENVELOPE=1, MASK=2, EXTRA="-a nlpum:noise=2:nodata=-9")


def test_tiles_are_checked_and_resumed(layer: QgsVectorLayer) -> None:
    job = {"CELL_SIZE": 10, "TILES": "200", "TILE_FOLDER": os.path.abspath("tiles"),
           "CHECKPOINTS": layer, "CHECKPOINT_Z_FIELD": "z"}
    succeeded, log = run(layer, **job)
    assert succeeded and "tiles written: 10" in log and "checkpoints" in log, log
    Path("tiles/points_0_0.tif").unlink()
    assert "written: 1, and kept: 9" in run(layer, RESUME=True, **job)[1]
    assert "their folder" in run(layer, TILES="200")[1]


def test_the_points_supersede_an_older_raster(layer: QgsVectorLayer) -> None:
    grid("-outsize 20 20 -z_increase 3 -zfield z -l other points.gpkg", "old.tif")
    succeeded, log = run(layer, CELL_SIZE=20, SUPERSEDED=[os.path.abspath("old.tif")])
    assert succeeded and "-supersede" in log, log
    assert gdal.Open("qgis.tif").RasterXSize > 40
