"""Overlays of random maps in real CRSs agree, point by point, with what lies on the ground."""
import math
import os
import zlib

import numpy
import pytest
from support.ground import Map, check_pairs, stars, stepped, world

# $OVERLACE_TEST_SCALE makes a long run, in which each region meets every world.
SEEDS = math.ceil(float(os.environ.get("OVERLACE_TEST_SCALE", 1)))
pytestmark = pytest.mark.parametrize("seed", range(SEEDS))

# A CRS, a place where it is used, and how many kilometres the shapes reach from there.
REGIONS = {
    "degrees-past-180": (4326, (179, -20), 2000),
    "degrees-of-another-datum": (4283, (134, -25), 900),
    "utm": (25832, (9, 51), 700),
    "utm-60-south": (32760, (179.5, -17), 700),
    "utm-1-north": (32601, (-179, 60), 700),
    "utm-svalbard": (32633, (15, 86), 1200),
    "british-grid": (27700, (-2, 54), 150),
    "new-zealand-northing-first": (2193, (177, -40), 900),
    "sweden-northing-first": (3006, (16, 62), 600),
    "poland-northing-first": (2180, (19, 52), 300),
    "japan-northing-first": (6677, (139.8, 36), 200),
    "south-africa-westing": (2053, (29, -27), 150),
    "fiji": (3460, (179.5, -17), 150),
    "arizona-feet": (2223, (-112, 34), 200),
    "new-york-feet": (2263, (-73.5, 41), 100),
    "california-feet": (2227, (-121, 37.5), 150),
    "aleutians-conic": (26940, (-179, 52), 100),
    "france-conic": (2154, (2, 47), 500),
    "canada-conic": (3978, (-95, 62), 1200),
    "australia-conic": (3577, (134, -25), 1500),
    "alaska-albers": (3338, (-165, 60), 400),
    "europe-conic": (3034, (10, 52), 2000),
    "europe-azimuthal": (3035, (10, 52), 4000),
    "netherlands-stereographic": (28992, (5.4, 52.2), 80),
    "switzerland-oblique": (2056, (8.2, 46.8), 80),
    "borneo-oblique": (3376, (115, 4), 400),
    "czechia-krovak": (5514, (15.5, 49.8), 80),
    "brazil-polyconic": (5880, (-54, -12), 1500),
    "antarctic-stereographic": (3031, (0, -90), 3000),
    "arctic-stereographic": (3413, (0, 90), 3000),
    "universal-polar-northing-first": (32661, (170, 87), 1500),
    "arctic-equal-area": (6931, (0, 90), 9000),
    "antarctic-equal-area": (6932, (100, -80), 5000),
    "bering-equal-area": (3571, (180, 70), 4000),
    "pacific-mercator": (3832, (180, -10), 5000),
    "pacific-equal-earth": (8859, (-175, 10), 6000),
    "americas-equal-earth": (8858, (-90, 0), 8000),
    "web-mercator": (3857, (160, 40), 6000),
    "sinusoidal": ("ESRI:54008", (-30, 0), 6000),
    "robinson": ("ESRI:54030", (20, -10), 6000),
}
# A CRS, its central meridian, and the latitude up to which the map is drawn.
WORLDS = [(4326, 0, 90), (4326, 180, 90), (6933, 0, 89), (8859, 150, 89), ("ESRI:54009", 0, 89)]


def random_for(seed, name):
    return numpy.random.default_rng([seed, zlib.crc32(name.encode())])


def check_both_orders(overlace, make_layer, random, maps, place, metres):
    paths = {name: it.write(make_layer, name) for name, it in maps.items()}
    around = stepped([place] * 500, metres * random.random(500), random.random(500) * 2 * math.pi)
    places = numpy.concatenate([around, maps["a"].beside_borders(random, 12, 5)])
    beside = maps["b"].beside_borders(random, 12, 5)
    places = numpy.concatenate([places, beside[maps["a"].covers(beside).any(axis=0)]])
    for first, second in "ab", "ba":
        rows = overlace.result("intersection", paths[first], paths[second])
        check_pairs(rows, maps[first], maps, places)


@pytest.mark.parametrize("name", REGIONS)
def test_a_region_and_the_world(overlace, make_layer, seed, name):
    random = random_for(seed, name)
    crs, place, kilometres = REGIONS[name]
    world_crs, centre, top = WORLDS[(list(REGIONS).index(name) + seed) % len(WORLDS)]
    maps = {"a": stars(crs, random, place, 1000 * kilometres), "b": world(world_crs, random, centre, top)}
    check_both_orders(overlace, make_layer, random, maps, place, 1000 * kilometres)


@pytest.mark.parametrize("first, second", [
    ("utm-60-south", "pacific-equal-earth"), ("utm-svalbard", "arctic-stereographic"),
    ("antarctic-stereographic", "antarctic-equal-area"),
    ("universal-polar-northing-first", "bering-equal-area"),
    ("france-conic", "europe-azimuthal"), ("utm-1-north", "arctic-equal-area"), ("fiji", "pacific-mercator"),
])
def test_two_regions(overlace, make_layer, seed, first, second):
    random = random_for(seed, first + second)
    (crs, place, kilometres), (other_crs, _, other_kilometres) = REGIONS[first], REGIONS[second]
    maps = {"a": stars(crs, random, place, 1000 * kilometres),
            "b": stars(other_crs, random, place, 1000 * min(2 * kilometres, other_kilometres))}
    check_both_orders(overlace, make_layer, random, maps, place, 1000 * kilometres)


def test_the_check_notices_edges_that_stay_straight(overlace, make_layer, seed):
    random = random_for(seed, "straight")
    maps = {"a": stars(3035, random, (10, 52), 1e6), "b": world(4326, random)}
    paths = [it.write(make_layer, name) for name, it in maps.items()]
    rows = overlace.result("intersection", *paths, "-t_srs", "EPSG:4326", "--densify", "100m")
    places = maps["a"].beside_borders(random, 12, 5)
    with pytest.raises(AssertionError, match="differences"):
        check_pairs(rows, Map(4326, []), maps, places)
