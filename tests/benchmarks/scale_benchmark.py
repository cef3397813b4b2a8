#!/usr/bin/python3
"""Time and peak memory of a union under --memory, and of its computing stage on one and two Dask workers.

The workloads are folders in $OVERLACE_WORKLOADS, each with a.gpkg and b.gpkg; missing ones are skipped.
Outputs and spilled data go to $TMPDIR. Linux only.
"""
import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MEGABYTES = {"parcels5m": 4096}
USUAL_MEGABYTES = 500
TOO_LARGE_TO_RUN_WHOLE = {"parcels5m"}

Run = namedtuple("Run", "seconds cpu megabytes report")


def union(command, workload, *options, check=False, environment=None):
    with tempfile.TemporaryDirectory() as scratch:
        output, report = Path(scratch, "out.gpkg"), Path(scratch, "report.json")
        inputs = [workload / "a.gpkg", workload / "b.gpkg"]
        words = [*command, "union", *inputs, output, "-q", "--report", report, *options]
        start = time.perf_counter()
        process = subprocess.Popen(words, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"failed: {' '.join(map(str, words))}")
        peak = usage.ru_maxrss / 1024
        if check:
            # In a process of its own, since a child's peak starts from the size of its parent.
            subprocess.run([sys.executable, __file__, "--check", output], check=True)
        return Run(seconds, usage.ru_utime + usage.ru_stime, peak, json.loads(report.read_text()))


def check_validity(path, most=200_000):
    from osgeo import ogr

    dataset = ogr.Open(path)
    layer = dataset.GetLayer(0)
    count = layer.GetFeatureCount()
    # The rows that were joined from several parts are the last.
    ids = {*range(1, count + 1, count // most + 1), *range(max(1, count - most // 2), count + 1)}
    invalid = sum(not row.geometry().IsValid() for row in map(layer.GetFeature, sorted(ids)))
    print(f"  GEOS finds {invalid} invalid among {len(ids)} of the {count} rows", flush=True)
    return invalid


def show(label, run, ratios=""):
    stages = ", ".join(f"{name} {seconds:.1f}" for name, seconds in run.report["seconds"].items())
    print(f"  {label:<10} {run.seconds:6.1f} s ({stages}; CPU {run.cpu:.1f}), peak {run.megabytes:.0f} MB, "
          f"{run.report['parts']} parts, {run.report['rows']} rows{ratios}", flush=True)


def measure_limited(program, workload, megabytes, check):
    whole = None if workload.name in TOO_LARGE_TO_RUN_WHOLE else union([program], workload)
    if whole:
        show("unlimited", whole)
    limited = union([program], workload, "--memory", f"{megabytes}MB", check=check)
    ratios = f"\n  peak / limit {limited.megabytes / megabytes:.2f} (target 1.2)"
    if whole:
        assert whole.report["rows"] == limited.report["rows"]
        ratios += f", time / unlimited {limited.seconds / whole.seconds:.2f} (target 2)"
    show(f"{megabytes} MB", limited, ratios)
    return limited.seconds


def measure_workers(program, workload):
    environment = {**os.environ, "PYTHONPATH": ROOT / "python", "OVERLACE_PROGRAM": program,
                   "OVERLACE_LIBRARY": program.parents[1] / "lib/liboverlace.so"}
    command = [sys.executable, "-m", "overlace.dask", "--workers"]
    runs = (union([*command, count], workload, environment=environment) for count in "12")
    one, two = (run.report["seconds"]["computing"] for run in runs)
    print(f"{workload.name} on Dask\n  computing {one:.1f} s on one worker, {two:.1f} s on two: "
          f"{one / two:.2f} times as fast (target 1.5)")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=["coast", "parcels500k", "parcels5m"])
    parser.add_argument("--program", type=Path, default=ROOT / "build/release/bin/overlace")
    parser.add_argument("--megabytes", type=int, help="the limit, in place of each workload's usual one")
    parser.add_argument("--dask", metavar="WORKLOAD", default="parcels500k", help="the one for Dask, or none")
    parser.add_argument("--check", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.check:
        sys.exit(check_validity(arguments.check) > 0)
    folder, program = Path(os.environ["OVERLACE_WORKLOADS"]), arguments.program.resolve()
    seconds = {}
    for name in arguments.workloads:
        present = (folder / name / "b.gpkg").exists()
        print(name if present else f"{name} is missing", flush=True)
        if present:
            megabytes = arguments.megabytes or MEGABYTES.get(name, USUAL_MEGABYTES)
            seconds[name] = measure_limited(program, folder / name, megabytes, name in TOO_LARGE_TO_RUN_WHOLE)
    if {"parcels5m", "parcels500k"} <= seconds.keys():
        ratio = seconds["parcels5m"] / seconds["parcels500k"]
        print(f"parcels5m / parcels500k, both limited: {ratio:.1f} (target 12)")
    if (folder / arguments.dask / "b.gpkg").exists():
        measure_workers(program, folder / arguments.dask)


if __name__ == "__main__":
    main()
