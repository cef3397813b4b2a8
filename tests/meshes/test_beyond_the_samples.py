"""Points without a height do not extend the surface that interpolate reads."""
import pytest

PLACES = ["POINT (50 49)", "POINT (6 5)", "POINT (4 4)", "POINT (5 5)", "POINT (1 7)"]
ON_THE_PLANE = [None, None, pytest.approx(2.2), pytest.approx(2.5), pytest.approx(2.5)]
SAMPLES = [("POINT (0 0)", {"z": 1.0}), ("POINT (10 0)", {"z": 2.0}), ("POINT (0 10)", {"z": 3.0})]


def heights(overlace, make_layer, samples, *options):
    layers = make_layer("samples.gpkg", samples), make_layer("places.gpkg", PLACES)
    return [row["height"] for row in overlace.result("interpolate", *layers, "--height", "z", *options)]


@pytest.mark.parametrize(
    "breakline",
    ["LINESTRING (2 2, 100 100)", "LINESTRING (-7 0.3, 90 61)", "POLYGON ((3 -9, 99 0, 70 99, 3 7, 3 -9))"],
)
def test_a_breakline_without_z_ends_at_the_hull(overlace, make_layer, breakline):
    river = make_layer("river.gpkg", [breakline])
    assert heights(overlace, make_layer, SAMPLES, "--breaklines", river) == ON_THE_PLANE


def test_a_sample_without_a_height_adds_nothing(overlace, make_layer):
    assert heights(overlace, make_layer, SAMPLES + [("POINT (99 99)", {"z": None})]) == ON_THE_PLANE
