"""A job gives the same rows, bit for bit, however it is divided."""
import json
import os
import random
import signal
import subprocess
import time

import pytest
from osgeo import gdal, ogr

from support.maps import box
from support.parts import TINY, compare
from support.rows import star


class RandomShapes:
    """Invalid polygons, lines and points full of coincidences, some long enough to be cut into blocks."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.style = ("lattice", "tenths", "uniform", "last bits")[seed % 4]
        self.heights = seed % 3 == 0
        # On a narrow strip, most of the map lies outside any one halo.
        self.width, self.height = (400, 4) if seed % 5 < 3 else (40, 40)

    def number(self, whole):
        if self.style == "uniform":
            return whole + self.random.random()
        if self.style == "last bits":
            return 1000 + whole + self.random.randint(-12, 12) * 2.0 ** -43
        return whole / 10 if self.style == "tenths" else whole

    def place(self):
        return self.random.randrange(self.width), self.random.randrange(self.height)

    def path(self, size, closed=False, start=None):
        x, y = start or self.place()
        points = []
        for _ in range(size):
            reach = 20 if self.random.random() < 0.005 else 2
            x, y = x + self.random.randint(-reach, reach), y + self.random.randint(-reach, reach)
            height = f" {self.random.randrange(9)}" if not self.flat else ""
            points.append(f"{self.number(x)!r} {self.number(y)!r}{height}")
        return "(" + ", ".join(points + points[:closed]) + ")"

    def shape(self, kind):
        self.flat = not self.heights or self.random.random() < 0.3
        size = 300 if self.random.random() < 0.02 else self.random.randint(3, 7)
        near = self.place()
        several = range(self.random.choice((1, 1, 2, 3)))
        if kind == "POLYGON":
            rings = [[self.path(size, True, near)] + [self.path(3, True, near)] * (i == 1) for i in several]
            members = ["(" + ", ".join(polygon) + ")" for polygon in rings]
        else:
            members = [self.path(1 if kind == "POINT" else size, kind != "POINT" and i == 1) for i in several]
        return f"MULTI{kind} {'' if self.flat else 'Z '}({', '.join(members)})"

    def rows(self, *kinds):
        values = ({"group": self.random.randrange(4), "amount": self.random.random()} for _ in range(80))
        return [(self.shape(self.random.choice(kinds)), each) for each in values] + [(None, {})]


RANDOM_JOBS = [
    "union a b --source-ids --measure",
    "union a mixed --overlaps flat --apportion amount",
    "union mixed",
    "union a b mixed --overlaps stack --gaps",
    "intersection a b --keep-lower-dimensions",
    "intersection lines a --boundary one --apportion amount",
    "identity mixed b --grid 0.3",
    "identity a b lines --tolerance 0.15",
    "difference mixed a --boundary none",
    "symdifference lines mixed",
    "clip mixed lines --keep-lower-dimensions",
    "update a b",
    "dissolve mixed --by group --sum amount --source-ids",
    "dissolve a --gaps",
    "tabulate a b --zone group --class group",
    "tabulate a lines --zone group --class group",
    "crossings a lines --source-ids",
    "crossings lines",
    "polygonize lines a --measure",
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("OVERLACE_SCALE_SEEDS", 2 * len(RANDOM_JOBS)))))
def test_random_layers(overlace, make_layer, seed):
    shapes = RandomShapes(seed)
    kinds = {"a": ["POLYGON"], "b": ["POLYGON"], "lines": ["LINESTRING"],
             "mixed": ["POLYGON", "LINESTRING", "POINT"]}
    job = RANDOM_JOBS[seed % len(RANDOM_JOBS)].split()
    words = [make_layer(f"{word}.gpkg", shapes.rows(*kinds[word])) if word in kinds else word for word in job]
    rows, _ = compare(overlace, *words, memory="60KB", least_parts=3)
    assert rows


@pytest.mark.parametrize("job", [
    "union counties.shp states.gpkg --apportion km2 --measure",
    "intersection rivers.gpkg counties.shp",
    "identity centres.shp states.gpkg",
    "dissolve counties.shp --by state --sum km2",
    "dissolve counties.shp",
    "tabulate states.gpkg centres.shp --zone name",
    "polygonize states.gpkg rivers.gpkg",
    "clip states.gpkg counties.shp -t_srs EPSG:3857 --grid 100",
])
def test_sample_maps(overlace, sample_maps, job):
    words = [sample_maps / word if word.endswith((".shp", ".gpkg")) else word for word in job.split()]
    assert compare(overlace, *words, memory="2MB")[0]


@pytest.mark.parametrize("tool", ["union", "difference", "clip"])
def test_a_polygon_that_spans_every_part(overlace, make_layer, tool):
    holes = [star(x, y, 0.8, 5) for x in range(-40, 41, 8) for y in range(-40, 41, 8)]
    rings = ", ".join([star(0, 0, 100, 20000), *holes])
    continent = make_layer("continent.gpkg", [(f"POLYGON ({rings})", {"n": 1})])
    cells = [box(x, y, x + 3, y + 3) for x in range(-110, 110, 7) for y in range(-110, 110, 7)]
    rows, _ = compare(overlace, tool, continent, make_layer("cells.gpkg", cells), least_parts=50)
    assert all(ogr.CreateGeometryFromWkb(shape).IsValid() for shape, _ in rows)


def test_faults_that_no_part_sees_whole_are_named(overlace, make_layer):
    diamonds = ", ".join(f"({x} 5, {x + 1} 4, {x + 2} 5, {x + 1} 6, {x} 5)" for x in range(0, 400, 2))
    frame = "(0 0, 400 0, 400 10, 0 10, 0 0)"
    cut_in_two = f"POLYGON ({frame}, {diamonds})"
    still_whole = f"POLYGON ({frame.replace('400', '401')}, {diamonds})"
    flat = "POLYGON ((" + ", ".join(f"{x} 20" for x in [*range(400), 0]) + "))"
    layer = make_layer("a.gpkg", [cut_in_two, still_whole, flat, f"POLYGON ({star(200, 0, 150, 3000)})"])
    _, report = compare(overlace, "union", layer)
    assert (report["inputs"][0]["repaired"], report["inputs"][0]["collapsed"]) == ([1], [3])


def test_values_of_every_type_survive_the_spill(overlace, tmp_path):
    values = {"text": "Grüße", "none": None, "real": 0.1, "large": 2 ** 40, "day": "2020-02-29",
              "texts": ["a", ""], "numbers": [1, 2], "reals": [0.5], "larges": [2 ** 40]}
    features = [{"type": "Feature", "properties": {**values, "n": n, "text": "ü" * (n % 50) or None},
                 "geometry": json.loads(ogr.CreateGeometryFromWkt(box(n, 0, n + 1.5, 1)).ExportToJson())}
                for n in range(-80, 80)]
    (tmp_path / "a.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    compare(overlace, "union", "a.geojson")


def test_a_small_mask_still_limits_the_reading(overlace, make_layer):
    cells = [box(x, y, x + 1, y + 1) for x in range(60) for y in range(60)]
    mask = make_layer("mask.gpkg", [f"POLYGON ({star(x, x, 6, 50)})" for x in (8, 11, 50)])
    _, report = compare(overlace, "clip", make_layer("cells.gpkg", cells), mask)
    assert report["inputs"][0]["features"] < len(cells) / 2


def test_an_empty_result_keeps_its_schema(overlace, make_layer):
    layers = [make_layer(f"{x}.gpkg", [(f"POLYGON ({star(x, 0, 1, 2000)})", {"n": x})]) for x in (0, 5)]
    assert compare(overlace, "intersection", *layers)[0] == []


def test_crossings_that_do_not_fit_divide_the_job(overlace, make_layer):
    # The vertices alone would fit.
    fans = [f"POLYGON (({x + i / 50} 0, {x + 1 - (i / 50) ** 2} 1, {x + 0.5} -1, {x + i / 50} 0))"
            for x in range(0, 240, 2) for i in range(50)]
    # With --gaps, all crossings are needed.
    compare(overlace, "dissolve", make_layer("fans.gpkg", fans), "--gaps", memory="100MB", least_parts=1)


def test_what_dividing_cannot_help_is_refused(overlace, make_layer):
    net = [f"LINESTRING ({i} 0, {1000 - i * i / 1000} 1000)" for i in range(1000)]
    error = overlace.error("union", make_layer("net.gpkg", net), "o.gpkg", "--memory", "100MB", status=1)
    assert "raise --memory" in error


@pytest.mark.parametrize("option", [["--verify"], ["--min-area", "1"], ["--min-width", "1"]])
def test_options_that_need_the_whole_map(overlace, make_layer, option):
    layer = make_layer("a.gpkg", [f"POLYGON ({star(0, 0, 9, 2000)})"])
    error = overlace.error("union", layer, "o.gpkg", "--memory", TINY, *option, status=1)
    assert option[0] in error and "whole map" in error
    assert "parts" not in overlace.result("union", layer, "--memory", "1GB", *option).log


def test_preview_of_a_divided_job(overlace, sample_maps, tmp_path):
    overlace("union", sample_maps / "states.gpkg", "o.gpkg", "--memory", "1MB", "--preview", "o.png")
    picture = gdal.Open(str(tmp_path / "o.png")).ReadAsArray()
    assert (picture != picture[:, :1, :1]).any(axis=0).mean() > 0.03


def test_the_temporary_folder_is_removed(overlace, sample_maps, tmp_path):
    (spill := tmp_path / "spill").mkdir()
    words = ["union", sample_maps / "counties.shp", sample_maps / "states.gpkg", "o.gpkg", "--memory", "50KB"]
    assert "spill/none" in overlace.error(*words, "--temp-dir", spill / "none", status=1)
    assert "too fine" in overlace.error(*words, "--temp-dir", spill, "--grid", "1e-20")
    for number in (signal.SIGINT, signal.SIGTERM):
        process = subprocess.Popen([overlace.path, *words], cwd=tmp_path, env={**os.environ, "TMPDIR": spill})
        while not list(spill.glob("*/part-1")):
            assert process.poll() is None
            time.sleep(0.005)
        process.send_signal(number)
        assert process.wait() == -number and not (tmp_path / "o.gpkg").exists()
    overlace(*words[:-1], "1MB", "--temp-dir", spill)
    assert not list(spill.iterdir())
