"""The structures of Arrow's C interface, and the capsules in which Python libraries pass them around."""

from __future__ import annotations

import ctypes
import struct
import sys
from collections.abc import Mapping
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int, c_int64, c_void_p
from typing import Any

Release = CFUNCTYPE(None, c_void_p)
Get = CFUNCTYPE(c_int, c_void_p, c_void_p)
STREAM = b"arrow_array_stream"
NULLABLE = 2


class Owned(ctypes.Structure):
    """A structure that a `with` statement releases, unless a consumer has moved it away by then."""

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *_: object) -> None:
        if self.release:
            self.release(ctypes.addressof(self))


class Schema(Owned):
    pass


class Array(Owned):
    pass


class Stream(Owned):
    _fields_ = [
        ("get_schema", Get),
        ("get_next", Get),
        ("get_last_error", CFUNCTYPE(c_char_p, c_void_p)),
        ("release", Release),
        ("private_data", c_void_p),
    ]


Schema._fields_ = [
    ("format", c_char_p),
    ("name", c_char_p),
    ("metadata", c_void_p),
    ("flags", c_int64),
    ("n_children", c_int64),
    ("children", POINTER(POINTER(Schema))),
    ("dictionary", POINTER(Schema)),
    ("release", Release),
    ("private_data", c_void_p),
]
Array._fields_ = [
    ("length", c_int64),
    ("null_count", c_int64),
    ("offset", c_int64),
    ("n_buffers", c_int64),
    ("n_children", c_int64),
    ("buffers", POINTER(c_void_p)),
    ("children", POINTER(POINTER(Array))),
    ("dictionary", POINTER(Array)),
    ("release", Release),
    ("private_data", c_void_p),
]


def python_function(name: str, result: Any, *arguments: Any) -> Any:
    """Our own prototype, since ctypes.pythonapi shares its own with every other library."""
    return ctypes.PYFUNCTYPE(result, *arguments)((name, ctypes.pythonapi))


new_capsule = python_function("PyCapsule_New", ctypes.py_object, c_void_p, c_char_p, c_void_p)
capsule_pointer = python_function("PyCapsule_GetPointer", c_void_p, ctypes.py_object, c_char_p)


class Capsules:
    """Keeps each stream that has been handed out, until nobody else holds its capsule.

    A capsule's own destructor would be Python code, which cannot run while an exception is on its way.
    """

    def __init__(self) -> None:
        self.held: dict[int, Any] = {}

    def wrap(self, stream: Stream) -> object:
        self.sweep()
        capsule = new_capsule(ctypes.addressof(stream), STREAM, None)
        self.held[id(capsule)] = (capsule, stream)
        return capsule

    def sweep(self) -> None:
        unheld = (object(),)
        for key, entry in self.held.copy().items():
            if sys.getrefcount(entry[0]) == sys.getrefcount(unheld[0]) and self.held.pop(key, None):
                entry[1].__exit__()


capsules = Capsules()


def packed_metadata(pairs: Mapping[str, str]) -> bytes:
    texts = [text.encode() for pair in pairs.items() for text in pair]
    return struct.pack("=i", len(pairs)) + b"".join(struct.pack("=i", len(text)) + text for text in texts)


def metadata_of(schema: Schema) -> dict[str, str]:
    at, texts = (schema.metadata or 0) + 4, []
    for _ in range(2 * ctypes.c_int32.from_address(schema.metadata).value if schema.metadata else 0):
        size = ctypes.c_int32.from_address(at).value
        texts.append(ctypes.string_at(at + 4, size).decode(errors="replace"))
        at += 4 + size
    return dict(zip(texts[::2], texts[1::2]))
