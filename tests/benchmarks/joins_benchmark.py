#!/usr/bin/python3
"""Whole jobs of join and summarize, beside GDAL's bare input and output, prepared GEOS and mapshaper.

mapshaper is left out if it is not on the PATH. Each cell has the elapsed time and then the CPU time.
"""
import argparse
import shutil
import subprocess
import tempfile
from pathlib import Path

from overlay_benchmark import LOADING_GDAL, PROGRAMS, as_shapefile, inputs, print_row
from tools_benchmark import Times, beside, times_of

# The words of each job, and the job of `baselines` that does the same.
JOBS = {"join": "join", "join --match largest": "", "summarize": "summarize"}


def mapshaper_times(workload: str, scratch: Path) -> Times | None:
    """Its one join of polygons by area is that with the largest overlap."""
    if not shutil.which("mapshaper"):
        return None
    first, second = map(as_shapefile, inputs(workload))
    return times_of(["mapshaper", first, "-join", second, "largest-overlap", "-o", scratch / "mapshaper.shp"])


def compare(job: str, workload: str, program: Path, mapshaper: Times | None, with_geos: bool) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        layers, result = inputs(workload), Path(scratch, "own.gpkg")
        own = times_of([program, *job.split(), *layers, result, "-q"])
        floor = subprocess.check_output(
            [PROGRAMS / "baselines", "floor", *layers, result, f"{scratch}/copy.gpkg"])
        geos = "-"
        if with_geos and JOBS[job]:
            geos = beside(times_of([PROGRAMS / "baselines", JOBS[job], *layers, f"{scratch}/geos.gpkg"]), own)
    print_row(f"`{job}`", workload, f"{own.elapsed:.2f} s, {own.cpu:.2f} s",
              f"{own.elapsed / (float(floor) + LOADING_GDAL):.2f}", geos,
              beside(mapshaper, own) if mapshaper else "-")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=["parcels50k", "parcels500k"])
    parser.add_argument("--program", type=Path, default=PROGRAMS / "overlace")
    asked = parser.parse_args()
    print_row("Job", "Workload", "Overlace", "x floor", "GEOS", "mapshaper")
    print_row(*["---"] * 6)
    for workload in asked.workloads:
        with_peers = workload != "parcels500k"
        with tempfile.TemporaryDirectory() as scratch:
            mapshaper = mapshaper_times(workload, Path(scratch)) if with_peers else None
        for job in JOBS:
            compare(job, workload, asked.program, mapshaper, with_peers)


if __name__ == "__main__":
    main()
