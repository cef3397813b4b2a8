"""A job of the C API. ctypes releases the GIL during every call."""
from __future__ import annotations

import ctypes
import json
import os
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Callable, Optional, Sequence

from ._errors import Cancelled, Error, UsageError
from ._library import Progress, Wkb, library

ProgressFunction = Callable[[float], Optional[bool]]


def interruptibly(work: Callable[[], int], raised: list[BaseException]) -> int:
    """Python hears Ctrl-C only in its main thread, which must therefore not be inside the library.

    An interruption is added to `raised`, and the work must then end by itself.
    """
    main = threading.main_thread()
    # Once the script has ended, its other threads and exit handlers run on but can start none.
    if threading.current_thread() is not main or not main.is_alive():
        return work()
    # The other thread holds on to the job, so that no interruption frees it too soon.
    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(work).result()
        except BaseException as interruption:
            raised.append(interruption)
            return 0


def tells(progress: ProgressFunction | None, share: float) -> bool:
    """Whether to go on."""
    answer = progress(share) if progress else None
    return answer is None or bool(answer)


class Job:
    def __init__(self) -> None:
        self.handle = library.overlace_job_new()
        if not self.handle:
            raise MemoryError
        # Not at exit, when another thread may still be running the job.
        weakref.finalize(self, library.overlace_job_free, self.handle).atexit = False

    def check(self, status: int) -> None:
        if status != 0:
            kind = {2: UsageError, 4: Cancelled}.get(status, Error)
            raise kind(library.overlace_error(self.handle).decode(errors="replace"))

    def add_shapes(self, shapes: Sequence[bytes]) -> None:
        import numpy as np

        joined = np.frombuffer(b"".join(shapes), np.uint8)
        sizes = np.fromiter(map(len, shapes), np.uintp, len(shapes))
        spans = np.column_stack([np.cumsum(sizes) - sizes + np.uintp(joined.ctypes.data), sizes])
        first = spans.ctypes.data_as(ctypes.POINTER(Wkb))
        self.check(library.overlace_add_wkb(self.handle, first, len(spans), None))

    def run(self, words: Sequence[str], progress: ProgressFunction | None) -> dict[str, Any]:
        """Returns the report."""
        if any("\0" in word for word in words):
            raise UsageError("a name or option holds a null character")
        line = (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))
        raised: list[BaseException] = []

        def tell(share: float, _: object) -> bool:
            try:
                return not raised and tells(progress, share)
            except BaseException as error:
                raised.append(error)
                return False

        self.callback = Progress(tell)
        self.check(library.overlace_set_progress(self.handle, self.callback, None))
        status = interruptibly(lambda: int(library.overlace_run(self.handle, line)), raised)
        if raised:
            raise raised[0]
        self.check(status)
        report: dict[str, Any] = json.loads(library.overlace_report(self.handle).decode(errors="replace"))
        return report

    def rows_of(self, array: Any) -> Any:
        """The items of one of the result's arrays."""
        self.check(0 if array else 1)
        return array[: library.overlace_row_count(self.handle)]

    def shapes(self) -> list[bytes]:
        spans = self.rows_of(library.overlace_shapes(self.handle))
        return [ctypes.string_at(span.bytes, span.size) for span in spans]

    def numbers(self, field: str) -> list[float]:
        return list(self.rows_of(library.overlace_numbers(self.handle, field.encode())))
