"""Using Overlace as it is installed, with nothing of the checkout but its maps and examples."""
import os
import shlex
import subprocess
import sys

import pytest

from support.maps import ROOT, read_layer

EXAMPLES = ROOT / "docs/examples"
MAPS = [ROOT / "sample_maps/counties.shp", ROOT / "sample_maps/states.gpkg"]


def succeed(*command, cwd="/", **variables):
    """The output of a command that must succeed."""
    hints = ("PYTHONPATH", "OVERLACE_LIBRARY", "GDAL_DRIVER_PATH")
    environment = {name: value for name, value in os.environ.items() if name not in hints}
    environment.update({name: str(value) for name, value in variables.items()})
    words = list(map(str, command))
    process = subprocess.run(words, cwd=cwd, env=environment, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout[-3000:] + process.stderr[-3000:]
    return process.stdout


def check_union(path):
    """The union of the sample maps has every county's area in rows with its code."""
    pieces, counties = read_layer(path), read_layer(MAPS[0])
    areas = dict.fromkeys(counties.by("fips"), 0)
    for piece in pieces:
        if piece["fips"] is not None:
            areas[piece["fips"]] += piece.shape.GetArea()
    assert areas == pytest.approx(counties.areas("fips"), rel=1e-6)
    assert {piece["name"] for piece in pieces} == {None, *read_layer(MAPS[1]).by("name")}


class Installation:
    """Each way in runs the union of the sample maps into `output`."""

    def __init__(self, prefix):
        self.prefix = prefix

    def find(self, pattern):
        (path,) = self.prefix.rglob(pattern)
        return path

    def program(self, output):
        succeed(self.prefix / "bin/overlace", "union", *MAPS, output)

    def driver(self, output):
        plugins = self.find("ogr_OVERLACE.so").parent
        succeed("ogr2ogr", output, EXAMPLES / "pieces.overlace", GDAL_DRIVER_PATH=plugins)

    def python(self, output):
        script = "import overlace, sys; overlace.run('union', *sys.argv[1:]); print(overlace.__file__)"
        packages = self.prefix / "lib/python3/dist-packages"
        used = succeed(sys.executable, "-c", script, *MAPS, output, PYTHONPATH=packages)
        assert used.startswith(str(packages))

    def c(self, output):
        folder = self.find("overlace.pc").parent
        flags = shlex.split(succeed("pkg-config", "--cflags", "--libs", "overlace", PKG_CONFIG_PATH=folder))
        program = output.with_name("files")
        succeed("cc", "-std=c99", "-pedantic", "-Werror", EXAMPLES / "files.c", *flags, "-o", program)
        succeed(program, "union", *MAPS, output)

    WAYS = [program, driver, python, c]
