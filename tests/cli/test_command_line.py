"""Words, help, messages and exit status."""
import json
import os
import pty
import re
import resource
import runpy
import shlex
import signal
import subprocess

import pytest
from osgeo import gdal, ogr
from support.maps import ROOT, box, read_layer
from support.wine import status_after


@pytest.fixture
def usage(overlace):
    return json.loads(overlace("--json-usage").stdout)


def test_help_and_version(overlace, usage):
    assert overlace("--version").stdout == f"overlace {usage['version']}\n"
    general = overlace("--help").stdout
    assert all(
        f"\n  {entry['name']} " in general.replace("\n ", " \n ")
        for entry in usage["tools"] + usage["common_options"]
    )
    assert overlace(status=2).stderr == general
    union = next(tool for tool in usage["tools"] if tool["name"] == "union")
    assert union["example"] in overlace("union", "--help").stdout
    assert json.loads(overlace("union", "--json-usage").stdout)["tools"] == [union]


def test_each_example_gets_as_far_as_its_missing_files(overlace, usage):
    for tool in usage["tools"]:
        words = shlex.split(tool["example"])[1:]
        message = overlace.error(*words, status=1)
        assert any(word in message for word in words if "." in word), message


def test_the_reference_page_is_current(program_path):
    reference = runpy.run_path(str(ROOT / "docs/make_reference.py"))["reference"]
    assert (ROOT / "docs/reference.md").read_text() == reference(program_path), "run docs/make_reference.py"


def test_options_may_stand_anywhere(overlace, squares, tmp_path):
    process = overlace(
        "--overlaps",
        "flat",
        "-nln",
        "union",
        "Intersection",
        squares[0],
        "--grid=1",
        squares[1],
        "--quiet",
        "--",
        "-o.gpkg",
    )
    assert process.stdout == process.stderr == ""
    result = read_layer(tmp_path / "-o.gpkg")
    assert result.name == "union" and result.areas("ids") == {"1": 2, "2": 4}


@pytest.mark.parametrize(
    "words, message",
    [
        ("onion a.gpkg b.gpkg o.gpkg", "unknown tool 'onion'; did you mean union?"),
        ("inter a.gpkg b.gpkg o.gpkg", "did you mean intersection?"),
        ("erease a.gpkg b.gpkg o.gpkg", "did you mean difference?"),
        ("paint a.gpkg o.gpkg", "unknown tool 'paint'; see overlace --help"),
        ("union a.gpkg o.gpkg --min_area 1", "did you mean --min-area?"),
        ("union a.gpkg o.gpkg --overwirte", "did you mean -overwrite?"),
        ("union a.gpkg o.gpkg --each", "it belongs to hull; see overlace union --help"),
        ("union a.gpkg o.gpkg --gap", "unknown option '--gap'; did you mean --gaps?"),
        ("--gap union a.gpkg o.gpkg", "unknown option '--gap'; did you mean --gaps?"),
        ("clip a.gpkg o.gpkg", "clip needs INPUT OVERLAY OUTPUT, but got 2 names"),
        ("union a.gpkg o.gpkg --overlaps pile", "--overlaps needs pairs, stack or flat, not 'pile'"),
        ("union a.gpkg o.gpkg --grid 1,5", "--grid needs a number, not '1,5'"),
        ("union a.gpkg o.gpkg --grid nan", "--grid needs a number"),
        ("union a.gpkg o.gpkg --tolerance -1", "not negative"),
        ("union a.gpkg o.gpkg --threads 1.5", "whole number"),
        ("union a.gpkg o.gpkg --gaps=no", "--gaps takes no value"),
        ("union a.gpkg o.gpkg -lco FID", "-lco needs NAME=VALUE"),
        ("union a.gpkg o.gpkg --preview b.gpkg", "ends in .png"),
        ("union a.gpkg o.json --report o.json", "a file of its own"),
        ("union a.gpkg ./o.json|layername=o --report o.json", "a file of its own"),
        ("union a.gpkg o.gpkg --min-area 1 --verify", "GEOS cannot merge"),
        ("tabulate a.gpkg b.gpkg o.csv", "tabulate needs --zone"),
        ("dissolve a.gpkg o.gpkg --by nome", "did you mean name?"),
        ("dissolve a.gpkg o.gpkg --sum name", "'name' has none; choose id or pop"),
        ("union a.gpkg b.gpkg o.gpkg --apportion name", "choose id, pop or zone"),
        ("union a.gpkg b.gpkg o.gpkg --apportion people", "pop"),
        ("tabulate dots.gpkg a.gpkg o.csv --zone n", "has points, but tabulate needs polygons"),
        ("polygonize dots.gpkg o.gpkg", "needs lines or polygons"),
        ("clip a.gpkg dots.gpkg o.gpkg", "to clip polygons the mask needs polygons"),
        ("union dots.gpkg o.gpkg --gaps", "need polygons, not points"),
    ],
)
def test_wrong_usage_names_the_choices(overlace, squares, make_layer, words, message):
    make_layer("dots.gpkg", [("POINT (1 1)", {"n": 1})])
    assert message in overlace.error(*words.split())


