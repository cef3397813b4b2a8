"""What must hold on random layers and on the sample maps."""
import json
import math
import random
from collections import Counter

import pytest
from osgeo import ogr
from support.maps import parts, read_layer


def random_shape(chance, kind, coarse):
    """Coarse coordinates are small integers, so that much coincides."""

    def point(x, y):
        return f"{round(x)} {round(y)}" if coarse else f"{x!r} {y!r}"

    x, y = chance.uniform(0, 20), chance.uniform(0, 20)
    turns = sorted(chance.uniform(0, math.tau) for _ in range(6))
    ring = [point(x + chance.uniform(2, 7) * math.cos(turn), y + 5 * math.sin(turn)) for turn in turns]
    if kind == "points":
        return f"POINT ({point(x, y)})"
    return (
        f"LINESTRING ({ring[0]}, {ring[3]})"
        if kind == "lines"
        else f"POLYGON (({', '.join(ring + ring[:1])}))"
    )


@pytest.fixture(params=[False, True], ids=["fine", "coarse"])
def random_layer(request, make_layer):
    def make(name, kind="polygons", **options):
        chance = random.Random(name)
        rows = [
            (random_shape(chance, kind, request.param), {name: n, f"{name}_pop": 100 + n}) for n in range(15)
        ]
        return make_layer(f"{name}.gpkg", rows, **options)

    return make


def totals(rows, key, value=lambda row: row.shape.GetArea()):
    sums = Counter()
    for row in rows:
        sums[key(row)] += value(row)
    return sums


def has_size(shape):
    """Rounding to coarse coordinates may flatten a shape."""
    return (shape.MakeValid().GetArea() if shape.GetDimension() == 2 else shape.Length()) > 0


def assert_same_totals(ours, theirs):
    assert len(ours) > 10
    for key in ours.keys() | theirs.keys():
        assert ours[key] == pytest.approx(theirs[key], abs=1e-9), key


@pytest.mark.parametrize(
    "tool", ["intersection", "union", "identity", "difference", "symdifference", "update"]
)
def test_geos_agrees(overlace, random_layer, tool):
    assert "0 differences" in overlace.result(tool, random_layer("a"), random_layer("b"), "--verify").log


@pytest.mark.parametrize("kind, crs", [("polygons", 32631), ("polygons", 4326), ("lines", 4326)])
def test_apportioned_values_add_up_to_their_source(overlace, random_layer, kind, crs):
    zones = overlace.result("union", random_layer("b", crs=crs), "--overlaps", "flat").path
    source = random_layer("a", kind, crs=crs)
    sized = [row["a"] for row in read_layer(source) if has_size(row.shape)]
    result = overlace.result(
        "identity", source, zones, "--apportion", "a_pop", "--boundary", "one"
    )
    sums = totals(result, lambda row: row["a"], lambda row: row["a_pop"])
    assert_same_totals(sums, Counter({n: 100 + n for n in sized}))


@pytest.mark.parametrize("kind", ["lines", "points"])
def test_lengths_and_counts_are_conserved(overlace, random_layer, kind):
    def size(row):
        return row.shape.Length() if kind == "lines" else len(parts(row.shape))

    source, mask = random_layer("a", kind), random_layer("b")
    pieces = overlace.result("clip", source, mask, "--verify") + overlace.result(
        "erase", source, mask, "--verify"
    )
    assert_same_totals(
        totals(pieces, lambda row: row["a"], size), totals(read_layer(source), lambda row: row["a"], size)
    )


def test_the_overlap_modes_agree(overlace, random_layer):
    layers = random_layer("a"), random_layer("b")
    pairs, stack, flat = (
        overlace.result("union", *layers, "--source-ids", "--overlaps", mode)
        for mode in ("pairs", "stack", "flat")
    )
    from_flat = Counter()
    for row in flat:
        first, second = (
            [int(n) for n in row[ids].split(",")] if row[ids] else [None] for ids in ("ids", "ids_2")
        )
        from_flat.update({(a, b): row.shape.GetArea() for a in first for b in second})
    by_pair = Counter(pairs.areas("source_id", "source_id_2"))
    assert_same_totals(by_pair, from_flat)
    assert_same_totals(by_pair, totals(stack, lambda row: (row["source_id"], row["source_id_2"])))


