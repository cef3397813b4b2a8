"""Layers that cross or overlap themselves: rows have only their own vertices, whole and in parts."""
import math
import random

import pytest
from osgeo import ogr

from support.maps import box, shape
from support.parts import compare
from support.rows import star


def disc(x, y, radius, corners=16, height=None):
    turns = [2 * math.pi * i / corners for i in [*range(corners), 0]]
    z = "" if height is None else f" {height}"
    ring = ", ".join(f"{x + radius * math.cos(a)} {y + radius * math.sin(a)}{z}" for a in turns)
    return f"POLYGON {'Z ' if z else ''}(({ring}))"


def numbered(shapes, name):
    return [(each, {name: i, "group": i % 3, "amount": 10.0}) for i, each in enumerate(shapes)]


@pytest.fixture
def shapes():
    r = random.Random(1)
    road = [(x / 10, 10 + math.sin(x / 40)) for x in range(300)]
    tracks = (", ".join(f"{x} {y + r.random() / 4}" for x, y in road) for _ in range(4))
    return {
        "pile": [disc(r.uniform(6, 24), r.uniform(6, 14), 6) for _ in range(70)]
        + [f"POLYGON ({star(9, 9, 8, 400)})"],
        "deep": [disc(r.uniform(14, 16), r.uniform(9, 11), 7, 8) for _ in range(60)],
        "roofs": [disc(r.uniform(6, 24), r.uniform(6, 14), 6, height=i if i % 2 else None) for i in range(80)]
        + ["POLYGON ((0 0, 30 20, 30 0, 0 20, 0 0))", None],
        "flows": [f"LINESTRING (0.5 {r.uniform(0, 20)}, 29.5 {r.uniform(0, 20)})" for _ in range(30)],
        "tracks": [f"LINESTRING ({track})" for track in tracks],
        "cells": [box(x, y, x + 5, y + 5) for x in range(0, 30, 5) for y in range(0, 20, 5)],
    }


@pytest.fixture
def layer(shapes, make_layer):
    return lambda name: make_layer(f"{name}.gpkg", numbered(shapes[name], name))


def vertices(geometry):
    return geometry.ExportToWkt().count(",") + 1


@pytest.mark.parametrize("first, second", [("pile", "cells"), ("cells", "pile"), ("flows", "cells"),
                                           ("cells", "tracks")])
def test_a_row_has_the_vertices_of_its_pair_alone(overlace, shapes, layer, first, second):
    rows = overlace.result("intersection", layer(first), layer(second)).by(first, second)
    pairs = {(i, j): a.Intersection(b) for i, a in enumerate(map(shape, shapes[first]))
             for j, b in enumerate(map(shape, shapes[second]))}
    size = ogr.Geometry.GetArea if "pile" in (first, second) else ogr.Geometry.Length
    pairs = {key: common for key, common in pairs.items() if not common.IsEmpty() and size(common) > 0}
    assert rows.keys() == pairs.keys()
    for key, common in pairs.items():
        assert size(rows[key].shape) == pytest.approx(size(common))
        assert vertices(rows[key].shape) <= vertices(common)


def test_lines_that_take_nothing_from_polygons_add_no_vertices(overlace, shapes, layer):
    rows = overlace.result("difference", layer("cells"), layer("flows"))
    assert [vertices(row.shape) for row in rows] == [5] * len(shapes["cells"])


def test_the_shares_of_a_pile_add_up(overlace, shapes, layer, make_layer):
    cells = make_layer("all.gpkg", [box(x, -5, x + 10, 25) for x in range(-5, 35, 10)])
    rows = overlace.result("intersection", layer("pile"), cells, "--apportion", "amount")
    for i, whole in enumerate(map(shape, shapes["pile"])):
        own = [row for row in rows if row["pile"] == i]
        assert sum(row["amount"] for row in own) == pytest.approx(10, rel=1e-12)
        for row in own:
            assert row["amount"] == pytest.approx(10 * row.shape.Area() / whole.Area())


@pytest.mark.parametrize("job", [
    "union pile cells --apportion amount",
    "identity cells roofs --measure",
    "intersection tracks cells --apportion amount",
    "intersection deep deep",
    "symdifference flows pile",
    "update pile cells",
    "clip tracks pile",
    "difference cells flows",
    "difference cells roofs",
    "dissolve roofs --by group",
    "tabulate cells pile --zone cells --class group",
])
def test_crowded_layers_agree_with_geos_and_with_their_parts(overlace, shapes, layer, job):
    files = {word: layer(word) for word in set(job.split()[1:3]) if word in shapes}
    words = [files.get(word, word) if i < 3 else word for i, word in enumerate(job.split())]
    assert compare(overlace, *words, memory="20KB", least_parts=2)[0]
    overlace(*words, "verified.gpkg", "--verify")


def test_a_tolerance_among_dense_lines_gives_the_same_rows_in_parts(overlace, layer):
    words = "intersection", layer("tracks"), layer("flows"), "--tolerance", 0.2
    assert compare(overlace, *words, memory="20KB", least_parts=2)[0]
