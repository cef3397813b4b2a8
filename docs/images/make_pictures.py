#!/usr/bin/python3
"""Make the pictures in this folder with the program's own --preview: all, or those that are named.

To add one, add a line to PICTURES. Inputs are the layers in SKETCHES and the sample maps.
The name "tutorial" stands for the pictures of its commands.
"""
import os
import random
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from osgeo import ogr
from PIL import Image

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PROGRAM = Path(os.environ.get("OVERLACE_PROGRAM", ROOT / "build/release/bin/overlace")).resolve()
SMALL = 320

# Name: the command without its output.
PICTURES = {
    "mesh_monotone": "triangulate island.csv",
    "mesh_constrained": "triangulate island.csv --method delaunay",
    "mesh_delaunay": "delaunay spots.csv",
    "mesh_breaklines": "delaunay spots.csv --breaklines ridges.csv",
    "mesh_voronoi": "voronoi centres.shp -spat 0 1100000 900000 1700000 --frame 0 1100000 900000 1700000",
    "mesh_graph_delaunay": "graph spots.csv",
    "mesh_graph_gabriel": "graph spots.csv --kind gabriel",
    "mesh_graph_emst": "graph spots.csv --kind emst",
    "mesh_interpolate": "interpolate spots.csv lattice.csv",
    "union": "union counties.shp states.gpkg --preview-size 1600",
    "op_intersection": "intersection blocks.csv discs.csv",
    "op_union": "union blocks.csv discs.csv",
    "op_identity": "identity blocks.csv discs.csv",
    "op_difference": "difference blocks.csv discs.csv",
    "op_symdifference": "symdifference blocks.csv discs.csv",
    "op_clip": "clip blocks.csv discs.csv",
    "op_update": "update blocks.csv discs.csv",
    "op_dissolve": "dissolve --by state counties.shp --preview-size 480",
    "op_flat": "union pile.csv --overlaps flat",
    "op_gaps": "union pile.csv --overlaps flat --gaps",
    "op_lines": "intersection rivers.gpkg states.gpkg -t_srs EPSG:5070 --preview-size 640",
    "op_crossings": "crossings paths.csv",
    "op_polygonize": "polygonize paths.csv",
    "op_slivers": "union delta_counties.gpkg delta_states.gpkg",
    "op_tolerance": "union delta_counties.gpkg delta_states.gpkg --tolerance 5000",
    "op_min_width": "union delta_counties.gpkg delta_states.gpkg --min-width 5000",
    "buffer": "buffer streets.csv --distance 0.8",
    "buffer_bands": "buffer streets.csv --distance 0.4,0.8,1.2 --dissolve",
    "buffer_inwards": "buffer island.csv --distance -0.6",
    "simplify": "simplify delta_counties.gpkg --distance 6km",
    "coverage_given": "select parcels.csv parcels.csv",
    "check": "check parcels.csv --gap-width 0.6",
    "clean": "clean parcels.csv --gap-width 0.6",
    "borders": "borders delta_counties.gpkg",
    "split": "split island.csv paths.csv",
    "convex_hull": "hull --by state counties.shp",
    "convex_guards": "guards states.gpkg -input_where \"name = 'Maryland'\"",
    "convex_kernel": "kernel counties.shp -input_where \"state = 'Kentucky'\"",
    "window": "window -spat -400000 1300000 600000 2000000 counties.shp",
    "window_cut": "window -spat -400000 1300000 600000 2000000 --cut counties.shp",
    "window_many": "window --windows sheets.csv --cut counties.shp",
    "select": "select counties.shp rivers.gpkg --distance 20km",
    "join": "join centres.shp rivers.gpkg --nearest 1 --distance 300km --preview-field distance",
    "summarize": "summarize states.gpkg rivers.gpkg --preview-field length",
    "preview_field": "summarize states.gpkg rivers.gpkg --preview-field length --preview-size 640",
    "locate": "locate centres.shp states.gpkg --preview-size 800",
    "count": "count states.gpkg centres.shp -t_srs EPSG:5070 --preview-size 800",
}

# Inputs that are themselves results.
PREPARED = {
    "delta_counties": "clip counties.shp delta.csv",
    "delta_states": "clip states.gpkg delta.csv -t_srs EPSG:5070 -method_srs EPSG:5070",
}


def rectangle(left: float, bottom: float, right: float, top: float) -> str:
    return f"POLYGON (({left} {bottom}, {right} {bottom}, {right} {top}, {left} {top}, {left} {bottom}))"


def disc(x: float, y: float, radius: float) -> str:
    return str(ogr.CreateGeometryFromWkt(f"POINT ({x} {y})").Buffer(radius, 24))


def split_disc() -> list[str]:
    whole, left = map(ogr.CreateGeometryFromWkt, (disc(7, 3.9, 3.7), rectangle(0, 0, 6.2, 9)))
    return [str(whole.Intersection(left)), str(whole.Difference(left))]


