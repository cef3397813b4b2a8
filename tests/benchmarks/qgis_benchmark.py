#!/usr/bin/python3
"""overlace:union against native:union, each as a whole run of qgis_process in a fresh profile.

A workload is a folder in $OVERLACE_WORKLOADS with a.gpkg and b.gpkg.
"""
import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support.maps import ROOT, ogr  # noqa: E402
from support.qgis_profile import Profile  # noqa: E402


def time_union(profile, provider, workload, limit=None):
    """The seconds and the number of rows, which is None if the run was stopped at the limit."""
    with tempfile.TemporaryDirectory(dir=profile.root) as folder:
        output = Path(folder, "union.gpkg")
        command = profile.process_command(
            f"{provider}:union", INPUT=workload / "a.gpkg", OVERLAY=workload / "b.gpkg", OUTPUT=output
        )
        start = time.perf_counter()
        try:
            done = subprocess.run(
                command,
                env={**os.environ, **profile.environment, "TMPDIR": folder},
                capture_output=True,
                text=True,
                timeout=limit,
            )
        except subprocess.TimeoutExpired:
            return limit, None
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"{provider}:union failed on {workload.name}:\n{done.stderr}")
        dataset = ogr.Open(str(output))
        return seconds, dataset.GetLayer(0).GetFeatureCount()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=["parcels50k"])
    parser.add_argument(
        "--multiple",
        type=float,
        default=25,
        help="stop native:union once it has taken this many times as long (default: 25)",
    )
    arguments = parser.parse_args()
    if "OVERLACE_WORKLOADS" not in os.environ:
        parser.error("set OVERLACE_WORKLOADS to the folder of workloads")
    program = Path(os.environ.get("OVERLACE_PROGRAM", ROOT / "build/release/bin/overlace")).resolve()
    with tempfile.TemporaryDirectory() as root:
        profile = Profile(Path(root), program).with_plugin()
        for name in arguments.workloads:
            workload = Path(os.environ["OVERLACE_WORKLOADS"], name).expanduser().resolve()
            runs = [time_union(profile, "overlace", workload) for _ in range(3)]
            ours = statistics.median(seconds for seconds, _ in runs)
            print(f"{name}: overlace:union {ours:.2f} s (median of 3), {runs[0][1]} rows", flush=True)
            native, rows = time_union(profile, "native", workload, arguments.multiple * ours)
            outcome = "stopped unfinished, so at least" if rows is None else f"{rows} rows,"
            print(f"{name}: native:union {native:.2f} s, {outcome} {native / ours:.1f} times as long")


if __name__ == "__main__":
    main()
