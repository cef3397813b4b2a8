"""Options that must agree with each other, against hand arithmetic."""
import json
import math
from collections import Counter

import pytest
from support.maps import box


def test_exploded_parts_get_their_own_size_and_share(overlace, squares, make_layer):
    strip = make_layer("strip.gpkg", [box(1, -1, 2, 5)])
    for limit in ([], ["--memory", "1KB"]):
        rows = overlace.result("difference", squares[0], strip, "--measure", "--apportion", "pop",
                               "-explodecollections", "--preview", "o.png", *limit)
        assert sorted((row["area"], row["pop"]) for row in rows) == [(4, 40), (8, 80), (16, 32)]
        assert all(row.shape.GetArea() == row["area"] for row in rows) and "wrote 3 rows" in rows.log


@pytest.mark.parametrize("tool", ["identity", "intersection", "clip", "union"])
def test_shares_add_up_when_slivers_merge(overlace, make_layer, tool):
    # The sliver beyond x = 10 shares most border with the part of the zone that only a union selects.
    parcel = "POLYGON ((0 0, 10 0, 10 4, 14 4, 14 4.25, 10 4.25, 10 10, 0 10, 0 0))"
    a = make_layer("a.gpkg", [(parcel, {"pop": 101})])
    b = make_layer("b.gpkg", [box(-5, -5, 10, 20), box(10, -5, 20, 20)])
    rows = overlace.result(tool, a, b, "--apportion", "pop", "--min-area", 2)
    assert sum(row["pop"] or 0 for row in rows) == pytest.approx(101, rel=1e-12)


def test_a_share_that_merging_leaves_in_no_row_is_warned_of(overlace, squares, make_layer):
    a = make_layer("c.gpkg", [(box(0, 0, 4, 4), {"pop": 5}), (box(4, 0, 4.1, 4), {"pop": 1})])
    rows = overlace.result("identity", a, squares[1], "--apportion", "pop", "--min-area", 1, "-q")
    assert sum(row["pop"] for row in rows) == pytest.approx(5)
    assert rows.log.strip().endswith("values of 1 feature merged wholly into neighbours: id 2")


def test_chosen_fields_may_come_from_any_further_input(overlace, squares, make_layer):
    soils = make_layer("soils.gpkg", [(box(0, 0, 9, 9), {"soil": "clay", "depth": 3, "zone": 1})])
    rows = overlace.result("intersection", *squares, soils, "-input_fields", "id, pop", "-method_fields",
                           "soil,zone")
    assert list(rows.fields) == ["id", "pop", "zone", "soil", "zone_2"]
    assert "zone, NAME, soil" in overlace.error("union", *squares, soils, "o.gpkg", "-method_fields", "sol")


def test_windows_are_the_further_input(overlace, squares):
    rows = overlace.result("window", squares[1], "--windows", squares[0], "-method_where", "id = 2",
                           "-method_fields", "pop")
    assert rows == [{"zone": 7, "NAME": "park", "pop": 32}]


def test_a_shapefile_refuses_several_kinds(overlace, squares, make_layer):
    line = make_layer("line.gpkg", ["LINESTRING (-1 1, 9 1)"])
    assert "only lines or only polygons" in overlace.error("union", squares[0], line, "o.shp", status=1)


def test_help_finds_the_tool_after_options(overlace):
    assert overlace("--threads", 2, "clip", "--help").stdout.startswith("Usage: overlace clip")


def test_a_clip_can_be_flat(overlace, squares, make_layer):
    pile = make_layer("pile.gpkg", [box(0, 0, 5, 9), box(4, 0, 9, 9)])
    rows = overlace.result("clip", pile, squares[1], "--overlaps", "flat", "--verify")
    assert rows.areas("ids") == {"1": 4, "1,2": 4, "2": 4}


@pytest.mark.parametrize("words", ["dissolve --tolerance 1", "dissolve -input_fields name",
                                   "union -method_where id=1"])
def test_an_option_that_does_nothing_is_warned_of(overlace, squares, words):
    log = overlace.result(*words.split(), squares[0], "-q").log
    assert log.startswith("warning: " + words.split()[1]) and "does nothing" in log


def test_the_summary_tells_distances_in_degrees(overlace, make_layer):
    layer = make_layer("a.gpkg", [box(0, 0, 9, 9)], crs=4326)
    assert "--grid 0.001 is in degrees: 111.32 metres" in overlace.result("union", layer, "--grid", 0.001).log


@pytest.mark.parametrize("words", ["union", "dissolve", "union --grid 0.5"])
def test_invalid_polygons_are_read_with_their_repaired_area(overlace, make_layer, tmp_path, words):
    bow_tie = "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))"
    doubled = "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)), ((0 0, 3 0, 3 1, 0 1, 0 0)))"
    layer = make_layer("a.gpkg", [bow_tie, box(1, 1, 6, 2), doubled])
    overlace.result(*words.split(), layer, "--report", "r.json")
    assert json.loads((tmp_path / "r.json").read_text())["inputs"][0]["balance"]["area"]["read"] == 8 + 5 + 5


def test_sums_of_reals_keep_small_terms_and_infinity(overlace, make_layer):
    terms = {"cancel": [1e16, 1.0, -1e16, 0.5], "zero": [0.0], "none": [None], "down": [-math.inf, 1.0]}
    layer = make_layer("a.gpkg", [(box(0, 0, 1, 1), {"k": k, "v": v}) for k in terms for v in terms[k]])
    rows = overlace.result("dissolve", layer, "--by", "k", "--sum", "v")
    assert {row["k"]: row["v"] for row in rows} == {"cancel": 1.5, "zero": 0, "none": None, "down": -math.inf}


def test_points_under_a_deep_pile_are_divided_by_their_rows(overlace, make_layer, tmp_path):
    pile = make_layer("pile.gpkg", [box(0, 0, 100, 100)] * 200)
    points = make_layer("points.gpkg", [f"POINT ({x} {y})" for x in range(1, 41) for y in range(1, 41)])
    log = overlace("intersection", points, pile, "o.csv", "--source-ids", "-nlt", "NONE", "--memory", "100MB")
    assert "computed in" in log.stderr and "warning" not in log.stderr
    pairs = Counter((tmp_path / "o.csv").read_text().splitlines()[1:])
    assert len(pairs) == sum(pairs.values()) == 1600 * 200


def test_a_pile_that_dividing_cannot_thin_is_warned_of(overlace, make_layer):
    pile = make_layer("pile.gpkg", [box(0, 0, 1, 1)] * 500)
    options = ["--overlaps", "stack", "-nlt", "NONE", "--memory", "100MB"]
    log = overlace("union", pile, pile, "o.gpkg", *options).stderr
    assert "may pass its memory limit" in log and "wrote 250000 rows" in log and "computed in" not in log
