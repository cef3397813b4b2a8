"""--apportion and tabulate where lines run twice over a stretch, or points repeat."""
import json
import random
from collections import Counter

import pytest
from support.maps import box, read_layer

WHOLE_OR_IN_PARTS = pytest.mark.parametrize("memory", [[], ["--memory", "1KB"]], ids=["whole", "parts"])
MODES = pytest.mark.parametrize("mode", ["pairs", "stack", "flat"])


def with_own_fields(shapes):
    """Each feature has 100 in a field of its own, so that flat rows show its share too."""
    return [(shape, {f"v{k}": 100 * (k == n) for k in range(len(shapes))}) for n, shape in enumerate(shapes)]


def field_list(shapes):
    return ",".join(f"v{n}" for n in range(len(shapes)))


def sums(rows, shapes):
    return [sum(row[f"v{n}"] or 0 for row in rows) for n in range(len(shapes))]


@WHOLE_OR_IN_PARTS
@MODES
@pytest.mark.parametrize(
    "shapes, inside",
    [
        ([f"LINESTRING ({at})" for at in ("0 5, 20 5, 0 5", "0 5, 20 5", "20 5, 0 5, 5 5")], [50, 50, 60]),
        (["MULTIPOINT (1 1, 1 1, 1 1, 15 1)", "POINT (1 1)", "MULTIPOINT (1 1, 15 1)"], [75, 100, 50]),
        (["LINESTRING Z (1 1 0, 1 1 5)", "MULTILINESTRING Z ((1 1 2, 1 1 3), (15 1 0, 15 1 1))"], [100, 50]),
    ],
    ids=["lines", "points", "boreholes"],
)
def test_each_pass_has_its_share(overlace, make_layer, shapes, inside, mode, memory):
    layers = make_layer("a.gpkg", with_own_fields(shapes)), make_layer("zone.gpkg", [box(0, 0, 10, 10)])
    options = "--apportion", field_list(shapes), "--overlaps", mode, *memory
    assert sums(overlace.result("clip", *layers, *options), shapes) == pytest.approx(inside)
    exploded = overlace.result("identity", *layers, *options, "-explodecollections")
    assert sums(exploded, shapes) == pytest.approx([100] * len(shapes))


@MODES
def test_a_later_layer_has_its_own_passes(overlace, make_layer, tmp_path, mode):
    street = make_layer("street.gpkg", [("LINESTRING (0 0, 10 0)", {"cost": 100})])
    route = make_layer("route.gpkg", [("LINESTRING (0 0, 20 0, 0 0, 10 0)", {"fuel": 100})])
    rows = overlace.result(
        "union", street, route, "--apportion", "cost,fuel", "--overlaps", mode, "--report", "report.json"
    )
    assert {row["cost"]: row["fuel"] for row in rows} == pytest.approx({100: 60, None: 40})
    balance = json.loads((tmp_path / "report.json").read_text())["inputs"][1]["balance"]
    assert balance["length"] == {"read": 50, "in_result": 50}


@WHOLE_OR_IN_PARTS
def test_tabulate_counts_each_repeated_point(overlace, make_layer, tmp_path, memory):
    zone = make_layer("zone.gpkg", [(box(0, 0, 10, 10), {"zone": 1})])
    sites = make_layer("sites.gpkg", ["MULTIPOINT (1 1, 1 1, 15 1)", "POINT (1 1)"])
    overlace("tabulate", zone, sites, "--zone", "zone", "table.gpkg", *memory)
    assert read_layer(tmp_path / "table.gpkg") == [{"zone": 1, "count": 3, "percent": 75}]


def random_walk(chance):
    """Unit steps on a small lattice, so that it often runs over itself, over others and along borders."""
    places = [(chance.randrange(4), chance.randrange(4))]
    for _ in range(12):
        dx, dy = chance.choice([(1, 0), (0, 1), (-1, 0), (0, -1)])
        places.append((places[-1][0] + dx, places[-1][1] + dy))
    return places


@WHOLE_OR_IN_PARTS
@MODES
@pytest.mark.parametrize("kind", ["LINESTRING", "MULTIPOINT"])
def test_shares_of_random_walks_add_up(overlace, make_layer, kind, mode, memory):
    chance = random.Random(kind)
    walks = [random_walk(chance) for _ in range(8)]
    shapes = [f"{kind} ({', '.join(f'{x} {y}' for x, y in walk)})" for walk in walks]
    layer = make_layer("walks.gpkg", with_own_fields(shapes))
    zones = make_layer("zones.gpkg", [box(x, y, x + 2, y + 2) for x in (0, 2) for y in (0, 2)])
    options = "--apportion", field_list(shapes), "--overlaps", mode, "--boundary", "one", *memory
    assert sums(overlace.result("identity", layer, zones, *options), shapes) == pytest.approx([100] * 8)

    def percent_west(walk):
        if kind == "MULTIPOINT":
            return 100 * sum(x <= 1 for x, _ in walk) / len(walk)
        steps = Counter(a[0] + b[0] for a, b in zip(walk, walk[1:]))
        return 100 * sum(count * (1 if x < 3 else 0.5 * (x == 3)) for x, count in steps.items()) / 12

    west = overlace.result("clip", layer, make_layer("west.gpkg", [box(-20, -20, 1.5, 20)]), *options)
    assert sums(west, shapes) == pytest.approx([percent_west(walk) for walk in walks])
