# SPDX-License-Identifier: MIT
"""A CAD drawing gives the points that its surveyor measured."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from program import cells, centres, grid, plane, refusal, run, warning
from readings import assert_reads, read

Vertex = Sequence[float]
SPOTS = [(x, y, 100.25 + 3 * x - 2 * y) for x in (0, 10, 20, 30) for y in (0, 10, 20, 30)]


def entity(kind: str, *pairs: tuple[int, object], layer: str = "SPOT") -> str:
    return "".join(f"{code}\n{value}\n" for code, value in [(0, kind), (8, layer), *pairs])


def at(vertex: Vertex, code: int = 10) -> list[tuple[int, object]]:
    return [(code + 10 * axis, value) for axis, value in enumerate(vertex)]


def points(places: Iterable[Vertex], layer: str = "SPOT") -> str:
    return "".join(entity("POINT", *at(place), layer=layer) for place in places)


def line(start: Vertex, end: Vertex, layer: str = "SPOT") -> str:
    return entity("LINE", *at(start), *at(end, 11), layer=layer)


def polyline(vertices: Iterable[Vertex], layer: str = "SPOT") -> str:
    return (entity("POLYLINE", (66, 1), (70, 8), layer=layer) + "".join(
        entity("VERTEX", *at(vertex), (70, 32), layer=layer) for vertex in vertices)
        + entity("SEQEND"))


def text(place: Vertex, words: object, layer: str = "TEXT") -> str:
    return entity("TEXT", *at(place), (40, 0.5), (1, words), layer=layer)


def insert(name: str, place: Vertex, *pairs: tuple[int, object], **attributes: object) -> str:
    labels = "".join(entity("ATTRIB", *at((place[0] + 1, place[1] + 1, place[2])), (40, 1),
                            (1, value), (2, tag)) for tag, value in attributes.items())
    return (entity("INSERT", (66, int(bool(labels))), (2, name), *at(place), *pairs) + labels
            + entity("SEQEND") * bool(labels))


def cross(x: float, y: float, z: float) -> str:
    return line((x - 0.3, y, z), (x + 0.3, y, z)) + line((x, y - 0.3, z), (x, y + 0.3, z))


def circle(x: float, y: float, z: float, radius: float = 0.4) -> str:
    return entity("CIRCLE", *at((x, y, z)), (40, radius))


def square(x: float, y: float, z: float) -> str:
    return polyline((x + u / 3, y + v / 3, z) for u, v in [(1, 1), (-1, 1), (-1, -1), (1, -1),
                                                           (1, 1)])


def write(entities: str, base: Vertex = (0, 0, 0), **blocks: str) -> None:
    defined = "".join(entity("BLOCK", (2, name), *at(base)) + body + entity("ENDBLK")
                      for name, body in blocks.items())
    Path("in.dxf").write_text("0\nSECTION\n2\nHEADER\n0\nENDSEC\n"
                              f"0\nSECTION\n2\nBLOCKS\n{defined}0\nENDSEC\n"
                              f"0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n")


@pytest.mark.parametrize("flat", [
    line((0, 5, 0), (30, 5, 0)), line((0, 5), (30, 5), "FENCE"), points([(5, 5, 0)]),
    entity("LWPOLYLINE", (90, 3), (70, 1), *at((-9, -9)), *at((40, -9)), *at((40, 40))),
    circle(5, 5, 0), insert("NORTH", (35, 35, 0)), insert("TREE", (5, 5, 0), HEIGHT=9)],
    ids=range(7))
def test_what_is_drawn_in_plan_is_left_out_and_counted(flat: str) -> None:
    write(flat + points(SPOTS), NORTH=line((0, 0, 0), (0, 9, 0)), TREE=line((0, 0, 0), (0, 1, 9)))
    assert "no height (z = 0): 1;" in assert_reads("in.dxf", SPOTS)


def test_zfield_z_keeps_what_is_at_zero() -> None:
    write(points([*SPOTS, (5, 5, 0)]))
    assert_reads("-zfield z in.dxf", [*SPOTS, (5, 5, 0)])


def test_a_vertex_that_fell_to_zero_is_left_out() -> None:
    write(points(SPOTS) + polyline([SPOTS[0], (5, 5, 0), SPOTS[5]]))
    assert "vertices of 3D lines left out" in assert_reads("in.dxf", SPOTS)


def test_a_spot_height_of_zero_is_real_where_the_ground_is_near_zero() -> None:
    shore = [(x, y, x / 10 - 1) for x, y, _ in SPOTS]
    write(points(shore) + line((0, 5, 0), (30, 5, 0)) + points([(25, 5, 0)], "TREES"))
    assert "no height (z = 0): 2;" in assert_reads("in.dxf", shore)


@pytest.mark.parametrize("levels, zero_layer, is_real", [
    ((-2, -1, 1, 2), "C", True), ((1, 2, 3), "C", True), ((1, 2, 3), "COASTLINE", True),
    ((-2, -1, 1, 2), "THICK", True), ((1, 2, 3), "FENCE", False), ((5, 6, 7), "C", False)])
def test_a_contour_at_zero_is_real_among_its_neighbours(
        levels: tuple[int, ...], zero_layer: str, is_real: bool) -> None:
    def contour(z: int) -> list[Vertex]:
        return [(10 * z + y % 20 / 10, y, z) for y in range(0, 50, 10)]
    frame = polyline([(-30, -5, 0), (80, -5, 0), (80, 45, 0), (-30, 45, 0), (-30, -5, 0)], "C")
    write("".join(polyline(contour(z), "C") for z in levels) + polyline(contour(0), zero_layer)
          + frame * (zero_layer == "C"))
    assert_reads("in.dxf", [vertex for z in levels + (0,) * is_real for vertex in contour(z)])


@pytest.mark.parametrize("shape", ["block", "cross", "circle", "square", "target"])
def test_a_symbol_is_one_point(shape: str) -> None:
    shapes: dict[str, Callable[[float, float, float], str]] = {
        "block": lambda x, y, z: insert("TREE", (x, y, z), (41, 2), (50, 30), NAME="oak"),
        "cross": cross, "circle": circle, "square": square,
        "target": lambda x, y, z: circle(x, y, z) + cross(x, y, z)}
    write("".join(shapes[shape](*spot) for spot in SPOTS), TREE=line((0, 0, 0), (1, 2, 9)))
    assert "one point each: 16\n" in assert_reads("in.dxf", SPOTS).replace(";", "\n")


def test_round_contours_and_the_cells_of_a_mesh_are_no_symbols() -> None:
    write("".join(circle(0, 0, 50 - radius, radius) for radius in (1, 10, 20)))
    found, _ = read("in.dxf")
    assert np.allclose(np.hypot(found[:, 0], found[:, 1]), 50 - found[:, 2], atol=1e-3)
    write(points(SPOTS) + "".join(square(5 + i * 2 / 3, 5, 99) for i in range(4)))
    assert len(read("in.dxf")[0]) == len(SPOTS) + 10


def test_a_block_that_holds_the_survey_is_drawn_out() -> None:
    write(insert("SITE", (500, 200, 7), (41, 2), (42, 2), (43, 3), (50, 90)), (10, 0, 0),
          SITE=points(SPOTS[:8]) + "".join(insert("X", (x + 10, y, z)) for x, y, z in SPOTS[8:]),
          X=cross(10, 0, 0))
    local = SPOTS[:8] + [(x + 10, y, z) for x, y, z in SPOTS[8:]]
    assert_reads("in.dxf", [(500 - 2 * y, 200 + 2 * (x - 10), 7 + 3 * z) for x, y, z in local])


def test_heights_come_from_attributes() -> None:
    write("".join(insert("X", (x, y, 0), PNT=i, ELEV=f"{z} m", INVERT=z - 2)
                  for i, (x, y, z) in enumerate(SPOTS)) + insert("X", (5, 5, 0), ELEV="?"),
          X=cross(0, 0, 0))
    assert "attribute 'ELEV'" in assert_reads("in.dxf", SPOTS)
    assert "NaN value: 1" in assert_reads("-zfield elev in.dxf", SPOTS)
    assert_reads("-zfield INVERT in.dxf", np.subtract(SPOTS, (0, 0, 2)))
    assert "one of: ELEV, INVERT, PNT, Text" in refusal("-zfield TOP in.dxf")


def test_a_block_in_plan_may_state_its_height_among_3d_points() -> None:
    write(points(SPOTS[1:]) + insert("X", (0, 0, 0), ELEV=SPOTS[0][2]), X=cross(0, 0, 0))
    assert_reads("in.dxf", SPOTS)


def test_a_text_in_a_crowd_goes_to_the_mark_at_the_usual_offset() -> None:
    spots = [*SPOTS, (11.2, 10, 113.85)]
    write("".join(points([(x, y, 0)]) + text((x + 1, y, 0), z) for x, y, z in spots))
    assert_reads("-zfield Text in.dxf", spots)


@pytest.mark.parametrize("form", ["{}", "+{}", "EL={} m", "({})"])
def test_a_height_in_text_goes_to_its_mark(form: str) -> None:
    write("".join(cross(x, y, 0) + text((x + 0.4, y, 0), i)
                  + text((x + 0.5, y - 1, 0), form.format(z))
                  for i, (x, y, z) in enumerate(SPOTS)) + text((15, 45, 0), "1:500"))
    assert "labels are taken for heights" in assert_reads("in.dxf", SPOTS)
    assert "warning" not in assert_reads("-zfield Text in.dxf", SPOTS)


def test_texts_without_marks_stand_where_they_are_written() -> None:
    write("".join(text((x, y, 0), str(-z).replace(".", ",")) for x, y, z in SPOTS))
    assert_reads("-zfield Text in.dxf", np.multiply(SPOTS, (1, 1, -1)))


def test_a_flat_drawing_is_not_gridded_silently() -> None:
    write("".join(points([(x, y, 0)]) + text((x, y, 0), i) for i, (x, y, _) in enumerate(SPOTS)))
    assert "all that is drawn is at z = 0" in warning("in.dxf")
    write(entity("LWPOLYLINE", (90, 3), *at((0, 0)), *at((4, 0)), *at((4, 4))))
    assert "has no heights; give -zfield" in refusal("in.dxf")


def test_layers_can_be_chosen_or_be_the_heights() -> None:
    write("".join(line((0, y, 0), (30, y, 0), str(100 - 2 * y)) for y in (0, 10, 20))
          + points(SPOTS) + entity("POINT", (67, 1), *at((5, 5, 9))))
    assert "paper space left out: 1" in assert_reads("-where \"Layer = 'SPOT'\" in.dxf", SPOTS)
    raster = grid("-zfield Layer -where \"Layer <> 'SPOT'\" -outsize 4 4 in.dxf")
    assert np.allclose(cells(raster), plane(0 * cells(raster), centres(raster)[1]))
    assert "along lines" in run("-zfield Layer -skipfailures -outsize 4 4 in.dxf out.tif").stdout


def test_a_copy_in_another_format_is_still_a_drawing() -> None:
    write(points(SPOTS) + line((0, 5, 0), (30, 5, 0)) + text((5, 5, 0), "Field"))
    gdal.VectorTranslate("in.gpkg", "in.dxf")
    assert_reads("in.gpkg", SPOTS)


@pytest.mark.parametrize("tag", ["ELEV", "RL"])
def test_the_height_of_a_tree_does_not_hide_the_levels(tag: str) -> None:
    write("".join(insert("X", (x, y, 0), **{tag: z}) for x, y, z in SPOTS)
          + "".join(insert("X", (x, 5, 0), HEIGHT=18.5) for x in (5, 15, 25)), X=cross(0, 0, 0))
    assert "no such height: 3" in assert_reads("in.dxf", SPOTS)


def test_a_tag_in_windows_1252_is_decoded() -> None:
    write("".join(insert("X", (x, y, 0), PNR=7, HÖHE=z) for x, y, z in SPOTS), X=cross(0, 0, 0))
    Path("in.dxf").write_bytes(Path("in.dxf").read_text().encode("cp1252"))
    assert "attribute 'HÖHE'" in assert_reads("in.dxf", SPOTS)
    assert_reads("-zfield höhe in.dxf", SPOTS)


CONTOURS = [[(10 * z + 1, y, z) for y in (-1, 31)] for z in range(4)]
DRAWN_CONTOURS = "".join(polyline(contour, "CONTOUR") for contour in CONTOURS)
FENCE = line((2, 15, 0), (29, 16, 0), "FENCE")


@pytest.mark.parametrize("step", [3, 10])
def test_labelled_marks_are_read_with_the_contours(step: int) -> None:
    spots = [(x, y, x / 10 - 0.1) for x in range(0, 31, step) for y in range(0, 31, step)]
    write(DRAWN_CONTOURS + FENCE
          + "".join(points([(x, y, 0)]) + text((x + 0.4, y, 0), f"{z:.2f}") for x, y, z in spots))
    printed = assert_reads("in.dxf", spots + [vertex for each in CONTOURS for vertex in each])
    assert f"taken for heights: {len(spots)};" in printed


def test_labels_that_do_not_suit_the_contours_are_no_heights() -> None:
    write(DRAWN_CONTOURS + "".join(points([(x, y, 0)], "TREES") + text((x + 0.4, y, 0), 12.5)
                                   for x, y, _ in SPOTS))
    printed = assert_reads("in.dxf", [vertex for each in CONTOURS for vertex in each])
    assert "no height (z = 0): 16;" in printed


def write_slope() -> None:
    np.savetxt("in.xyz", [(x, y, x / 10 - 0.1) for x, y, _ in SPOTS])


@pytest.mark.parametrize("flat, told", [
    (FENCE, "figures left out for having no height (z = 0): 1;"),
    (entity("LWPOLYLINE", (90, 2), *at((2, 15)), *at((29, 16))), "no height (z = 0): 1;"),
    (polyline([(21, 5, 2), (21, 9, 2), (25, 15, 0), (21, 20, 2), (21, 25, 2)]),
     "vertices of 3D lines left out for having no height (z = 0): 1;"),
    (insert("X", (25, 15, 0)) + insert("X", (25, 5, 0)), "skipped: 2")], ids=range(4))
def test_what_is_drawn_in_plan_is_no_breakline(flat: str, told: str) -> None:
    write_slope()
    write(DRAWN_CONTOURS + flat, X=cross(0, 0, 0))
    printed = warning("-tr 2 2 -breaklines in.dxf in.xyz")
    assert told in printed and "-zfield" not in printed
    raster = gdal.Open("out.tif")
    assert np.allclose(cells(raster), centres(raster)[0] / 10 - 0.1, atol=1e-3)


@pytest.mark.parametrize("others", ["", points(SPOTS)], ids=range(2))
def test_a_lone_line_at_zero_is_a_breakline(others: str) -> None:
    write_slope()
    write(line((15, -5, 0), (15, 35, 0), "0") + others)
    assert run("-tr 2 2 -txe 0 30 -tye 0 30 -breaklines in.dxf in.xyz out.tif").returncode == 0
    assert np.allclose(cells(gdal.Open("out.tif"))[:, 7], 0, atol=1e-3)
