"""The studies of the manual, run from its own text and judged by GEOS and by formula."""
import math
import re
import shlex

import pytest
from pyproj import Transformer

from support.maps import ROOT, box, parts, read_layer, shape

WEST, SOUTH = 500_000, 5_600_000
TO_DEGREES = Transformer.from_crs(32631, 4326, always_xy=True).transform


def run_study(overlace, number, *results):
    commands = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/studies.md").read_text(), re.DOTALL)[number]
    for command in commands.splitlines():
        overlace(*shlex.split(command)[1:])
    return [read_layer(overlace.folder / name) for name in results]


def line(places, project=lambda x, y: (x, y)):
    return f"LINESTRING ({', '.join('{} {}'.format(*project(WEST + x, SOUTH + y)) for x, y in places)})"


def square(x, y, side):
    return box(WEST + x, SOUTH + y, WEST + x + side, SOUTH + y + side)


def test_sites_for_a_depot(overlace, make_layer):
    main_roads = line([(0, 900), (2500, 1400), (6000, 4300)]), line([(2500, 1400), (1900, 6000)])
    river = [(x, 2400 + 1300 * math.sin(x / 600)) for x in range(0, 6001, 100)]
    zones = [(square(n % 6 * 1000, n // 6 * 1000, 1000), {"n": n, "zoning": "industry" if n % 5 else "park"})
             for n in range(36)]
    make_layer("roads.gpkg", [*((it, {"class": "main"}) for it in main_roads),
                              (line([(5000, 0), (5000, 6000)]), {"class": "track"})])
    make_layer("rivers.gpkg", [line(river, TO_DEGREES)], crs=4326)
    make_layer("zones.gpkg", zones)
    [sites] = run_study(overlace, 0, "sites.gpkg")

    def pieces(slack):
        near = shape(main_roads[0]).Union(shape(main_roads[1])).Buffer(500 * (1 + slack), 64)
        dry = near.Difference(shape(line(river)).Buffer(200 * (1 - slack), 64))
        found = [(values["n"], piece) for wkt, values in zones if values["zoning"] == "industry"
                 for piece in parts(dry.Intersection(shape(wkt)))]
        return sorted(found, key=lambda it: (it[0], it[1].Area()))

    least, most = ([it for it in pieces(slack) if it[1].GetArea() >= 5e4] for slack in (-0.01, 0.01))
    assert 10 < len(least) == len(sites) == len(most) < len(pieces(0))
    for site, (n, inner), (_, outer) in zip(sorted(sites, key=lambda it: (it["n"], it["area"])), least, most):
        assert site["n"] == n and site["area"] == pytest.approx(site.shape.GetArea())
        assert site.shape.Contains(inner) and outer.Contains(site.shape)


def test_people_near_stations(overlace, make_layer):
    stations = [f"POINT ({WEST + x} {SOUTH + y})" for x, y in [(1500, 1500), (2700, 1900), (4800, 4100)]]
    blocks = [(square(400 * (n % 15), 400 * (n // 15), 400), {"people": n * 37 % 500}) for n in range(225)]
    make_layer("stations.gpkg", [(wkt, {"name": name}) for wkt, name in zip(stations, "abc")])
    make_layer("blocks.gpkg", blocks)
    served, bands = run_study(overlace, 1, "served.gpkg", "by_distance.gpkg")

    def people_within(distance, *places):
        reach = shape(f"GEOMETRYCOLLECTION ({', '.join(places)})").Buffer(distance, 128)
        return sum(it["people"] * reach.Intersection(shape(wkt)).Area() / 400**2 for wkt, it in blocks)

    assert [row["name"] for row in served] == list("abc")
    for row, station in zip(served, stations):
        assert people_within(999, station) < row["people_sum"] < people_within(1000, station)
    assert [row["distance"] for row in bands] == [500, 1000]
    for count, distance in enumerate([500, 1000], 1):
        people = sum(row["people_sum"] for row in bands[:count])
        assert people_within(distance - 1, *stations) < people < people_within(distance, *stations)
