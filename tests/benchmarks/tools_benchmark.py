#!/usr/bin/python3
"""Whole jobs of the tools that are no overlays, beside `gdal vector` (GDAL 3.12 or later) and mapshaper.

A peer that is not on the PATH is left out. Each cell has the elapsed time and then the CPU time.
"""
import argparse
import resource
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from overlay_benchmark import LOADING_GDAL, PROGRAMS, as_shapefile, inputs, print_row, timed


class Job(NamedTuple):
    workload: str
    own: str
    gdal: str = ""
    mapshaper: str = ""
    has_floor: bool = False


class Times(NamedTuple):
    elapsed: float
    cpu: float


JOBS = [
    Job("parcels50k", "buffer --distance 10", "buffer --distance 10", "-buffer 10", has_floor=True),
    Job("parcels50k", "simplify --distance 5", "simplify-coverage --tolerance 10", "-simplify dp interval=5"),
    Job("parcels50k", "borders --inner-only", mapshaper="-innerlines"),
    Job("parcels500k", "buffer --distance 10", has_floor=True),
    Job("parcels500k", "simplify --distance 5"),
    Job("parcels500k", "borders --inner-only"),
    Job("parcels50k", "check", "check-coverage"),
    Job("parcels50k", "clean --gap-width 1", "clean-coverage --maximum-gap-width 1", "-clean gap-width=1m"),
    Job("messy", "clean --gap-width 60", "clean-coverage --maximum-gap-width 60 --snapping-distance 60",
        "-clean gap-width=60m snap-interval=60"),
    Job("parcels500k", "check"),
    Job("parcels500k", "clean --gap-width 1"),
]


def cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def times_of(words: Sequence[str | Path]) -> Times:
    before = cpu_of_children()
    run = timed(words)
    if run.outcome != "done":
        raise SystemExit(f"failed: {' '.join(map(str, words))}")
    return Times(run.seconds, cpu_of_children() - before)


def beside(peer: Times, own: Times) -> str:
    return ", ".join(f"{theirs:.3g} s ({theirs / ours:.3g}x)" for theirs, ours in zip(peer, own))


def floor_seconds(source: Path, result: Path) -> float:
    """The floor reads two inputs, so its second has no features."""
    empty, copy = result.with_name("empty.gpkg"), result.with_name("copy.gpkg")
    subprocess.run(["ogr2ogr", "-limit", "0", empty, source], check=True)
    seconds = subprocess.check_output([PROGRAMS / "baselines", "floor", source, empty, result, copy])
    return float(seconds) + LOADING_GDAL


def compare(job: Job, program: Path, scratch: Path) -> None:
    source, result = inputs(job.workload)[0], scratch / "own.gpkg"
    own = times_of([program, *job.own.split(), source, result, "-q"])
    floor = f"{own.elapsed / floor_seconds(source, result):.2f}" if job.has_floor else "-"
    gdal = mapshaper = "-"
    if job.gdal and shutil.which("gdal"):
        gdal = beside(times_of(["gdal", "vector", *job.gdal.split(), source, scratch / "gdal.gpkg"]), own)
    if job.mapshaper and shutil.which("mapshaper"):
        words = ["mapshaper", as_shapefile(source), *job.mapshaper.split(), "-o", scratch / "mapshaper.shp"]
        mapshaper = beside(times_of(words), own)
    print_row(f"`{job.own}`", job.workload, f"{own.elapsed:.2f} s, {own.cpu:.2f} s", floor, gdal, mapshaper)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="run only the jobs that have all these tools or workloads")
    parser.add_argument("--program", type=Path, default=PROGRAMS / "overlace")
    asked = parser.parse_args()
    print_row("Job", "Workload", "Overlace", "x floor", "GDAL", "mapshaper")
    print_row(*["---"] * 6)
    for job in JOBS:
        if set(asked.names) <= {job.workload, job.own.split()[0]}:
            with tempfile.TemporaryDirectory() as scratch:
                compare(job, asked.program, Path(scratch))


if __name__ == "__main__":
    main()
