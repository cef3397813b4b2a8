"""What --tolerance, --snap, --grid, --min-area and --min-width may change, and what they must say."""
import json
import random

import pytest
from support.maps import box
from support.rows import exact_rows

WHOLE_OR_IN_PARTS = pytest.mark.parametrize("memory", [[], ["--memory", "1KB"]], ids=["whole", "parts"])


def polygon(corners):
    return f"POLYGON (({', '.join(f'{x} {y}' for x, y in [*corners, corners[0]])}))"


def overlapping(rows, ids="ids_2"):
    """The flat rows that several features of one layer cover."""
    return [row[ids] for row in rows if "," in (row[ids] or "")]


@WHOLE_OR_IN_PARTS
def test_a_folded_border_adds_no_overlap(overlace, make_layer, memory):
    border = [(0, 10), (13, 10), (7, 7), (20, 10)]
    pair = make_layer("pair.gpkg", [polygon(border + [(20, y), (0, y)]) for y in (0, 20)])
    first = make_layer("first.gpkg", [polygon([(10, 5), (12, 8), (8, 10)])])
    rows = overlace.result("union", first, pair, "--tolerance", 1, *memory)
    assert sum(row.shape.GetArea() for row in rows) == pytest.approx(400)


def test_a_densely_drawn_border_is_not_pulled_to_corners_beside_it(overlace, make_layer):
    first = make_layer("first.gpkg", [box(0, 0, 20, 0.8), box(0, 0.8, 10, 9), box(10, 0.8, 20, 9)])
    border = [(x / 2, -0.01) for x in range(41)]
    second = make_layer("second.gpkg", [polygon(border + [(20, -5), (0, -5)])])
    assert len(overlace.result("union", first, second, "--tolerance", 1)) == 4


def test_counties_stay_clean_when_they_move_to_states(overlace, sample_maps):
    inputs = sample_maps / "states.gpkg", sample_maps / "counties.shp"
    assert overlapping(overlace.result("union", *inputs, "--tolerance", 0.05, "--overlaps", "flat")) == []


def jagged_cells(chance, size=5):
    """Cells that fill a square without overlap. Each has eight corners, moved at random."""
    last = 2 * size
    at = {
        (i, j): (i + chance.uniform(-0.3, 0.3), j + chance.uniform(-0.3, 0.3))
        for i in range(last + 1)
        for j in range(last + 1)
    }
    around = (0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)
    origins = [(i, j) for i in range(0, last, 2) for j in range(0, last, 2)]
    return [polygon([at[i + di, j + dj] for di, dj in around]) for i, j in origins]


def scribbles(chance):
    def vertex():
        return f"{chance.uniform(0, 10)} {chance.uniform(0, 10)}"

    return [f"LINESTRING ({vertex()}, {vertex()}, {vertex()})" for _ in range(6)]


@pytest.mark.parametrize("seed", range(6))
def test_a_clean_layer_stays_clean_under_any_tolerance(overlace, make_layer, seed):
    chance = random.Random(seed)
    first, cells = make_layer("first.gpkg", scribbles(chance)), jagged_cells(chance)
    options = "--tolerance", chance.uniform(0.3, 1.5), "--overlaps", "flat"
    rows = overlace.result("union", first, make_layer("cells.gpkg", cells), *options)
    assert overlapping(row for row in rows if row.shape.GetDimension() == 2 and not row["ids"]) == []
    assert all(row.shape.IsValid() for row in rows)

    # With voids between them, features can also move over each other without sharing a border.
    named = [(cell, {"n": n}) for n, cell in enumerate(cells) if chance.random() < 0.6]
    inputs = make_layer("other.gpkg", jagged_cells(chance)), make_layer("some.gpkg", named)
    assert overlapping(overlace.result("union", *inputs, *options)) == []
    whole = exact_rows(overlace.result("union", *inputs, *options[:2]).path)
    assert exact_rows(overlace.result("union", *inputs, *options[:2], "--memory", "1KB").path) == whole
    backwards = inputs[0], make_layer("backwards.gpkg", named[::-1])
    assert exact_rows(overlace.result("union", *backwards, *options[:2]).path) == whole


def test_a_tolerance_keeps_the_overlaps_that_were_there(overlace, make_layer):
    first = make_layer("first.gpkg", [box(0, 0, 6, 4)])
    second = make_layer("second.gpkg", [(box(0.1, 0.1, 6.1, 4.1), {"n": 1}), (box(3, 0.2, 9, 3.9), {"n": 2})])
    rows = overlace.result("intersection", first, second, "--tolerance", 0.5)
    assert rows.areas("n") == pytest.approx({1: 24, 2: 12})


def input_report(tmp_path):
    return json.loads((tmp_path / "report.json").read_text())["inputs"][0]


