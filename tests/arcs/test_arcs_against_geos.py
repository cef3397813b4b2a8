"""Overlays of random curved shapes, and of real parcels, agree with GEOS on finely cut arcs."""
import itertools
import math
import os
import random
from collections import Counter

import pytest
from osgeo import ogr
from support.curves import arc, curves_in, disc, on_circle, ring, spelt, surface
from support.maps import box, parts, read_layer, shape

SEEDS = math.ceil(6 * float(os.environ.get("OVERLACE_TEST_SCALE", 1)))


def random_shape(chance, x, y, on_lattice):
    """On a lattice, circles often touch, share stretches or pass through corners."""
    number = chance.randint if on_lattice else chance.uniform
    x, y, radius = x + number(-4, 4), y + number(-4, 4), number(2, 5)
    kind = chance.choice(["disc", "sector", "box"])
    if kind != "sector":
        return disc(x, y, radius) if kind == "disc" else box(x - radius, y - 2, x + radius, y + 3)
    start, sweep = 30 * number(0, 11), 30 * number(1, 10)
    rim = [on_circle(x, y, radius, start + sweep * share) for share in (0, chance.uniform(0.2, 0.8), 1)]
    return surface(ring(arc(*rim), spelt(rim[2], (x, y), rim[0])))


def fine(geometry):
    return shape(geometry).GetLinearGeometry(0.1)


def check_rows(rows, layers):
    """The rows are a union of the layers, whose field is their name and holds each feature's position."""
    (first, a), (second, b) = ((name, list(map(fine, shapes))) for name, shapes in layers.items())
    found = Counter()
    for row in rows:
        assert all(row.shape.GetLinearGeometry(step).IsValid() for step in (4, 1, 0.1))
        assert fine(row.shape).GetArea() == pytest.approx(row["area"], abs=2e-4)
        found[row[first], row[second]] += row["area"]
    for (i, one), (j, other) in itertools.product(enumerate(a), enumerate(b)):
        assert found[i, j] == pytest.approx(one.Intersection(other).GetArea(), abs=2e-4)


def check_fit(rows):
    """Made linear, flat rows with their gaps neither overlap nor leave a hole."""
    linear = ogr.Geometry(ogr.wkbMultiPolygon)
    for row in rows:
        assert row.shape.GetLinearGeometry().IsValid()
        for polygon in row.shape.GetLinearGeometry():
            linear.AddGeometry(polygon)
    whole = linear.UnionCascaded()
    assert whole.GetArea() == pytest.approx(linear.GetArea(), rel=1e-9)
    assert len(curves_in(whole)) == len(parts(whole))


@pytest.mark.parametrize("on_lattice", [False, True])
@pytest.mark.parametrize("seed", range(SEEDS))
def test_random_shapes(overlace, make_layer, seed, on_lattice):
    chance = random.Random(seed)
    x, y = (0, 0) if seed % 2 else (500000, 5700000)
    layers = {name: [random_shape(chance, x, y, on_lattice) for _ in range(3)] for name in "ab"}
    inputs = [make_layer(f"{name}.gpkg", [(it, {name: i}) for i, it in enumerate(shapes)])
              for name, shapes in layers.items()]
    rows = overlace.result("union", *inputs, "--keep-arcs", "--measure")
    check_rows(rows, layers)
    flat = overlace.result("union", *inputs, "--keep-arcs", "--overlaps", "flat", "--gaps")
    check_fit(flat)
    assert on_lattice or "chords" not in rows.log + flat.log


def test_flemish_parcels_and_round_zones(overlace, make_layer, corpus):
    path = corpus / "layers/flanders/polygon-parcel.gpkg"
    if not path.exists():
        pytest.skip("the corpus has no Flemish parcels")
    layers = {"a": [row.shape for row in read_layer(path)]}
    layers["b"] = [disc(*curves_in(it)[0].GetPoint_2D(), 6) for it in layers["a"][::3]]
    inputs = [make_layer(f"{name}.gpkg", [(it, {name: i}) for i, it in enumerate(shapes)], crs=31370)
              for name, shapes in layers.items()]
    check_rows(overlace.result("union", *inputs, "--keep-arcs", "--measure"), layers)
