"""Overlays on a Dask cluster: run() for a Client, and the command overlace-dask.

One overlace process beside the client reads the inputs into a shared folder, plans the parts, and in the
end joins and writes the rows. Each part is a task that runs overlace on a worker, from and to that folder,
so only part numbers pass through the scheduler. cli/src/cluster_link.hpp has the protocol.
"""
from __future__ import annotations

import argparse
import contextlib
import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Generator, Iterator, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from . import __version__
from ._errors import Cancelled, Error, UsageError
from ._job import ProgressFunction, tells
from ._options import options_of, tool_position, tool_words, word
from ._run import warn_of

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["run"]

# Enough that no worker idles for long while the last ones finish.
_PARTS_PER_THREAD = 4
_RETRIES = 2


def _program() -> str:
    note = Path(__file__).resolve().with_name("program.txt")  # written when the package is installed
    installed = [str(note.parent / note.read_text(encoding="utf-8").strip())] if note.exists() else []
    # pip moves programs to a folder of its own choice.
    beside_python = str(Path(sys.executable).with_name("overlace"))
    places = [os.environ.get("OVERLACE_PROGRAM", ""), *installed, beside_python, "overlace"]
    for place in places:
        if found := shutil.which(place):
            return os.path.abspath(found)
    raise Error("cannot find the program overlace; put it on the PATH, or set OVERLACE_PROGRAM")


def _cause(log: str) -> str:
    errors = [line.removeprefix("error: ") for line in log.splitlines() if line.startswith("error: ")]
    return "; ".join(errors) or log.strip()


def _part_task(program: str, folder: str) -> Callable[[int], None]:
    # A local function is sent whole, so workers need the program but not this package.
    def overlace_part(number: int) -> None:
        command = [shutil.which(program) or "overlace", "--part", folder, str(number)]
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
        if done.returncode != 0:
            raise RuntimeError(done.stderr or f"overlace ended with status {done.returncode}")

    return overlace_part


def _compute_parts(client: Client, task: Callable[[int], None], count: int) -> Generator[None, None, None]:
    """Yields once for each part that is done."""
    from distributed import as_completed

    futures = client.map(task, range(count), retries=_RETRIES, pure=False)
    pending = {future: number for number, future in enumerate(futures)}
    try:
        for future in as_completed(futures, loop=client.loop):  # it need not be the default client
            try:
                future.result()
            except Exception as error:
                cause = _cause(str(error)) or type(error).__name__
                failed = f"part {pending[future] + 1} of {count} failed"
                raise Error(f"{failed}: {cause}; nothing was written") from error
            # The result is in the folder. Dask must not compute it again if its worker dies.
            del pending[future]
            future.release()
            yield
    finally:
        with contextlib.suppress(Exception):  # the scheduler may be what failed
            client.cancel(list(pending))


def _read_plan(stream: IO[bytes], rest: IO[bytes]) -> tuple[int, str] | None:
    """The number of parts and their folder, unless the coordinator ends first. All else goes to `rest`."""
    plan = None
    while letter := stream.read(1):
        if letter == b"\0" and plan is not None:
            count, _, folder = os.fsdecode(plan).partition(" ")
            return int(count), folder
        if letter == b"\0":
            plan = b""
        elif plan is None:
            rest.write(letter)
        else:
            plan += letter
    return None


def _after_tool(words: Sequence[str]) -> int:
    """The position after the tool's name. Raises UsageError unless it is one that can be divided."""
    position = tool_position(words)
    tool = words[position]
    if "memory" not in options_of(tool):
        raise UsageError(f"{tool} cannot run on a cluster: only the overlay tools can work in parts")
    return position + 1


