"""Units on distances and areas, and sizes on the ellipsoid against closed forms."""
import json
import math
import re
import subprocess

import pytest
from support.maps import ROOT, box, parts, read_layer

RADIUS, FLATTENING = 6378137, 1 / 298.257223563
ECCENTRICITY = math.sqrt(FLATTENING * (2 - FLATTENING))


def cell_area(degrees_wide, south, north):
    """Between two meridians and two parallels of WGS 84."""
    def from_equator(latitude):
        sine = ECCENTRICITY * math.sin(math.radians(latitude))
        return (sine / (1 - sine ** 2) + math.atanh(sine)) * (1 - ECCENTRICITY ** 2) / ECCENTRICITY / 2
    return RADIUS ** 2 * math.radians(degrees_wide) * (from_equator(north) - from_equator(south))


def cell(crs, west, south, east, north):
    """In degrees or Web Mercator, in both of which meridians and parallels are straight."""
    if crs == 4326:
        return box(west, south, east, north)
    south, north = (RADIUS * math.asinh(math.tan(math.radians(it))) for it in (south, north))
    return box(RADIUS * math.radians(west), south, RADIUS * math.radians(east), north)


@pytest.mark.parametrize("crs, word, step", [
    (32631, "2km", 2000), (32631, "300ft", 91.44), (32631, "1mi", 1609.344), (32631, "250", 250),
    (2263, "300us-ft", 300), (2263, "1200m", 3937)])
def test_a_distance_with_a_unit(overlace, make_layer, crs, word, step):
    plot = make_layer("a.gpkg", [box(0.1 * step, 0.2 * step, 2.9 * step, 4.8 * step)], crs=crs)
    (row,) = overlace.result("union", plot, "--grid", word)
    assert row.shape.GetEnvelope() == pytest.approx((0, 3 * step, 0, 5 * step))


@pytest.mark.parametrize("word, rows", [
    ("0.99ha", 2), ("1.01ha", 1), ("2.47ac", 2), ("2.48ac", 1), ("0.011km2", 1)])
def test_an_area_with_a_unit(overlace, make_layer, word, rows):
    plots = make_layer("a.gpkg", [box(0, 0, 100, 100), box(100, 0, 900, 100)])
    assert len(overlace.result("union", plots, "--min-area", word)) == rows


@pytest.mark.parametrize("words, crs, said", [
    ("--grid 5ha", 32631, "5ha"), ("--min-area 5m", 32631, "5m"), ("--grid 5m", None, "no CRS"),
    ("--measure --geodesic", None, "-a_srs"), ("--tolerance 5", 4326, "larger than the whole map")])
def test_what_makes_no_sense(overlace, make_layer, words, crs, said):
    plot = make_layer("a.gpkg", [box(0, 0, 1, 1)], crs=crs)
    assert said in overlace.error("union", plot, plot, "out.gpkg", *words.split())


def test_degrees_are_warned_of_first(overlace, make_layer):
    plot = make_layer("a.gpkg", [box(0, 0, 1, 1)], crs=4326)
    first = overlace.result("union", plot, "--grid", 0.01).log.splitlines()[0]
    assert "0.01 is in degrees: 1113.2 metres" in first
    assert "warning" not in overlace.result("union", plot, "--grid", "0.01deg").log


@pytest.mark.parametrize("crs", [4326, 3857])
@pytest.mark.parametrize("limit", [["--min-area", "0.8km2"], ["--min-width", "80m"]])
def test_slivers_are_judged_on_the_ground(overlace, make_layer, crs, limit):
    """Each strip is 111 m wide times the cosine of its latitude, and 11 km long."""
    rows = []
    for south in 0, 30, 60, -75:
        rows.append((cell(crs, 0, south, 0.001, south + 0.1), {"strip": south}))
        rows.append((cell(crs, 0.001, south, 0.1, south + 0.1), {}))
    merged = overlace.result("union", make_layer("a.gpkg", rows, crs=crs), *limit, "--geodesic", "--measure")
    assert {row["strip"] for row in merged} == {None, 0, 30}
    assert sum(row["area"] for row in merged) == pytest.approx(
        sum(cell_area(0.1, south, south + 0.1) for south in (0, 30, 60, -75)), rel=1e-7)