@WHOLE_OR_IN_PARTS
def test_a_feature_that_loses_a_part_to_the_grid_is_named(overlace, make_layer, tmp_path, memory):
    def multi(*boxes):
        return f"MULTIPOLYGON ({', '.join(box(*each)[8:] for each in boxes)})"

    tapering = ", ".join(f"{x} 30.1" for x in range(100)) + ", 99 36, 95 30.2, 0 30.2, 0 30.1"
    shapes = [
        multi((0, 0, 9, 9), (20, 0, 29, 9)),
        multi((0, 10, 9, 19), (20.1, 10, 99, 10.2)),
        "MULTILINESTRING ((0 20, 9 20), (20 20, 20.2 20))",
        box(50.1, 50.1, 50.2, 50.2),
        f"MULTIPOLYGON ((({tapering})), ((0 40, 9 40, 9 49, 0 40)))",
    ]
    layer = make_layer("a.gpkg", shapes)
    rows = overlace.result("union", layer, "--grid", 1, "--report", "report.json", *memory)
    assert "2 with a part that collapsed: id 2, 3" in rows.log
    assert (input_report(tmp_path)["lost_parts"], input_report(tmp_path)["collapsed"]) == ([2, 3], [4])


@pytest.mark.parametrize(
    "words, ids",
    [
        (["union", "--min-width", 5], [2, 3]),
        (["dissolve", "--by", "name", "--min-area", 500], [2, 3]),
        (["dissolve", "--min-area", 500], []),
    ],
)
def test_features_that_are_merged_away_are_named(overlace, make_layer, tmp_path, words, ids):
    strip = [("west", 0, 100), ("lane", 100, 102), ("lane", 102, 104), ("east", 104, 200)]
    layer = make_layer("a.gpkg", [(box(left, 0, right, 100), {"name": name}) for name, left, right in strip])
    rows = overlace.result(*words, layer, "--report", "report.json")
    assert input_report(tmp_path)["merged_away"] == ids
    assert ("2 merged wholly into neighbours: id 2, 3" in rows.log) == bool(ids)


def test_snap_closes_undershoots_for_polygonize(overlace, make_layer):
    lines = make_layer("lines.gpkg", ["LINESTRING (0 0, 9 0, 9 9, 0 9, 0 0)", "LINESTRING (3 0.1, 3 8.9)"])
    assert len(overlace.result("polygonize", lines)) == 1
    faces = overlace.result("polygonize", lines, "--snap", 0.2)
    assert sorted(row.shape.GetArea() for row in faces) == [27, 54]


def test_snap_joins_neighbours_of_one_layer(overlace, make_layer):
    layer = make_layer("a.gpkg", [box(0, 0, 5, 9), box(5.1, 0, 9, 4.1), box(4.9, 4, 9, 9)])
    assert len(overlace.result("union", layer, "--gaps", "--snap", 0.3, "--verify")) == 3
    assert "larger than the whole map" in overlace.error("union", layer, "out.gpkg", "--snap", 30)
    degrees = make_layer("degrees.gpkg", [box(0, 0, 5, 9)], crs=4326)
    assert "needs a unit" in overlace.error("union", degrees, "out.gpkg", "--snap", 1)


@pytest.mark.parametrize("seed", range(4))
def test_snap_keeps_a_layer_clean_whole_and_in_parts(overlace, make_layer, seed):
    chance = random.Random(seed)
    cells = [(cell, {"n": n}) for n, cell in enumerate(jagged_cells(chance, 12)) if chance.random() < 0.8]
    inputs = make_layer("lines.gpkg", scribbles(chance)), make_layer("cells.gpkg", cells)
    options = "--snap", [0.05, 0.2, 0.6, 1.2][seed]
    flat = overlace.result("union", *inputs, *options, "--overlaps", "flat")
    assert overlapping(row for row in flat if row.shape.GetDimension() == 2) == []
    assert all(row.shape.IsValid() for row in flat)
    whole = exact_rows(overlace.result("union", *inputs, *options).path)
    assert exact_rows(overlace.result("union", *inputs, *options, "--memory", "1KB").path) == whole
    backwards = inputs[0], make_layer("backwards.gpkg", cells[::-1])
    assert exact_rows(overlace.result("union", *backwards, *options).path) == whole


def test_snap_lets_a_short_blade_split(overlace, make_layer):
    inputs = make_layer("a.gpkg", [box(0, 0, 9, 9)]), make_layer("blade.gpkg", ["LINESTRING (3 0.1, 3 8.9)"])
    assert [row.shape.GetArea() for row in overlace.result("split", *inputs, "--snap", 0.2)] == [27, 54]
    chance = random.Random(1)
    cells = make_layer("cells.gpkg", jagged_cells(chance, 12))
    words = "split", cells, make_layer("b.gpkg", scribbles(chance))
    whole, parts = (overlace.result(*words, "--snap", 0.1, *memory) for memory in ([], ["--memory", "50KB"]))
    assert exact_rows(parts.path) == exact_rows(whole.path)
