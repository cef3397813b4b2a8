"""Polygons whose rings are out of order, faces in space, and other shapes that WKB does not plainly hold."""
import itertools
import math
import sqlite3

import pytest
from osgeo import gdal, ogr
from support.maps import box, parts


def ring(*corners):
    return box(*corners).removeprefix("POLYGON").strip()[1:-1]


def polygon(*rings):
    return f"POLYGON ({', '.join(rings)})"


def areas(overlace, make_layer, shapes, name="a.gpkg"):
    path = make_layer(name, [(wkt, {"n": n}) for n, wkt in enumerate(shapes)])
    rows = overlace.result("clip", path, make_layer("mask.gpkg", [box(-999, -999, 999, 999)]))
    return [rows.areas("n").get(n, 0) for n in range(len(shapes))], rows.log


@pytest.mark.parametrize("name", ["a.gpkg", "a.geojson"])
def test_rings_are_nested_in_any_order(overlace, make_layer, name):
    rings = ring(0, 0, 10, 10), ring(2, 2, 8, 8), ring(4, 4, 6, 6), ring(20, 0, 21, 1)
    shapes = [polygon(*order) for order in itertools.permutations(rings)]
    found, log = areas(overlace, make_layer, shapes, name)
    assert found == [69] * 24 and log.count("not a shell and then its holes") == 1


def test_many_rings_are_nested_unless_two_cross(overlace, make_layer):
    def circle(x, y, radius):
        turns = [step % 20 * math.pi / 10 for step in range(21)]
        return "(%s)" % ", ".join(f"{x + radius * math.cos(t)} {y + radius * math.sin(t)}" for t in turns)

    rings = [circle(10 * (n % 10), 10 * (n // 10), radius) for radius in (1, 2, 4) for n in range(50)]
    unit = ogr.CreateGeometryFromWkt(f"POLYGON ({circle(0, 0, 1)})").GetArea()
    (row,) = overlace.result("union", make_layer("a.gpkg", [f"POLYGON ({', '.join(rings)})"]))
    assert row.shape.GetArea() == pytest.approx(50 * (16 - 4 + 1) * unit)
    crossed = make_layer("b.gpkg", [f"POLYGON ({', '.join([*rings, circle(90, 44, 0.5)])})"])
    log = overlace("union", crossed, "out.gpkg").stderr
    assert "id 1" in log and "which lies in which" not in log


def test_rings_that_touch_are_nested_and_those_that_cross_are_not(overlace, make_layer):
    square = ring(0, 0, 4, 4)
    holes = [ring(2 * i + 1, 1, 2 * i + 2, 2) for i in range(100)]
    expected = {
        polygon(square, ring(4, 4, 5, 5)): 17,
        polygon(square, ring(4, 1, 5, 2)): 17,
        polygon("(0 0, 2 1, 1 2, 0 0)", square): 14.5,
        polygon(ring(0, 0, 300, 3), *holes, ring(1.25, 1.25, 1.75, 1.75)): 800.25,
        f"MULTIPOLYGON (({ring(9, 9, 10, 10)}), ({ring(1, 1, 2, 2)}, {square}), ({ring(7, 7, 8, 8)}))": 17,
        polygon(square, ring(3, 1, 9, 2)): 15,
        # These cross only along the edges that they share.
        polygon(square, ring(3, 0, 9, 4)): 12,
        polygon(square, "(4 0, 2 2, 4 4, 19 2, 4 0)"): 12,
        polygon(square, square): 0,
        polygon(square, ring(1, 1, 2, 2), "(1 1, 2 1, 2 2, 1 2, 1 1)", "(1 1, 1 2, 2 2, 2 1, 1 1)"): 15,
    }
    assert areas(overlace, make_layer, list(expected))[0] == list(expected.values())


def test_a_hole_that_touches_its_shell_is_ordinary(overlace, make_layer):
    found, log = areas(overlace, make_layer, [polygon(ring(0, 0, 4, 4), "(0 0, 2 1, 1 2, 0 0)")])
    assert found == [14.5] and "warning" not in log


FLOOR = "((0 0 0, 0 10 0, 10 10 0, 10 0 0, 0 0 0))"
ROOF = "((0 0 5, 10 0 5, 10 10 5, 0 10 5, 0 0 5))"
WALL = "((0 0 0, 10 0 0, 10 0 5, 0 0 5, 0 0 0))"
SKYLIGHT = "((2 2 6, 4 2 6, 4 4 6, 2 4 6, 2 2 6))"
GROUND = "((0 0 0, 10 0 0, 10 10 0, 0 0 0)), ((0 0 0, 10 10 0, 0 10 0, 0 0 0))"
TIN = f"TIN Z ({GROUND}, ((1 1 5, 3 1 5, 3 2 5, 1 1 5)))"


@pytest.mark.parametrize(
    "wkt", [f"POLYHEDRALSURFACE Z ({FLOOR}, {ROOF}, {WALL}, {SKYLIGHT})", TIN], ids=["house", "tin"]
)
def test_faces_cover_their_footprint(overlace, make_layer, tmp_path, wkt):
    source = make_layer("a.gpkg", [wkt], geometry_type=ogr.CreateGeometryFromWkt(wkt).GetGeometryType())
    gdal.VectorTranslate(str(tmp_path / "a.shp"), str(source), layerCreationOptions=["SHPT=MULTIPATCH"])
    for name in "a.gpkg", "a.shp":
        assert [row.shape.GetArea() for row in overlace.result("union", name)] == [100]
        assert overlace.result("window", "-spat", 0, 0, 1, 1, name).geometry_type == ogr.wkbMultiPolygon25D


@pytest.mark.parametrize("wrap", ["{}", "<MultiGeometry>{}</MultiGeometry>"])
def test_a_bare_ring_in_kml_is_a_line(overlace, tmp_path, wrap):
    shape = wrap.format("<LinearRing><coordinates>0,0 3,0 3,4 0,0</coordinates></LinearRing>")
    (tmp_path / "a.kml").write_text(
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark>{shape}</Placemark></kml>'
    )
    (row,) = overlace.result("window", "-spat", -9, -9, 9, 9, "a.kml")
    assert row.shape.Length() == 12


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg"])
def test_a_measure_that_means_no_data_is_no_number(overlace, make_layer, name):
    route = "LINESTRING M (0 0 0, 5 0 5, 10 0 -1e39, 20 0 20)"
    path = make_layer(name, [route], geometry_type=ogr.wkbLineStringM)
    (row,) = overlace.result("window", "--cut", "-spat", 1, -1, 19, 1, path)
    (line,) = parts(row.shape)
    measures = [line.GetM(i) for i in range(line.GetPointCount())]
    assert measures[:2] == [1, 5] and len(measures) == 4 and 5 < measures[2] < measures[3] <= 20


@pytest.mark.parametrize("columns", ["fid, geom, n", "fid AS id, geom AS shape, n", "geom, n"])
def test_a_geopackage_view(overlace, make_layer, columns):
    path = make_layer("a.gpkg", [(box(i, 0, i + 1, 1), {"n": i}) for i in range(120)])
    with sqlite3.connect(path) as database:
        database.executescript(f"""
            CREATE VIEW seen AS SELECT {columns} FROM a WHERE n > 0;
            INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('seen', 'features', 32631);
            INSERT INTO gpkg_geometry_columns
            VALUES ('seen', '{"shape" if "shape" in columns else "geom"}', 'POLYGON', 32631, 0, 0)""")
    rows = overlace.result("window", "-spat", 0.5, 0, 2.5, 1, "a.gpkg|layername=seen")
    assert sorted(row["n"] for row in rows) == [1, 2]
