#!/usr/bin/python3
"""Times jobs on tables in memory beside the same between GeoPackages, and sjoin() beside GeoPandas' own.

It takes its maps, its clock and the package as geopandas_benchmark.py does. Each time is the best of three.
"""

import argparse
import os
import sys
import tempfile
import warnings
from pathlib import Path

import geopandas
import numpy as np
import shapely
from geopandas_benchmark import clock, overlace


def best(job):
    times = []
    for _ in range(3):
        start = clock()
        rows = job()
        times.append(clock() - start)
    return min(times), rows


def show(name, ours, other_name, other):
    if ours[1] != other[1]:
        sys.exit(f"{name}: {ours[1]} rows, but {other_name} has {other[1]}")
    cells = [
        name,
        f"{ours[1]:,}",
        f"{ours[0]:.2f} s",
        f"{other_name}, {other[0]:.2f} s",
        f"{other[0] / ours[0]:.2f}x",
    ]
    print("| " + " | ".join(cells) + " |", flush=True)


def rows_read(result):
    from overlace._arrays import batches_of

    with result._job.result() as stream:
        return sum(batch.length for batch in batches_of(stream))


def unions(paths, frames):
    with tempfile.TemporaryDirectory() as folder:
        files = best(lambda: overlace.run("union", *paths, Path(folder, "out.gpkg"), overwrite=True)["rows"])
    streams = [overlace.select(path, path) for path in paths]
    show("`union`, streams", best(lambda: rows_read(overlace.union(*streams))), "GeoPackages", files)
    show("`union`, frames", best(lambda: len(overlace.union(*frames))), "GeoPackages", files)
    show(
        "`overlay`, frames", best(lambda: len(overlace.overlay(*frames, "union", True))), "GeoPackages", files
    )


def joins(frames):
    left, bottom, right, top = frames[0].total_bounds
    xy = np.random.default_rng(1).uniform((left, bottom), (right, top), (1_000_000, 2))
    points = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(*xy.T), crs=frames[0].crs)
    for name, function, first, second in [
        ("points in polygons", "sjoin", points, frames[0]),
        ("polygons on polygons", "sjoin", *frames),
        ("nearest polygons", "sjoin_nearest", points[:100_000], frames[0]),
    ]:
        # A copy has no tree yet.
        ours, theirs = (
            best(lambda: len(getattr(package, function)(first.copy(), second.copy())))
            for package in (overlace, geopandas)
        )
        show(f"`{function}`, {name}", ours, "GeoPandas", theirs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", nargs="?", default="parcels50k")
    name = parser.parse_args().name
    if "OVERLACE_WORKLOADS" not in os.environ:
        parser.error("set OVERLACE_WORKLOADS")
    if shapely.__version__ < "2":
        return print(f"\nThe benchmark of tables needs Shapely 2, and this Python has {shapely.__version__}.")
    warnings.simplefilter("ignore")
    paths = [Path(os.environ["OVERLACE_WORKLOADS"], name, f"{layer}.gpkg") for layer in "ab"]
    frames = [geopandas.read_file(path) for path in paths]
    print(f"\n### {name}, with GeoPandas {geopandas.__version__} and Shapely {shapely.__version__}\n")
    print("| Job | Rows | In memory | Beside | Speed |\n" + "| --- " * 5 + "|")
    unions(paths, frames)
    joins(frames)


if __name__ == "__main__":
    main()
