"""--drop-area and --drop-width, against the pieces of the same job without them."""
import json

import pytest

from support.maps import box, parts
from support.scatter import scatter


def pieces_of(rows):
    return [(repr(dict(row)), part) for row in rows for part in parts(row.shape)]


def listed(pieces):
    return sorted((values, part.ExportToWkt()) for values, part in pieces)


@pytest.mark.parametrize("words", [
    "union a.gpkg b.gpkg --verify", "difference a.gpkg b.gpkg", "intersection a.gpkg b.gpkg --memory 100kB",
    "dissolve --by label a.gpkg", "polygonize a.gpkg"])
def test_just_the_small_pieces_are_left_out(overlace, make_layer, tmp_path, words):
    for name in "ab":
        make_layer(f"{name}.gpkg", scatter("polygons", 60, name, side=25))
    pieces = pieces_of(overlace.result(*words.split()))
    small = [it for it in pieces
             if it[1].GetArea() < 2 or 2 * it[1].GetArea() < 0.75 * it[1].Boundary().Length()]
    rows = overlace.result(*words.split(), "--drop-area", 2, "--drop-width", "0.75m",
                           "--report", "report.json")
    assert sorted(listed(pieces_of(rows)) + listed(small)) == listed(pieces)
    assert all(parts(row.shape) for row in rows)
    report = json.loads((tmp_path / "report.json").read_text())
    assert report["dropped_pieces"] == len(small) > 1 and report["rows"] == len(rows) > 0
    assert report["dropped_area"] == pytest.approx(sum(part.GetArea() for _, part in small))
    assert f"left out {len(small)} small pieces" in rows.log


@pytest.mark.parametrize("words, shares", [([], [90]), (["-explodecollections"], [40, 50])])
def test_what_is_left_out_takes_its_share_along(overlace, make_layer, words, shares):
    make_layer("a.gpkg", [(box(0, 0, 10, 1), {"pop": 100})])
    make_layer("b.gpkg", ["MULTIPOLYGON (((0 0, 4 0, 4 1, 0 1, 0 0)), ((4.2 0, 4.8 0, 4.8 1, 4.2 1, 4.2 0)),"
                          "((5 0, 10 0, 10 1, 5 1, 5 0)))"])
    rows = overlace.result("clip", "a.gpkg", "b.gpkg", "--drop-area", 4, "--apportion", "pop",
                           "--measure", *words)
    assert sorted(row["pop"] for row in rows) == pytest.approx(shares)
    assert sorted(10 * row["area"] for row in rows) == pytest.approx(shares)


@pytest.mark.parametrize("crs", [[], ["-t_srs", "EPSG:3857", "--geodesic"]])
@pytest.mark.parametrize("limit", [["--drop-area", "100ha"], ["--drop-width", "500m"]])
def test_each_piece_is_measured_on_the_ground(overlace, make_layer, crs, limit):
    # A hundredth of a degree squared is 123 ha at the equator, and 62 ha at 60 degrees north.
    make_layer("a.gpkg", [(box(0, y, 0.01, y + 0.01), {"y": y}) for y in (0, 60)], crs=4326)
    assert [row["y"] for row in overlace.result("union", "a.gpkg", *crs, *limit)] == [0]
    assert "degrees" in overlace.result("union", "a.gpkg", limit[0], 100).log


def test_lines_and_points_stay(overlace, make_layer):
    make_layer("a.gpkg", ["LINESTRING (0 0, 1 0)", "POINT (5 5)"])
    rows = overlace.result("union", "a.gpkg", "--drop-area", 10)
    assert len(rows) == 2 and "leave out only polygons" in rows.log
