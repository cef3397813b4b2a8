"""What --preview draws. Places in a picture are found from the box that the map is known to have."""
import itertools

import numpy as np
import pytest
from osgeo import gdal, ogr
from support.maps import box

SIZE, MARGIN = 400, 12
WHITE = (255, 255, 255)
# Machado, Oliveira and Fernandes (2009), for linear RGB.
BLINDNESS = {
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
}


class Picture:
    """Of a map that is wider than high."""

    def __init__(self, path, bounds):
        self.pixels = gdal.Open(str(path)).ReadAsArray().transpose(1, 2, 0).astype(int)
        left, bottom, right, top = bounds
        self.scale = (SIZE - 2 * MARGIN) / (right - left)
        self.middle = (left + right) / 2, (bottom + top) / 2
        self.map_height = max(SIZE // 4, round((top - bottom) * self.scale + 2 * MARGIN))
        self.strip = self.pixels[self.map_height:]

    def at(self, x, y):
        row = self.map_height / 2 - (y - self.middle[1]) * self.scale
        return tuple(self.pixels[int(row), int(SIZE / 2 + (x - self.middle[0]) * self.scale)])

    def has_in_legend(self, colour):
        return (self.strip == colour).all(axis=2).sum() >= 10

    def scale_bar(self):
        """Its length in pixels."""
        is_dark = self.strip[-30:, MARGIN:].sum(axis=2) < 200
        return is_dark.cumprod(axis=1).sum(axis=1).max()


@pytest.fixture
def draw(overlace, tmp_path):
    def draw(bounds, *words):
        overlace(*words, "o.gpkg", "-overwrite", "--preview", "p.png", "--preview-size", SIZE)
        return Picture(tmp_path / "p.png", bounds)

    return draw


@pytest.fixture
def by_field(draw, make_layer):
    """The picture of a row of squares with these values, and the squares' colours."""

    def by_field(values, *more):
        rows = [(box(x, 0, x + 1, 4), {"v": it}) for x, it in enumerate(values)]
        layer = make_layer(f"row_{len(values)}.gpkg", rows)
        picture = draw((0, 0, len(values), 4), "union", layer, "--preview-field", "v", *more)
        return picture, [picture.at(x + 0.5, 2) for x in range(len(values))]

    return by_field


def lightness(colour):
    return np.dot(colour, (0.21, 0.72, 0.07))


@pytest.mark.parametrize("more", [[], ["--memory", "1KB"]], ids=["whole", "parts"])
def test_classes_have_one_colour_each_and_a_legend(by_field, more):
    picture, colours = by_field(["wood", "field", "wood", None, "Wiesen & Äcker 田", "field"], *more)
    assert (colours[0], colours[1]) == (colours[2], colours[5]) and len(set(colours)) == 4
    assert all(map(picture.has_in_legend, colours))


@pytest.mark.parametrize("kind", BLINDNESS)
def test_colour_blind_readers_can_tell_the_classes_apart(by_field, kind):
    _, colours = by_field([*"abcdefghi"])
    seen = np.clip((np.array(colours) / 255) ** 2.2 @ np.transpose(BLINDNESS[kind]), 0, 1) ** (1 / 2.2) * 255
    assert min(np.linalg.norm(one - other) for one, other in itertools.combinations(seen, 2)) > 25


def test_rare_classes_share_a_colour_and_names_take_turns(by_field):
    _, colours = by_field([*"abcdefghi" * 2, *"xyz"])
    assert len(set(colours[:9])) == 9 and len(set(colours[18:]) - set(colours[:9])) == 1
    _, colours = by_field([f"{number:02}" for number in range(27)])
    assert colours[:9] == colours[9:18] and len(set(colours)) == 9


@pytest.mark.parametrize(
    "values",
    [
        [1, 2, 3, 5, 8],
        list(range(-6, 6)),
        [4.0**power for power in range(12)],
        [1 + step * 2**-52 for step in range(0, 24, 2)],
        [step * 3e307 for step in range(-5, 6)],
    ],
    ids=["few", "even", "skewed", "close", "huge"],
)
def test_greater_numbers_are_darker(by_field, values):
    picture, colours = by_field(values)
    shades = list(map(lightness, colours))
    assert shades == sorted(shades, reverse=True) and shades[0] - shades[-1] > 100
    assert len(set(shades)) >= len(values) - 2
    assert all(np.abs(picture.strip - colour).sum(axis=2).min() < 6 for colour in colours)


def test_count_is_coloured_by_its_count(draw, make_layer):
    zones = make_layer("zones.gpkg", [box(x, 0, x + 1, 1) for x in range(3)])
    points = make_layer("points.gpkg", [f"POINT ({x} 0.1)" for x in (0.5, 1.2, 1.7, 2.5)])
    picture = draw((0, 0, 3, 1), "count", zones, points)
    one, two, other = (picture.at(x + 0.5, 0.6) for x in range(3))
    assert one == other and lightness(two) < lightness(one)


def test_each_kind_of_fault_has_its_own_colour_however_thin_it_is(draw, make_layer):
    def colours(name, second):
        layer = make_layer(name, [box(0, 0, 4, 4), second])
        return draw((0, 0, 8, 4), "check", layer).pixels

    overlap = colours("a.gpkg", box(3.9999, 0, 8, 4))
    unmatched = colours("b.gpkg", "POLYGON ((4 0, 8 0, 8 4, 4 4, 4 1, 4 0))")
    rose, green = (0xCC, 0x66, 0x77), (0x11, 0x77, 0x33)
    for picture, shown, absent in ((overlap, rose, green), (unmatched, green, rose)):
        assert (picture[:200] == shown).all(axis=2).sum() > 100 and not (picture == absent).all(axis=2).any()


def test_a_mesh_is_paler_on_top_and_lit_from_the_north_west(draw, make_layer):
    ridge = [f"POINT Z ({x} {y} {4 - abs(x - 4)})" for x in range(9) for y in (0, 4)]
    picture = draw((0, 0, 8, 4), "delaunay", make_layer("ridge.gpkg", ridge, geometry_type=ogr.wkbPoint25D))
    foot, top, far_foot = (lightness(picture.at(x, 2)) for x in (0.25, 3.25, 7.75))
    assert top > foot + 30 and foot > far_foot + 15


@pytest.mark.parametrize(
    "crs, bounds, metres, bar",
    [
        (32631, (500_000, 0, 503_000, 1000), 3001.2, 500),
        (2263, (984_000, 200_000, 987_000, 201_000), 914.4, 200),
        # At 60 degrees north, Mercator doubles every length.
        (3857, (0, 8_399_238, 3000, 8_400_238), 1503.8, 200),
        (4326, (10, 59.99, 10.2, 60.01), 11_160, 2000),
        (None, (0, 0, 30, 10), 30, 5),
    ],
)
def test_the_scale_bar_has_a_round_length_on_the_ground(draw, make_layer, crs, bounds, metres, bar):
    picture = draw(bounds, "union", make_layer("a.gpkg", [box(*bounds)], crs=crs))
    assert picture.scale_bar() == pytest.approx(bar / metres * (SIZE - 2 * MARGIN), abs=1)


def test_a_far_input_is_not_in_the_frame(draw, make_layer):
    plots = make_layer("plots.gpkg", [box(0, 0, 4, 2), box(7, 0, 8, 2)])
    picture = draw((0, 0, 4, 2), "clip", plots, make_layer("mask.gpkg", [box(0, 0, 4, 2)]))
    assert picture.at(0.1, 1) == picture.at(3.9, 1) != WHITE == picture.at(4.1, 1)


def test_a_result_on_the_antimeridian_is_shown_in_one_piece(draw, make_layer):
    halves = make_layer("fiji.gpkg", [box(178, -1, 180, 1), box(-180, -1, -178, 1)], crs=4326)
    picture = draw((178, -1, 182, 1), "dissolve", halves)
    assert picture.at(178.1, 0) == picture.at(181.9, 0) != WHITE


@pytest.mark.parametrize(
    "shape, size",
    [(box(0, 0, 1, 90), 200), (box(0, 0, 90, 1), 16), (box(0, 0, 9, 9), 500), ("POINT (1 1)", 200),
     (None, 300)],
)
def test_the_longer_side_has_the_size(overlace, make_layer, tmp_path, shape, size):
    layer = make_layer("a.gpkg", [(shape, {"name": "long " * 50 + letter}) for letter in "abcdefghijk"])
    words = ["--preview", "p.png", "--preview-size", size, "--preview-field", "NAME"]
    overlace("dissolve", "--by", "name", layer, "o.gpkg", *words)
    assert max(gdal.Open(str(tmp_path / "p.png")).ReadAsArray().shape) == size


def test_a_wrong_field_is_refused_and_nothing_is_written(overlace, squares, tmp_path):
    words = ["union", *squares, "o.gpkg", "--preview-field"]
    assert "--preview-field needs --preview" in overlace.error(*words, "zone")
    assert "did you mean zone?" in overlace.error(*words, "zome", "--preview", "p.png")
    assert not list(tmp_path.glob("[op].*"))
    overlace(*words, "NAME_2", "--preview", "p.png")
