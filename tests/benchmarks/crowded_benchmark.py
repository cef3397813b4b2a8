#!/usr/bin/python3
"""Whole jobs on layers that cross or overlap themselves, beside GEOS. All times are CPU times."""
import argparse
import tempfile
from concurrent.futures import ProcessPoolExecutor

from overlay_benchmark import PROGRAMS, inputs, own_run, peer_cell, print_row, timed

CROWDED = ["flows", "tracks", "isochrones", "catchments"]


def vertices_in(path):
    from osgeo import ogr

    def count(shape):
        return sum(map(count, shape)) if shape.GetGeometryCount() else shape.GetPointCount()

    dataset = ogr.Open(path)
    return sum(count(row.geometry()) for row in dataset[0])


def by_cpu(run):
    return run._replace(seconds=run.cpu)


def fastest(runs, output, *words):
    return min(by_cpu(own_run(*words, output, "-overwrite")) for _ in range(runs))


def against_geos(tool, name, layers, asked):
    with tempfile.TemporaryDirectory() as scratch:
        ours, theirs = f"{scratch}/ours.gpkg", f"{scratch}/theirs.gpkg"
        own = fastest(asked.runs, ours, tool, *layers)
        peer = by_cpu(timed([PROGRAMS / "baselines", tool, *layers, theirs], asked.cap))
        # In a process of its own, since a child's peak starts from the size of its parent.
        with ProcessPoolExecutor(1) as pool:
            counts = list(pool.map(vertices_in, [ours, theirs] if peer.outcome == "done" else []))
    share = f"{counts[0] / counts[1]:.2f}" if counts else "-"
    print_row(f"{tool} of {name}", f"{own.seconds:.2f} s", peer_cell(peer, own.seconds), share,
              f"{own.megabytes:.0f} MB")


def other_tools(name, runs):
    crowded, cells = inputs(name)
    jobs = [
        ["intersection", crowded, cells],
        ["intersection", cells, crowded],
        ["intersection", "--apportion", "a_value", crowded, cells],
        ["tabulate", "--zone", "b_id", "--class", "a_name", cells, crowded],
        ["clip", crowded, cells],
        ["difference", cells, crowded],
        ["identity", crowded, cells],
    ]
    with tempfile.TemporaryDirectory() as scratch:
        plain, *others = (fastest(runs, f"{scratch}/result.gpkg", *job).seconds for job in jobs)
    print_row(name, *(f"{seconds / plain:.2f}" for seconds in others))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=[*CROWDED, "pile"])
    parser.add_argument("--cap", type=float, default=180, help="seconds after which GEOS is stopped")
    parser.add_argument("--runs", type=int, default=3, help="of the program; the fastest counts")
    asked = parser.parse_args()
    crowded = [name for name in asked.workloads if name in CROWDED]

    print_row("Job", "Overlace", "GEOS", "Vertices written, against GEOS", "Peak memory")
    print_row(*["---"] * 5)
    for name in crowded:
        against_geos("intersection", name, inputs(name), asked)
    for name in asked.workloads:
        if name in ("tracks", "catchments", "pile"):
            against_geos("dissolve", name, inputs(name)[:1], asked)

    print()
    print_row("Maps", "Cells first", "`--apportion`", "`tabulate`", "`clip`", "`difference`", "`identity`")
    print_row(*["---"] * 7)
    for name in crowded:
        other_tools(name, asked.runs)


if __name__ == "__main__":
    main()