def test_one_pass_equals_two_chained_passes(overlace, random_layer):
    a, b, c = map(random_layer, "abc")
    chained = overlace.result("union", overlace.result("union", a, b).path, c)
    assert_same_totals(
        Counter(overlace.result("union", a, b, c).areas(*"abc")), Counter(chained.areas(*"abc"))
    )


def test_rows_do_not_depend_on_threads(overlace, sample_maps):
    inputs = sample_maps / "counties.shp", sample_maps / "states.gpkg"
    one, many = (overlace.result("union", *inputs, "--threads", threads) for threads in (1, 4))
    assert one == many and len(one) > 4000
    assert [row.shape.ExportToWkb() for row in one] == [row.shape.ExportToWkb() for row in many]


def test_three_edges_that_nearly_meet_in_a_point_breed_no_sliver(overlace, make_layer):
    def polygon(*corners):
        return "POLYGON ((%s))" % ", ".join(f"50000{x} 560000{y}" for x, y in (*corners, corners[0]))

    level = polygon((0.1, 1.4), (3.4, 1.4), (3.4, 2.5), (0.1, 2.5))
    upright = polygon((2.3, 4.7), (1.2, 5.8), (2.3, 1.4))
    slanting = polygon((1.2, 1.4), (3.4, 3.6), (5.6, 6.9))
    words = make_layer("a.gpkg", [slanting]), make_layer("b.gpkg", [level, upright]), "--overlaps", "flat"
    first = overlace.result("union", *words)
    assert len(overlace.result("union", first.path, *words)) == len(first)


@pytest.mark.parametrize("again", ["counties.shp", "states.gpkg"])
def test_chained_overlays_breed_no_slivers(overlace, sample_maps, again):
    first = overlace.result("union", sample_maps / "counties.shp", sample_maps / "states.gpkg")
    assert len(overlace.result("union", first.path, sample_maps / again)) == len(first)


@pytest.mark.parametrize("option", ["--tolerance", "--min-width"])
def test_slivers_between_two_surveys_go(overlace, sample_maps, tmp_path, option):
    """Away from coasts and the lower Mississippi, where the surveys differ in more than their precision."""
    inland = "IN ('Colorado', 'Kansas', 'Nebraska', 'Iowa', 'Missouri', 'Oklahoma', 'Wyoming')"
    inputs = [
        sample_maps / "counties.shp",
        sample_maps / "states.gpkg",
        "-input_where",
        f"state {inland}",
        "-method_where",
        f"name {inland}",
    ]

    def slivers(rows):
        return sum(row["state"] != row["name"] for row in rows)

    plain = overlace.result("union", *inputs)
    cleaned = overlace.result("union", *inputs, option, 8000, "--report", "report.json")
    assert slivers(plain) > 150 and slivers(cleaned) == 0
    assert all(row.shape.IsValid() for row in cleaned)
    counties = [row for row in read_layer(inputs[0]) if f"'{row['state']}'" in inland]
    large = {row["fips"] for row in counties if row["km2"] > 1000}
    assert len(large) > 400 and large <= {row["fips"] for row in cleaned}
    whole = ogr.Geometry(ogr.wkbMultiPolygon)
    for part in (part for row in cleaned for part in parts(row.shape)):
        whole.AddGeometry(part)
    united = whole.UnionCascaded()
    assert united.GetArea() == pytest.approx(whole.GetArea(), rel=1e-12)
    assert [part.GetGeometryCount() for part in parts(united)] == [1]
    report = json.loads((tmp_path / "report.json").read_text())
    assert (report["merged_area"] > 0) == (option == "--min-width")