def test_a_hole_does_not_count_towards_a_sliver(overlace, make_layer):
    cells = [(box(0, 60, 1, 61), {"id": 1}), (box(0.01, 60.01, 0.99, 60.99), {"id": 2})]
    inputs = [make_layer(f"{name}.gpkg", [it], crs=4326) for name, it in zip("ab", cells)]
    frame = cell_area(1, 60, 61) - cell_area(0.98, 60.01, 60.99)
    for share, rows in (0.999, 2), (1.001, 1):
        assert len(overlace.result("union", *inputs, "--min-area", f"{share * frame}m2")) == rows


def test_a_tolerance_in_metres_moves_nothing_further(overlace, make_layer):
    """The two borders are 0.001 degrees of latitude, or 111 m, apart."""
    inputs = [make_layer(f"{north}.gpkg", [box(0, 60, 1, north)], crs=4326) for north in (61, 61.001)]
    assert [len(overlace.result("union", *inputs, "--tolerance", it)) for it in ("110m", "113m")] == [2, 1]


@pytest.mark.parametrize("crs, words", [(4326, []), (3857, ["--geodesic"])])
def test_sizes_and_shares_on_the_ellipsoid(overlace, make_layer, crs, words):
    land = make_layer("a.gpkg", [(cell(crs, 10, 0, 50, 70), {"id": 1, "people": 1.0})], crs=crs)
    north = make_layer("b.gpkg", [(cell(crs, 0, 40, 60, 80), {"zone": 1})], crs=crs)
    part, share = cell_area(40, 40, 70), cell_area(1, 40, 70) / cell_area(1, 0, 70)
    inside = overlace.result("intersection", land, north, "--measure", "--apportion", "people", *words)
    assert (inside[0]["area"], inside[0]["people"]) == pytest.approx((part, share), rel=1e-9)
    assert "warning" not in inside.log
    (row,) = overlace.result("tabulate", land, north, "--zone", "id", "--class", "zone", *words)
    assert (row["area"], row["percent"]) == pytest.approx((part, 100 * share), rel=1e-9)


def test_a_parallel_is_measured_as_drawn(overlace, make_layer):
    line = make_layer("a.gpkg", ["LINESTRING (0 60, 90 60)"], crs=4326)
    quarter = math.pi / 4 * RADIUS / math.sqrt(1 - 0.75 * ECCENTRICITY ** 2)
    assert overlace.result("union", line, "--measure")[0]["length"] == pytest.approx(quarter, rel=1e-12)


@pytest.mark.parametrize("words", [
    "dissolve a.gpkg --measure", "intersection a.gpkg a.gpkg --apportion n",
    "tabulate a.gpkg a.gpkg --zone n --class n", "summarize a.gpkg a.gpkg"])
def test_a_plane_that_distorts_is_warned_of(overlace, make_layer, tmp_path, words):
    make_layer("a.gpkg", [(cell(3857, 9, 60, 9.01, 60.01), {"n": 1})], crs=3857)
    assert re.search(r"warning: .* 29\d% too large; --geodesic", overlace.result(*words.split()).log)
    overlace(*words.split(), "out.gpkg", "-t_srs", "EPSG:25832", "--report", "report.json")
    assert "--geodesic" not in str(json.loads((tmp_path / "report.json").read_text())["warnings"])


def test_the_examples_of_the_manual(program_path, tmp_path):
    script = "".join(re.findall(r"```sh\n(.*?)```", (ROOT / "docs/crs.md").read_text(), re.S))
    command = ["sh", "-ec", f'overlace() {{ "$0" "$@"; }}\n{script}', program_path]
    subprocess.run(command, cwd=tmp_path, check=True)
    (reef,) = read_layer(tmp_path / "pacific.gpkg")
    assert reef["reef"] == "Lau" and len(parts(reef.shape)) == 1
    halves = read_layer(tmp_path / "polar.gpkg")
    assert halves.areas("half") == pytest.approx({"west": 2e12, "east": 2e12})
    assert [round(row["area"], -9) for row in halves] == [2096e9] * 2