def pile() -> list[str]:
    chance = random.Random(12)
    return [disc(chance.uniform(0, 12), chance.uniform(0, 8), chance.uniform(1, 2)) for _ in range(26)]


def paths() -> list[str]:
    chance = random.Random(3)
    across = [[(x, y + chance.uniform(-0.9, 0.9)) for x in range(0, 13, 3)] for y in (1.5, 4, 6.5)]
    down = [[(x + chance.uniform(-1, 1), y) for y in range(0, 9, 2)] for x in (1.5, 4.5, 7.5, 10.5)]
    return ["LINESTRING (" + ", ".join(f"{x} {y}" for x, y in line) + ")" for line in across + down]


def island() -> list[str]:
    land = ogr.CreateGeometryFromWkt("LINESTRING (3 4, 6 3, 9 5)").Buffer(3, 5)
    for lake in "POINT (3 4)", "POINT (8 4.5)":
        land = land.Difference(ogr.CreateGeometryFromWkt(lake).Buffer(1.2, 2))
    return [str(land)]


def spots() -> list[str]:
    """Samples of a hill."""
    chance = random.Random(5)
    places = [(chance.uniform(0, 12), chance.uniform(0, 8)) for _ in range(70)]
    return [f"POINT Z ({x} {y} {100 / (6 + (x - 7) ** 2 + (y - 4) ** 2)})" for x, y in places]


def parcels() -> list[str]:
    """Each drawn by itself, around a lake."""
    chance = random.Random(4)
    at = {(i, j): (i + chance.uniform(-0.3, 0.3), j + chance.uniform(-0.3, 0.3))
          for i in range(9) for j in range(7)}
    around = (0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (0, 1)
    origins = [(i, j) for i in range(0, 8, 2) for j in range(0, 6, 2) if (i, j) != (4, 2)]
    rings = [[at[i + di, j + dj] for di, dj in around] for i, j in origins]
    drawn = [[f"{x + chance.uniform(-0.13, 0.13)} {y + chance.uniform(-0.13, 0.13)}" for x, y in it]
             for it in rings]
    return [f"POLYGON (({', '.join([*ring, ring[0]])}))" for ring in drawn]


SKETCHES = {
    "parcels": parcels(),
    "island": island(),
    "spots": spots(),
    "ridges": ["LINESTRING (1 1, 11 7)", "LINESTRING (1.5 6.5, 10 1.5)"],
    "lattice": [f"POINT ({x / 16} {y / 16})" for x in range(193) for y in range(129)],
    "blocks": [rectangle(x, y, x + 4, y + 3) for x in (0, 4) for y in (0, 3)],
    "discs": split_disc(),
    "pile": pile(),
    "paths": paths(),
    "streets": [f"LINESTRING ({it})" for it in ("0 1, 4 2, 7 1, 12 3", "4 2, 3 5, 5 8", "8 8, 8 6, 11 7")],
    "delta": [rectangle(370_000, 1_080_000, 560_000, 1_230_000)],
    "sheets": [rectangle(x, y, x + 44e4, y + 29e4) for x in (-40e4, 16e4) for y in (130e4, 171e4)],
}


def run(folder: Path, name: str, command: str, *options: str) -> None:
    maps = ROOT / "sample_maps"
    words = [str(maps / word) if (maps / word).is_file() else word for word in shlex.split(command)]
    done = subprocess.run([str(PROGRAM), *options, *words, f"{name}.gpkg"], cwd=folder, capture_output=True)
    if done.returncode:
        sys.exit(done.stderr.decode())


def save(drawn: Path, folder: Path) -> None:
    picture = Image.open(drawn)
    # A palette makes the file a third the size, but in a large picture its steps show.
    if picture.width < 1000:
        picture = picture.quantize(256, Image.Quantize.MAXCOVERAGE)
    picture.save(folder / drawn.name, optimize=True)


def draw_tutorial(folder: Path) -> None:
    shutil.copytree(ROOT / "sample_maps", folder)
    for command in re.findall(r"```sh\noverlace (.*)", (ROOT / "docs/tutorial.md").read_text()):
        subprocess.run([str(PROGRAM), *shlex.split(command), "--preview-size", "720"], cwd=folder, check=True)
    for drawn in folder.glob("*.png"):
        save(drawn, ROOT / "docs/tutorial")


def main(wanted: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, shapes in SKETCHES.items():
            rows = "".join(f'{number},"{shape}"\n' for number, shape in enumerate(shapes))
            (folder / f"{name}.csv").write_text("id,WKT\n" + rows)
        for name, command in PREPARED.items():
            run(folder, name, command)
        if not wanted or "tutorial" in wanted:
            draw_tutorial(folder / "tutorial")
        for name in [name for name in wanted or PICTURES if name != "tutorial"]:
            run(folder, name, PICTURES[name], "--preview", f"{name}.png", "--preview-size", str(SMALL))
            save(folder / f"{name}.png", HERE)


if __name__ == "__main__":
    main(sys.argv[1:])
