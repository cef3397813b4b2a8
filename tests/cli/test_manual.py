"""The commands of the tutorial and of the table of tasks, run from the manual's own text."""

import re
import runpy
import shlex
import shutil

import geopandas
import pytest

from support.maps import ROOT, box, read_layer

TUTORIAL = (ROOT / "docs/tutorial.md").read_text()
TASKS = dict(re.findall(r"^\| (.+) \| `([^`]+)` \|$", (ROOT / "docs/tasks.md").read_text(), re.MULTILINE))


def test_the_tutorial_agrees_with_geopandas_and_with_its_own_python(overlace, sample_maps, monkeypatch):
    shutil.copytree(sample_maps, overlace.folder, dirs_exist_ok=True)
    monkeypatch.chdir(overlace.folder)
    commands = re.findall(r"```sh\n(.*?)\n```", TUTORIAL)
    for command in commands:
        words = shlex.split(command)
        overlace(*words[1:])
        assert f"(tutorial/{words[words.index('--preview') + 1]})" in TUTORIAL
    assert len(commands) == 6

    counties, shares, web = map(geopandas.read_file, ["counties.shp", "shares.gpkg", "web.gpkg"])
    rivers = geopandas.read_file("rivers.gpkg").to_crs(counties.crs)
    corridor = geopandas.read_file("corridor.gpkg").geometry[0]
    assert corridor.area == pytest.approx(rivers.buffer(25_000).unary_union.area, rel=2e-3)
    chosen = counties[shares["percent"] >= 50]
    assert shares["area"].sum() == pytest.approx(counties.unary_union.intersection(corridor).area, rel=1e-9)
    assert dict(zip(web["state"], web["km2"])) == pytest.approx(dict(chosen.groupby("state")["km2"].sum()))
    inside = rivers.intersection(chosen.unary_union).length.sum()
    assert web["length"].sum() == pytest.approx(inside, rel=1e-3)

    script = ROOT / "docs/tutorial/study.py"
    assert f"```python\n{script.read_text()}```" in TUTORIAL
    in_python = runpy.run_path(str(script))["web"].set_index("state").loc[web["state"]]
    assert list(in_python["length"]) == list(web["length"]) and list(in_python.area) == list(web.area)


@pytest.fixture
def town(make_layer):
    """Two parcels of 100 m by 100 m, which are the districts too."""

    def at(left, bottom, right, top):
        return box(500_000 + left, bottom, 500_000 + right, top)

    west, east = at(0, 0, 100, 100), at(100, 0, 200, 100)
    make_layer(
        "parcels.gpkg", [(west, {"use": "farm", "people": 10}), (east, {"use": "homes", "people": 80})]
    )
    make_layer(
        "later_parcels.gpkg", [(at(0, 0, 70, 100), {"use": "farm"}), (at(70, 0, 200, 100), {"use": "homes"})]
    )
    make_layer("districts.gpkg", [(west, {"district": "west"}), (east, {"district": "east"})])
    make_layer(
        "soils.gpkg",
        [
            (at(0, 0, 30, 100), {"soil": "clay"}),
            (at(30, 0, 70, 100), {"soil": "sand"}),
            (at(70, 0, 200, 100), {"soil": "clay"}),
        ],
    )
    make_layer("floods.gpkg", [at(150, 0, 250, 50)])
    make_layer("city.gpkg", [at(50, 0, 150, 100)])
    make_layer("schools.gpkg", ["POINT (500010 10)"])
    make_layer("roads.gpkg", ["LINESTRING (500050 20, 500180 20, 500180 60, 500050 60, 500050 20)"])


ANSWERS = {
    "give each parcel the soil polygon that covers most of it": ("soil", ["sand", "clay"]),
    "find each parcel's main soil type, over all polygons of that type": ("soil_majority", ["clay", "clay"]),
    "get the length of road in every district": ("length", [140, 200]),
    "estimate how many people live in each flood zone": ("people_sum", [20]),
    "count the points in each polygon": ("count", [1, 0]),
    "make a matrix of land-use change": ("homes", [3000, 10000]),
    "list the neighbours, with the length of each shared border": ("length", [100]),
    "keep the features that touch none of the others": ("use", ["farm"]),
}


@pytest.mark.parametrize("task", TASKS | ANSWERS)
def test_a_task(task, town, overlace):
    words = shlex.split(TASKS[task])
    overlace(*words)
    rows = read_layer(overlace.folder / words[-1])
    assert (len(rows) == 0) == (words[0] == "check")
    if task in ANSWERS:
        field, values = ANSWERS[task]
        assert [type(value)(row[field]) for row, value in zip(rows, values, strict=True)] == values