def test_an_existing_output_is_kept(overlace, squares, tmp_path):
    overlace("clip", *squares, "o.gpkg")
    assert "-overwrite" in overlace.error("union", *squares, "o.gpkg", status=1)
    assert len(read_layer(tmp_path / "o.gpkg")) == 2
    overlace("union", *squares, "o.gpkg", "-overwrite")
    assert len(read_layer(tmp_path / "o.gpkg")) == 5


def test_a_report_never_replaces_other_data(overlace, squares, tmp_path):
    (tmp_path / "mine.json").write_text('{"type": "FeatureCollection", "features": []}')
    assert "mine.json exists" in overlace.error(
        "union", "--report", "mine.json", *squares, "o.gpkg", status=1
    )
    assert "nowhere" in overlace.error("union", "--report", "nowhere/r.json", *squares, "o.gpkg", status=1)
    for _ in range(2):
        overlace.result("union", *squares, "--report", "r.json")


def test_summary_and_report(overlace, squares, make_layer, tmp_path):
    shapes = [box(0, 0, 4, 4), None, "POLYGON ((5 0, 7 2, 7 0, 5 2, 5 0))", "POLYGON ((0 0, 1 1, 2 2, 0 0))"]
    odd = make_layer("odd.gpkg", [(shape, {"name": "x"}) for shape in shapes])
    log = overlace("intersection", odd.name, squares[1].name, "o.gpkg", "--report", "r.json").stderr
    for line in (
        "wrote 1 row to o.gpkg",
        "1 empty: id 2",
        "1 invalid and repaired: id 3",
        "1 collapsed to nothing: id 4",
        "area 12 m2 on the map, in the result 2 m2 (16.667%)",
        "renamed fields of b.gpkg: NAME to NAME_2",
    ):
        assert line in log
    report = json.loads((tmp_path / "r.json").read_text())
    first, second = report["inputs"]
    assert (first["features"], first["empty"], first["repaired"], first["collapsed"]) == (4, [2], [3], [4])
    assert second["balance"] == {"area": {"read": 12, "in_result": 2}}
    assert report["rows"] == 1 and report["renamed_fields"] == [{"from": "NAME", "to": "NAME_2"}]
    assert 0 < report["grid"] < 1e-12 and list(report["seconds"]) == ["reading", "computing", "writing"]


@pytest.mark.parametrize(
    "crs, shape, size, unit",
    [
        (32631, box(0, 0, 5000, 4000), "area 20 km2", "m"),
        (2263, "LINESTRING (0 0, 30000 40000)", "length 50000 us-ft", "us-ft"),
        (4326, box(0, 0, 2, 3), "area 6 deg2", "deg"),
        (None, box(0, 0, 2, 3), "area 6 square units", ""),
    ],
)
def test_a_balance_has_its_unit(overlace, make_layer, tmp_path, crs, shape, size, unit):
    log = overlace.result("union", make_layer("a.gpkg", [shape], crs=crs), "--report", "r.json").log
    assert f"{size} on the map" in log and json.loads((tmp_path / "r.json").read_text())["unit"] == unit


def test_a_rename_says_whose_field_it_was(overlace, make_layer):
    for name in "ab":
        make_layer(f"{name}.gpkg", [(box(0, 0, 1, 1), {"area": 1, f"{name}_long_field_name": 2})])
    lines = overlace("union", "a.gpkg", "b.gpkg", "o.shp", "--measure").stderr.splitlines()
    assert [line.strip() for line in lines if "renamed" in line] == [
        "renamed fields that union added: area to area_3",
        "renamed fields of a.gpkg: a_long_field_name to a_long_fie",
        "renamed fields of b.gpkg: area to area_2, b_long_field_name to b_long_fie",
    ]


def test_the_manual_explains_every_code():
    codes = re.findall(r'Code \w+{"(\w+)"}', (ROOT / "processing/src/diagnostics/codes.hpp").read_text())
    manual = (ROOT / "docs/command_line.md").read_text()
    assert codes and [code for code in codes if f"`{code}`" not in manual] == []


def test_the_summary_counts_exploded_rows(overlace, make_layer):
    layer = make_layer("two.gpkg", [box(0, 0, 1, 1), box(2, 0, 3, 1)])
    result = overlace.result("dissolve", layer, "-explodecollections")
    assert len(result) == 2 and "wrote 2 rows" in result.log