def _cluster_words(client: Client, words: Sequence[str]) -> list[str]:
    split = _after_tool(words)
    if not client.nthreads():
        # An adaptive cluster starts no worker until it has a task.
        client.submit(int, pure=False).result()
    workers = client.scheduler_info()["workers"].values()
    threads = max(sum(client.nthreads().values()), 1)
    limits = [worker["memory_limit"] // worker["nthreads"] for worker in workers if worker["memory_limit"]]
    has_memory = any(it.lstrip("-").partition("=")[0] == "memory" for it in words if it.startswith("-"))
    memory = [] if has_memory or not limits else ["--memory", str(min(limits) * 3 // 4)]
    return ["--coordinate", str(_PARTS_PER_THREAD * threads), *words[:split], *memory, *words[split:]]


def _coordinate(
    client: Client, words: Sequence[str], output: IO[bytes], log: IO[bytes] | None,
    progress: ProgressFunction | None = None,
) -> int:
    """Returns the coordinator's exit status. Raises Error if a part fails."""

    def reach(share: float) -> None:
        if not tells(progress, share):
            raise Cancelled("cancelled")

    reach(0)
    program, pipe = _program(), subprocess.PIPE
    command = [program, *_cluster_words(client, words)]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=log, bufsize=0) as coordinator:
        assert coordinator.stdin and coordinator.stdout
        try:
            if plan := _read_plan(coordinator.stdout, output):
                count, folder = plan
                with contextlib.closing(_compute_parts(client, _part_task(program, folder), count)) as parts:
                    for done, _ in enumerate(parts, 1):
                        reach(0.2 + 0.4 * done / count)  # the share of a job that computing has
                        coordinator.stdin.write(b"\n")
            shutil.copyfileobj(coordinator.stdout, output)
        except BrokenPipeError:
            pass  # it has ended, and its status tells why
        except BaseException:
            coordinator.stdin.close()
            with contextlib.suppress(subprocess.TimeoutExpired):
                coordinator.wait(0.2)
            coordinator.terminate()  # it removes its folder
            coordinator.wait()
            raise
        return coordinator.wait()


def run(
    client: Client, tool: str, *files: str | os.PathLike[str], progress: ProgressFunction | None = None,
    **options: object,
) -> dict[str, Any]:
    """As overlace.run(), for the tools that take `memory`, with the parts computed by the client's workers.

        run(client, "union", "parcels.gpkg", "soils.gpkg", "/shared/pieces.gpkg", memory="2GB")

    The workers must reach `temp_dir`, which is by default the output's folder, by the same path. `memory`
    is for each of their threads, and by default follows from their limits. `progress` is told of each
    part that is done. Raises UsageError, Cancelled or Error.
    """
    with tempfile.TemporaryDirectory() as scratch, open(Path(scratch, "log"), "w+b") as log:
        options["report"] = options.get("report") or Path(scratch, "report.json")
        words = [*tool_words(tool, options), "--", *map(os.fsdecode, files)]
        status = _coordinate(client, words, log, log, progress)
        if status != 0:
            log.seek(0)
            cause = _cause(log.read().decode(errors="replace")) or f"overlace ended with status {status}"
            raise (UsageError if status == 2 else Error)(cause)
        report: dict[str, Any] = json.loads(Path(word(options["report"])).read_bytes())
    tells(progress, 1)
    warn_of(report)
    return report


@contextlib.contextmanager
def _connect(scheduler: str | None, workers: int) -> Iterator[Client]:
    try:
        from distributed import Client, LocalCluster
    except ImportError as error:
        raise Error(f"{sys.executable} has no Dask ({error}); install python3-distributed") from None

    with contextlib.ExitStack() as stack:
        cluster = scheduler or stack.enter_context(LocalCluster(
            n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0",
            worker_dashboard_address="127.0.0.1:0", silence_logs=logging.ERROR,
            local_directory=stack.enter_context(tempfile.TemporaryDirectory())))
        try:
            client = Client(cluster)
        except (OSError, ValueError) as error:
            raise Error(f"cannot reach the scheduler {scheduler}: {error}") from None
        yield stack.enter_context(client)


def _parse(arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(
        "overlace-dask", allow_abbrev=False, add_help=False,
        usage="%(prog)s (--scheduler ADDRESS | --workers N) TOOL [options] INPUT... OUTPUT",
        description="Runs an overlay tool of overlace with its parts on a Dask cluster.",
        epilog="All other words are those of overlace TOOL --help. Workers must reach --temp-dir, "
               "by default the output's folder, by the same path. --memory is for each of their threads.")
    place = parser.add_mutually_exclusive_group(required=True)
    place.add_argument("--scheduler", metavar="ADDRESS", help="use this running cluster")
    place.add_argument("--workers", metavar="N", type=int, help="start N workers on this machine")
    parser.add_argument("-h", "--help", action="help", help="show this")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    # Some versions of argparse would drop the "--".
    end = arguments.index("--") if "--" in arguments else len(arguments)
    own, words = parser.parse_known_args(arguments[:end])
    words += arguments[end:]
    if own.workers is not None and own.workers < 1:
        parser.error("--workers needs 1 or more")
    return own, words


def _main() -> int:
    own, words = _parse(sys.argv[1:])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        _after_tool(words)
        with _connect(own.scheduler, own.workers) as client:
            if "-q" not in words and not client.nthreads():
                print("waiting for the scheduler to get a worker", file=sys.stderr)
            status = _coordinate(client, words, sys.stdout.buffer, None)
        return status if status >= 0 else 128 - status
    except Error as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


if __name__ == "__main__":
    sys.exit(_main())
