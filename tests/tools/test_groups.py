"""dissolve's statistics and connected sets, and the forms of tabulate's table."""
import json
import statistics

import pytest
from osgeo import ogr

from support.maps import box, shape
from support.rows import exact_rows
from support.scatter import KINDS, scatter


def test_dissolve_has_every_statistic(overlace, make_layer):
    given = scatter("polygons", 40, 1) + [(box(20, 20, 21, 21), {"label": "void"})]
    stats = "sum:value,mean:value,min:value,max:value,median:value,stddev:value,majority:value,distinct:value"
    rows = overlace.result("dissolve", "--by", "label", "--stats", stats, "--stats", "list:n",
                           make_layer("a.gpkg", given))
    assert rows.fields["value_sum"] == ogr.OFTInteger64
    for label in "abc":
        members = [it for _, it in given if it["label"] == label]
        values = [it["value"] for it in members]
        assert dict(rows.by("label")[label]) == {
            "label": label, "value_sum": sum(values), "value_mean": pytest.approx(statistics.mean(values)),
            "value_min": min(values), "value_max": max(values), "value_median": statistics.median(values),
            "value_stddev": pytest.approx(statistics.pstdev(values)), "value_distinct": len(set(values)),
            "value_majority": min(statistics.multimode(values)),
            "n_list": ",".join(str(it["n"]) for it in members)}
    assert {it for it in rows.by("label")["void"].items() if it[1] is not None} == {
        ("label", "void"), ("value_distinct", 0)}
    assert "needs numbers" in overlace.error("dissolve", "--stats", "mean:label", "a.gpkg", "out.gpkg")


def connected_sets(given):
    """By GEOS, pair by pair."""
    shapes, sets = [shape(wkt) for wkt, _ in given], []
    for i, (_, values) in enumerate(given):
        met = [it for it in sets if given[it[0]][1]["label"] == values["label"]
               and any(shapes[i].Intersects(shapes[j]) for j in it)]
        sets = [it for it in sets if it not in met] + [sorted([i, *(j for it in met for j in it)])]
    return sets


@pytest.mark.parametrize("kinds", [["polygons"], ["lines"], KINDS])
def test_connected_sets_have_their_own_sums(overlace, make_layer, tmp_path, kinds):
    given = [row for kind in kinds for row in scatter(kind, 300 // len(kinds), kind, side=35)]
    words = ["dissolve", "--connected", "--by", "label", "--sum", "value", "--source-ids",
             make_layer("a.gpkg", given)]
    rows, sets = overlace.result(*words), connected_sets(given)
    assert max(map(len, sets)) > 4 and len(sets) > 20
    assert {row["ids"]: row["value"] for row in rows} == {
        ",".join(str(i + 1) for i in it): sum(given[i][1]["value"] for i in it) for it in sets}
    divided = overlace.result(*words, "--memory", "100kB", "--report", "report.json")
    assert json.loads((tmp_path / "report.json").read_text())["parts"] > 1
    assert exact_rows(divided.path) == exact_rows(rows.path)


def test_a_line_that_ends_on_another_within_rounding_is_connected(overlace, make_layer):
    lines = ["LINESTRING (0 0, 3 1)", f"LINESTRING (1 {1 / 3}, 1 -2)", "LINESTRING (2 0.666666, 2 -2)", None]
    rows = overlace.result("dissolve", "--connected", "--source-ids", make_layer("a.gpkg", lines))
    assert sorted(row["ids"] for row in rows) == ["1,2", "3"]


@pytest.fixture
def land(make_layer):
    make_layer("zones.gpkg", [(box(x, 0, x + 4, 1), {"name": name})
                              for x, name in [(0, "a"), (4, "b"), (20, "c")]])
    make_layer("land.gpkg", [(box(0, 0, 1, 1), {"use": "wood", "year": 1}),
                             (box(1, 0, 6, 1), {"use": "farm", "year": 1}),
                             (box(7, 0, 9, 1), {"use": None, "year": 2}),
                             (box(50, 0, 51, 1), {"use": "lake", "year": 2})])
    return "tabulate", "--zone", "name", "zones.gpkg", "land.gpkg"


def test_all_zones_adds_those_without_a_class(overlace, land):
    usual = overlace.result(*land, "--class", "use")
    rows = overlace.result(*land, "--class", "use", "--all-zones")
    assert len(usual) == 4 and rows == [*usual, {"name": "c", "use": None, "area": 0, "percent": 0}]


def test_a_wide_table_has_a_column_for_each_class(overlace, land, make_layer):
    expected = [{"name": "a", "farm": 3, "lake": 0, "wood": 1, "NULL": 0},
                {"name": "b", "farm": 2, "lake": 0, "wood": 0, "NULL": 1},
                {"name": "c", "farm": 0, "lake": 0, "wood": 0, "NULL": 0}]
    assert overlace.result(*land, "--class", "use", "--wide") == expected[:2]
    assert overlace.result(*land, "--class", "use", "--wide", "--all-zones", "--memory", "1kB") == expected
    assert list(overlace.result(*land, "--class", "use,year", "--wide").fields) == [
        "name", "farm_1", "lake_2", "wood_1", "NULL_2"]
    assert overlace.result(*land, "--wide") == [{"name": "a", "area": 4}, {"name": "b", "area": 3}]
    trees = make_layer("trees.gpkg", [("POINT (1 0.5)", {"kind": it}) for it in ("name", "", "", "Name")])
    assert overlace.result(*land[:-1], trees, "--class", "kind", "--wide") == [
        {"name": "a", "empty": 2, "Name_2": 1, "name_3": 1}]