def test_filters_and_crs_options(overlace, squares):
    assert set(overlace.result("union", squares[0], "-input_where", "pop < 100").by("id")) == {2}
    assert set(overlace.result("union", squares[0], "-spat", 1, 1, -1, -1).by("id")) == {1}
    assert not overlace.result("clip", *squares, "-method_where", "zone = 0")
    assigned = overlace.result("clip", *squares, "-a_srs", "EPSG:32632")
    assert assigned.crs.GetAuthorityCode(None) == "32632" and assigned.areas("id") == {1: 2, 2: 4}
    assert not overlace.result("clip", *squares, "-method_srs", "EPSG:32632")
    assert overlace.result("clip", *squares, "-t_srs", "EPSG:4326").crs.IsGeographic()


@pytest.mark.parametrize(
    "setting",
    [["OGR_CURRENT_DATE", "2001-02-03T04:05:06.000Z"], ["OGR_CURRENT_DATE=2001-02-03T04:05:06.000Z"]],
)
def test_config_reaches_gdal(overlace, squares, setting):
    assert (
        b"2001-02-03T04:05:06" in overlace.result("union", *squares, "--config", *setting).path.read_bytes()
    )


@pytest.mark.parametrize("tool", ["clip", "intersection"])
def test_a_large_layer_is_read_only_near_the_mask(overlace, make_layer, tmp_path, tool):
    cells = make_layer(
        "cells.gpkg", [(box(x, y, x + 1, y + 1), {"n": 40 * x + y}) for x in range(40) for y in range(40)]
    )
    mask = make_layer("mask.gpkg", [box(0.5, 0.5, 1.5, 0.75), box(39.25, 39.25, 39.5, 39.5)])
    result = overlace.result(tool, cells, mask, "--report", "r.json")
    assert result.areas("n") == {0: 0.125, 40: 0.125, 1599: 0.0625}
    read = json.loads((tmp_path / "r.json").read_text())["inputs"][0]
    assert read["partial"] and read["features"] < 20


def test_preview_shows_which_layers_cover_what(overlace, squares, tmp_path):
    overlace.result("union", *squares, "--preview", "p.png", "--preview-size", 400)
    picture = gdal.Open(str(tmp_path / "p.png"))
    assert picture.RasterXSize == 400 > picture.RasterYSize > 306

    def colour(x, y):
        return tuple(picture.ReadRaster(round(12 + 47 * x), round(294 - 47 * y), 1, 1))

    outside, first, both, second, border = (
        colour(1, 5),
        colour(1, 1),
        colour(5, 3),
        colour(5, 5),
        colour(4, 1),
    )
    assert outside == (255, 255, 255)
    assert (max(first), max(both), max(second)) == (first[0], both[1], second[2])
    assert sum(border) < 0.9 * sum(first)


def test_progress_for_programs(overlace, squares):
    expected = "...".join(map(str, range(0, 101, 10))) + " - done.\n"
    assert overlace("union", *squares, "o.gpkg", "-q", "-progress").stderr == expected


@pytest.fixture
def slow_command(program_path, make_layer):
    """Millions of crossings from two small files."""
    across = make_layer("across.gpkg", [f"LINESTRING (0 {n}, 2000 {n + 0.5})" for n in range(2000)])
    down = make_layer("down.gpkg", [f"LINESTRING ({n} 0, {n + 0.5} 2000)" for n in range(2000)])
    return [program_path, "crossings", across, down, across.parent / "o.gpkg"]


def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_nothing(slow_command, tmp_path):
    ours, theirs = pty.openpty()
    process = subprocess.Popen(slow_command, stderr=theirs)
    os.close(theirs)
    shown = b""
    while b"%" not in shown:
        shown += os.read(ours, 1000)
    process.send_signal(signal.SIGINT)
    assert process.wait(60) == status_after(slow_command[0], signal.SIGINT)
    assert b" [" in shown and not (tmp_path / "o.gpkg").exists()
    os.close(ours)


def test_running_out_of_memory_is_a_clear_error(overlace, slow_command, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (200 << 20, 200 << 20))

    message = overlace(*slow_command[1:], "--threads", 1, status=1, preexec_fn=limit).stderr
    assert message.startswith("error: out of memory") and not (tmp_path / "o.gpkg").exists()


def test_a_coordinate_that_is_not_a_number(overlace, make_layer):
    line = ogr.CreateGeometryFromWkt("LINESTRING (0 0, 1 1)")
    line.AddPoint_2D(float("nan"), 2)
    assert "feature 1" in overlace.error("union", make_layer("nan.gpkg", [line]), "o.gpkg", status=1)
