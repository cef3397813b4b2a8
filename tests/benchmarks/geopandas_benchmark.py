#!/usr/bin/python3
"""Times overlace.overlay() beside geopandas.overlay(), from frames in memory to a frame in memory.

The maps are $OVERLACE_WORKLOADS/NAME/{a,b}.gpkg. The time is wall time, or CPU time if
$OVERLACE_BENCHMARK_CPU is set. Without an installed package, it uses the checkout's and build/release.
"""
from __future__ import annotations

import argparse
import multiprocessing
import os
import signal
import sys
import time
import warnings
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Callable, NamedTuple

import geopandas

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "python"))
os.environ.setdefault("OVERLACE_LIBRARY", str(ROOT / "build/release/lib/liboverlace.so"))

import overlace  # noqa: E402

ON_CPU = "OVERLACE_BENCHMARK_CPU" in os.environ
clock = time.process_time if ON_CPU else time.perf_counter


class Outcome(NamedTuple):
    seconds: float
    rows: int
    area: float


def measure(overlay: Callable[..., Any], frames: list[Any], how: str, cap: float) -> Outcome | str:
    """In a process of its own, so that it can be stopped. A text tells why there is no outcome."""
    def work(parent: Connection) -> None:
        warnings.simplefilter("ignore")
        timer = signal.ITIMER_PROF if ON_CPU else signal.ITIMER_REAL
        try:
            signal.setitimer(timer, cap)
            start = clock()
            result = overlay(*frames, how=how, keep_geom_type=True)
            seconds = clock() - start
            signal.setitimer(timer, 0)
            parent.send(Outcome(seconds, len(result), result.area.sum()))
        except Exception as error:
            parent.send(f"throws {type(error).__name__}")

    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=work, args=[theirs])
    child.start()
    child.join()
    if child.exitcode in (-signal.SIGALRM, -signal.SIGPROF):
        return "capped"
    outcome: Outcome | str = ours.recv() if ours.poll() else "crashes"
    return outcome


def compare(folder: Path, how: str, cap: float | None) -> list[str]:
    frames = [geopandas.read_file(folder / f"{layer}.gpkg") for layer in "ab"]
    frames[1] = frames[1].to_crs(frames[0].crs)
    ours = measure(overlace.overlay, frames, how, 0)
    if isinstance(ours, str):
        sys.exit(f"{folder.name}: overlace {ours}")
    cap = cap or max(30, 12 * ours.seconds)
    peer = measure(geopandas.overlay, frames, how, cap)
    cells = [folder.name, f"{ours.rows:,}", f"{ours.seconds:.2f} s"]
    if peer == "capped":
        return cells + [f"> {cap:.0f} s", f"> {cap / ours.seconds:.1f}x"]
    if isinstance(peer, str):
        return cells + [peer, "-"]
    if abs(peer.area - ours.area) > 1e-9 * ours.area:
        sys.exit(f"{folder.name}: the results differ: {ours} and {peer}")
    return cells + [f"{peer.seconds:.2f} s, {peer.rows:,} rows", f"{peer.seconds / ours.seconds:.1f}x"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=["counties", "parcels50k", "hexagons"], metavar="NAME")
    parser.add_argument("--how", default="union")
    parser.add_argument("--cap", type=float, metavar="SECONDS",
                        help="stop GeoPandas then (default: at 12 times Overlace's time, but not before 30)")
    arguments = parser.parse_args()
    if "OVERLACE_WORKLOADS" not in os.environ:
        parser.error("set OVERLACE_WORKLOADS")
    print(f"\n### overlay(how={arguments.how!r})\n")
    print(f"| Maps | Rows | Overlace | GeoPandas {geopandas.__version__} | Ratio |\n" + "| --- " * 5 + "|")
    for name in arguments.names:
        cells = compare(Path(os.environ["OVERLACE_WORKLOADS"], name), arguments.how, arguments.cap)
        print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
