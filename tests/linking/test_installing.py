"""What `cmake --install` lays down, and the examples of docs/linking.md built against it."""
import json
import re
import sys

import geopandas
import pytest

from support.installation import EXAMPLES, MAPS, Installation, check_union, succeed
from support.maps import ROOT


@pytest.mark.parametrize("way", Installation.WAYS)
def test_the_main_job_runs_from_a_moved_prefix(installed, way, tmp_path):
    way(installed, tmp_path / "out.gpkg")
    check_union(tmp_path / "out.gpkg")


def test_no_installed_text_names_the_checkout_or_the_first_prefix(installed):
    for path in installed.prefix.rglob("*"):
        if path.suffix in (".cmake", ".pc", ".txt", ".py"):
            # A checkout at /overlace must not be found in include/overlace.
            for folder in ROOT, installed.prefix.parent:
                assert not re.search(rf"(?<![\w}}])(-[IL])?{re.escape(str(folder))}\b", path.read_text())


def test_only_public_headers_are_installed(installed):
    public = {path.name for path in ROOT.glob("*/include/overlace/*.h*")}
    assert {path.name for path in installed.prefix.rglob("*.h*")} == public


def exported(library):
    lines = succeed("nm", "--dynamic", "--defined-only", library).splitlines()
    return {line.split()[2] for line in lines if line.split()[1] != "A"}


def test_the_libraries_export_only_their_functions(installed):
    library = installed.find("liboverlace.so")
    declared = re.findall(r"OVERLACE_API [\w* ]+ (\w+)\(", installed.find("overlace.h").read_text())
    assert exported(library) == {f"{name}@@OVERLACE_1" for name in declared}
    assert re.search(r"SONAME +liboverlace.so.1\n", succeed("objdump", "-p", library))
    assert exported(installed.find("ogr_OVERLACE.so")) == {"RegisterOGROVERLACE"}


def test_the_man_page_has_every_tool_and_option(installed, overlace):
    page = succeed("groff", "-man", "-Tascii", "-P-cbou", "-rLL=1000n", installed.find("overlace.1"))
    usage = json.loads(overlace("--json-usage").stdout)
    for tool in usage["tools"]:
        assert tool["example"] in page
        for option in tool["options"] + usage["common_options"]:
            assert option["name"] in page and option["help"] in page


@pytest.mark.parametrize("line, expected", [
    ("symd", ["symdifference"]),
    ("union --over", ["--overlaps"]),
    ("-q erase a.shp --overlaps ''", ["pairs", "stack", "flat"]),
    ("dissolve --b", ["--by"]),
    ("clip -overw", ["-overwrite"]),
    ("union count", []),  # left to bash, which offers files
])
def test_bash_completes(installed, line, expected):
    script = f'''source "$0"; COMP_WORDS=(overlace {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
                 _overlace; echo "${{COMPREPLY[@]}}"'''
    assert succeed("bash", "-c", script, installed.find("completions/overlace")).split() == expected


@pytest.fixture(scope="module")
def examples(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("examples")
    succeed("cmake", "-S", EXAMPLES, "-B", folder, "-GNinja", f"-DCMAKE_PREFIX_PATH={installed.prefix}")
    succeed("cmake", "--build", folder)
    return folder


@pytest.mark.parametrize("name, lines", {
    "shapes": ["1 polygon with 1 hole", "3 roads meet at 2 2"],
    "walk": ["both layers cover a face with 0 holes", "from 2 4, where 4 edges meet, it borders layer 0",
             "from 4 2, where 4 edges meet, it borders layer 1", "the union has 3 pieces"],
    "boost": ["(1 1)(1 3)(3 1)(1 1)"],
    "wkb": ["Easton: 300 people, 102 bytes of WKB", "Weston: 250 people, 102 bytes of WKB"],
    "layers": ["Utah has 220 thousand km2"],
}.items())
def test_the_compiled_examples(examples, name, lines):
    assert sorted(succeed(examples / name, *MAPS).splitlines()) == lines


def test_the_python_example(installed, tmp_path):
    packages = installed.prefix / "lib/python3/dist-packages"
    said = succeed(sys.executable, EXAMPLES / "frames.py", *MAPS, tmp_path / "out.gpkg", PYTHONPATH=packages)
    assert said == "49 states\n['fips', 'county', 'state', 'km2', 'name', 'geometry']\n"


def test_the_python_analysis_agrees_with_geopandas(installed):
    rivers, counties = ROOT / "sample_maps/rivers.gpkg", geopandas.read_file(MAPS[0])
    banks = geopandas.read_file(rivers).to_crs(counties.crs).buffer(10_000).unary_union
    states = counties.dissolve("state")
    shares = (100 * states.intersection(banks).area / states.area).nlargest(3)
    said = succeed(sys.executable, EXAMPLES / "analysis.py", MAPS[0], rivers,
                   PYTHONPATH=installed.prefix / "lib/python3/dist-packages")
    assert said.splitlines() == [*(f"{state}: {share:.0f}%" for state, share in shares.items()), "49 states"]


def test_the_engine_is_found_without_gdal(installed, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text("""
        cmake_minimum_required(VERSION 3.22)
        project(user CXX)
        find_package(overlace REQUIRED)
        if(NOT TARGET overlace::engine OR TARGET overlace::gdal)
          message(FATAL_ERROR "wrong targets")
        endif()""")
    succeed("cmake", "-S", tmp_path, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={installed.prefix}",
            "-DCMAKE_DISABLE_FIND_PACKAGE_GDAL=ON")


def test_the_manual_shows_the_examples_as_they_are():
    manual = (ROOT / "docs/linking.md").read_text()
    shown = re.findall(r"\]\(examples/(\S+)\):\n\n```\w*\n(.*?)```", manual, re.DOTALL)
    assert shown and all(text == (EXAMPLES / name).read_text() for name, text in shown)
    for path in EXAMPLES.rglob("*.*"):
        assert f"](examples/{path.relative_to(EXAMPLES)})" in manual
