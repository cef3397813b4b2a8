#!/usr/bin/python3
"""Unions by the archives in build/packages, the Windows one under Wine, against the build from source."""
import argparse
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from overlay_benchmark import HERE, PROGRAMS, inputs, print_row, timed

PACKAGES = HERE.parents[1] / "build/packages"


def unpacked_program(platform, folder):
    shutil.unpack_archive(max(PACKAGES.glob(f"overlace-*-{platform}-*")), folder)
    (program,) = Path(folder).glob(f"*-{platform}-*/bin/overlace{'.exe' * (platform == 'windows')}")
    return program


def union(command, workload, *flags):
    with tempfile.TemporaryDirectory() as scratch:
        run = timed([*command, "union", *inputs(workload), f"{scratch}/result.gpkg", "-q", *flags])
    if run.outcome != "done":
        sys.exit(f"failed: {command[-1]} on {workload}")
    return run


def compare(commands, workload, flags, count):
    # The programs take turns, so that a slow spell of the machine falls on all alike.
    rounds = [[union(command, workload, *flags) for command in commands] for _ in range(count)]
    cells = []
    for runs in zip(*rounds):
        ratio = statistics.median(run.seconds / turn[0].seconds for run, turn in zip(runs, rounds))
        seconds, peak = statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs)
        cells.append(f"{seconds:.2f} s ({ratio:.2f}x), {peak:.0f} MB")
    print_row(" ".join([workload, *flags]), *cells)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    count = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as folder:
        linux, windows = (unpacked_program(platform, folder) for platform in ("linux", "windows"))
        commands = [[PROGRAMS / "overlace"], [linux], ["wine", windows]]
        print_row("Union", "From source", "Linux archive", "Windows archive, under Wine")
        print_row(*["---"] * 4)
        compare(commands, "counties", [], count)
        compare(commands, "parcels50k", [], count)
        compare(commands, "parcels500k", ["--memory", "500MB"], 1)


if __name__ == "__main__":
    main()
