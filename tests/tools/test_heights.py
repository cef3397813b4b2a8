"""Where the rows of an overlay get their Z and M."""
import random

import pytest
from osgeo import ogr
from support.maps import box, parts

WHOLE_OR_IN_PARTS = pytest.mark.parametrize("memory", [[], ["--memory", "1KB"]], ids=["whole", "parts"])


def vertices(shape):
    """Each as (x, y, z, m)."""
    if shape.GetGeometryCount():
        return [vertex for member in shape for vertex in vertices(member)]
    return [shape.GetPointZM(i) for i in range(shape.GetPointCount())]


def texts(rows):
    return sorted(part.ExportToIsoWkt() for row in rows for part in parts(row.shape))


def numbered(shapes, field="n"):
    return [(shape, {field: n}) for n, shape in enumerate(shapes)]


def roof(left, bottom, right, top, z):
    corners = (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)
    return f"POLYGON Z (({', '.join(f'{x} {y} {z}' for x, y in corners)}))"


@WHOLE_OR_IN_PARTS
@pytest.mark.parametrize("tool", ["clip", "difference"])
def test_neither_a_neighbour_nor_a_mask_gives_its_height(overlace, make_layer, tool, memory):
    roofs = make_layer("roofs.gpkg", numbered([roof(0, 0, 10, 10, 5), roof(5, 5, 20, 20, 50)]))
    rows = overlace.result(tool, roofs, make_layer("mask.gpkg", [roof(1, 1, 7, 30, 900)]), *memory)
    assert {row["n"]: {z for _, _, z, _ in vertices(row.shape)} for row in rows} == {0: {5}, 1: {50}}


@WHOLE_OR_IN_PARTS
def test_each_pair_at_a_crossing_has_its_own_height(overlace, make_layer, memory):
    pipes = [f"LINESTRING Z ({ends})" for ends in ("0 0 5, 10 10 5", "10 0 70, 0 10 70", "5 0 90, 5 9 90")]
    layer = make_layer("pipes.gpkg", numbered(pipes))
    road = make_layer("road.gpkg", ["LINESTRING (0 5, 9 5)"])
    rows = overlace.result("crossings", road, layer, *memory)
    assert {n: row.shape.GetZ() for n, row in rows.by("n").items()} == {0: 5, 1: 70, 2: 90}
    rows = overlace.result("crossings", layer, "--overlaps", "pairs", *memory).by("n", "n_2")
    assert {key: row.shape.GetZ() for key, row in rows.items()} == {(0, 1): 5, (0, 2): 5, (1, 2): 70}


@WHOLE_OR_IN_PARTS
@pytest.mark.parametrize("ordinate, end, lines", [("Z", 12, 2), ("M", 12, 2), ("Z", 0, 1)])
def test_ends_are_joined_only_if_level(overlace, make_layer, ordinate, end, lines, memory):
    ramp = make_layer("ramp.gpkg", [f"LINESTRING {ordinate} (0 0 0, 10 0 3, 10 10 6, 0 10 9, 0 0 {end})"])
    [row] = overlace.result("clip", ramp, make_layer("mask.gpkg", [box(-1, -1, 5, 11)]), *memory)
    assert len(parts(row.shape)) == lines
    decks = [f"LINESTRING {ordinate} (0 0 1, 5 0 {end})", f"LINESTRING {ordinate} (5 0 0, 9 0 1)"]
    [row] = overlace.result("dissolve", make_layer("decks.gpkg", decks), *memory)
    assert len(parts(row.shape)) == lines


@WHOLE_OR_IN_PARTS
@pytest.mark.parametrize("option", [[], ["--grid", 0.5], ["--tolerance", 0.1]])
def test_a_borehole_is_kept_where_it_stands(overlace, make_layer, option, memory):
    holes = ["LINESTRING Z (1 1 -3,1 1 0,1 1 5)", "LINESTRING Z (7 1 -3,7 1 5)"]
    layers = make_layer("holes.gpkg", holes), make_layer("mask.gpkg", [box(0, 0, 2, 2)])
    for tool, hole in zip(["clip", "difference"], holes):
        rows = overlace.result(tool, *layers, *option, *memory)
        assert (texts(rows), rows.geometry_type) == ([hole], ogr.wkbMultiLineString25D)
        assert "collapsed" not in rows.log


@WHOLE_OR_IN_PARTS
def test_shafts_and_pipes_stay_apart(overlace, make_layer, memory):
    sewer = ["LINESTRING Z (0 0 1,5 0 2)", "LINESTRING Z (5 0 2,5 0 4)", "LINESTRING Z (5 0 4,5 0 9)"]
    layer = make_layer("sewer.gpkg", numbered(sewer))
    assert [texts([row]) for _, row in sorted(overlace.result("union", layer, *memory).by("n").items())] == [
        [line] for line in sewer
    ]
    assert texts(overlace.result("dissolve", layer, *memory)) == sewer


def test_verify_accepts_a_borehole(overlace, make_layer):
    layers = make_layer("a.gpkg", ["LINESTRING Z (1 1 -3, 1 1 5)"]), make_layer("b.gpkg", [box(0, 0, 2, 2)])
    assert "0 differences" in overlace.result("identity", *layers, "--verify").log


def shape_at_level(chance, level):
    """On a small lattice, so that much coincides. Z is within 1 above the level, and M is minus Z."""

    def vertex():
        z = level + chance.random()
        return f"{chance.randrange(9)} {chance.randrange(9)} {z} {-z}"

    a, b, c = vertex(), vertex(), vertex()
    polygon = f"POLYGON ZM (({a}, {b}, {c}, {a}))"
    line = f"LINESTRING ZM ({a}, {b}, {c}, {b})"
    return chance.choice([polygon, polygon, line, f"MULTIPOINT ZM ({a}, {a})"])


@pytest.mark.parametrize("option", [[], ["--memory", "1KB"], ["--tolerance", 0.4], ["--overlaps", "stack"]])
@pytest.mark.parametrize("tool", ["union", "difference", "update"])
def test_each_z_and_m_lies_in_the_range_of_the_rows_sources(overlace, make_layer, tool, option):
    chance = random.Random(tool)
    layers = [
        make_layer(f"{name}.gpkg", [(shape_at_level(chance, level), {name: level}) for level in levels])
        for name, levels in (("a", range(10, 250, 20)), ("b", range(20, 250, 20)))
    ]
    rows = overlace.result(tool, *layers, *option)
    assert len(rows) > 5
    for row in rows:
        levels = [level for level in (row["a"], row.get("b")) if level is not None]
        for _, _, z, m in vertices(row.shape):
            assert all(min(levels) <= value <= max(levels) + 1 for value in (z, -m)), row
