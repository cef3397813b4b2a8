#!/usr/bin/python3
"""Whole-process time of the program on the workloads, beside GDAL's bare input and output and other tools."""
import argparse
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import namedtuple
from pathlib import Path

from overlay_peers import PEERS

HERE = Path(__file__).resolve().parent
PROGRAMS = Path(os.environ.get("OVERLACE_PROGRAMS", HERE.parents[1] / "build/release/bin"))
MAPS = Path(os.environ.get("OVERLACE_WORKLOADS", HERE.parents[1] / "build/workloads"))
WITH_PEERS = ["counties", "buffers", "parcels50k", "hexagons", "coast"]
LOADING_GDAL = 0.15  # seconds that any program pays, added to the floor

# The outcome is done, failed or stopped. `cpu` is the time of all threads, in the program and in the system.
Run = namedtuple("Run", "seconds megabytes outcome cpu", defaults=[0])


def timed(words, cap=3600):
    start = time.perf_counter()
    process = subprocess.Popen(
        words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True
    )
    timer = threading.Timer(cap, os.killpg, [process.pid, signal.SIGKILL])
    timer.start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    timer.cancel()
    outcome = "stopped" if seconds >= cap else "failed" if status else "done"
    return Run(seconds, usage.ru_maxrss / 1024, outcome, usage.ru_utime + usage.ru_stime)


def inputs(name):
    return MAPS / name / "a.gpkg", MAPS / name / "b.gpkg"


def own_run(*words):
    run = timed([PROGRAMS / "overlace", *words, "-q"])
    if run.outcome != "done":
        sys.exit(f"failed: overlace {' '.join(map(str, words))}")
    return run


def against_floor(name, tool, runs):
    own, floors = [], []
    for _ in range(runs):
        with tempfile.TemporaryDirectory() as scratch:
            result = f"{scratch}/result.gpkg"
            own.append(own_run(tool, *inputs(name), result))
            floor = subprocess.check_output(
                [PROGRAMS / "baselines", "floor", *inputs(name), result, f"{scratch}/copy.gpkg"]
            )
            floors.append(float(floor) + LOADING_GDAL)
    return (
        statistics.median(run.seconds for run in own),
        statistics.median(floors),
        max(run.megabytes for run in own),
    )


def as_shapefile(source):
    path = source.with_suffix(".shp")
    if not path.exists():
        subprocess.run(["ogr2ogr", path, source], check=True)
    return path


def peer_run(name, peer, cap):
    program = (
        [PROGRAMS / "baselines", "union"]
        if peer == "GEOS"
        else [sys.executable, HERE / "overlay_peers.py", peer]
    )
    layers = map(as_shapefile, inputs(name)) if peer == "mapshaper" else inputs(name)
    with tempfile.TemporaryDirectory() as scratch:
        return timed(["env", f"TMPDIR={scratch}", *program, *layers, f"{scratch}/result.gpkg"], cap)


def peer_cell(run, own_seconds):
    if run is None or run.outcome == "failed":
        return "fails" if run else "not run"
    above = "> " * (run.outcome == "stopped")
    return f"{above}{run.seconds:.3g} s ({above}{run.seconds / own_seconds:.3g}x)"


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def compare_clips(name):
    """A mask over a ten-thousandth of the layer, then over all of it."""
    from osgeo import ogr

    layer = ogr.Open(str(inputs(name)[0]))
    west, east, south, north = layer[0].GetExtent()
    seconds = []
    with tempfile.TemporaryDirectory() as scratch:
        for share in 0.01, 1:
            x, y = west + share * (east - west), south + share * (north - south)
            mask = Path(scratch, f"mask{share}.csv")
            mask.write_text(
                f'WKT,id\n"POLYGON(({west} {south},{x} {south},{x} {y},{west} {y},{west} {south}))",1\n'
            )
            seconds.append(own_run("clip", inputs(name)[0], mask, mask.with_suffix(".gpkg")).seconds)
    print(f"\nclip of {name}: {seconds[0]:.2f} s by a small mask, {seconds[1]:.2f} s by one that covers it")


def plot(path, own, runs, peers):
    import matplotlib.pyplot as plt

    names = [name for name in own if name in WITH_PEERS]
    figure, axes = plt.subplots(figsize=(9, 4), layout="constrained")
    width = 0.85 / (len(peers) + 1)
    for place, tool in enumerate(["Overlace", *peers]):
        found = [runs.get((name, tool), Run(own[name], 0, "done")) for name in names]
        bars = axes.bar(
            [i + place * width for i in range(len(names))],
            [0 if run.outcome == "failed" else run.seconds for run in found],
            width,
            label=tool,
            color="#c0392b" if place == 0 else plt.cm.Blues(0.2 + 0.13 * place),
        )
        for bar, run in zip(bars, found):
            mark = {"done": "", "failed": "fails", "stopped": "stopped"}[run.outcome]
            axes.text(
                bar.get_x() + width / 2,
                0.12,
                mark,
                rotation=90,
                ha="center",
                fontsize=8,
                color="white" if bar.get_height() and place > 2 else "black",
            )
    axes.set(yscale="log", ylim=(0.1, None), ylabel="seconds for the union (log scale)")
    axes.set_xticks([i + width * len(peers) / 2 for i in range(len(names))], names)
    axes.legend(ncols=len(peers) + 1, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", default=[*WITH_PEERS, "dirty", "parcels500k"])
    parser.add_argument("--peers", nargs="*", default=["GEOS", *PEERS], choices=["GEOS", *PEERS])
    parser.add_argument("--cap", type=float, default=180, help="seconds after which a peer is stopped")
    parser.add_argument(
        "--runs", type=int, default=3, help="of the program and the floor; one for parcels500k"
    )
    parser.add_argument("--plot", type=Path, help="a PNG file to write")
    asked = parser.parse_args()

    own = {}
    print_row("Workload", "Union", "x floor", "Intersection", "x floor", "Peak memory")
    print_row(*["---"] * 6)
    for name in asked.workloads:
        both = [
            against_floor(name, tool, 1 if name == "parcels500k" else asked.runs)
            for tool in ("union", "intersection")
        ]
        own[name] = both[0][0]
        cells = [
            text for seconds, floor, _ in both for text in (f"{seconds:.2f} s", f"{seconds / floor:.2f}")
        ]
        print_row(name, *cells, f"{max(peak for _, _, peak in both):.0f} MB")
    if "parcels500k" in own:
        compare_clips("parcels500k")

    names = [name for name in own if name in WITH_PEERS and asked.peers]
    runs = {(name, peer): peer_run(name, peer, asked.cap) for name in names for peer in asked.peers}
    print()
    print_row("Union", "Overlace", *asked.peers)
    print_row(*["---"] * (2 + len(asked.peers)))
    for name in names:
        print_row(
            name,
            f"{own[name]:.2f} s",
            *(peer_cell(runs.get((name, peer)), own[name]) for peer in asked.peers),
        )
    if asked.plot:
        plot(asked.plot, own, runs, asked.peers)


if __name__ == "__main__":
    main()
