"""Arrow streams to and from NumPy arrays, which needs no pyarrow."""
from __future__ import annotations

import ctypes
import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ._arrow import NULLABLE, Array, Get, Release, Schema, Stream, packed_metadata
from ._errors import Error

NUMBERS = {"c": "i1", "s": "i2", "i": "i4", "l": "i8", "C": "u1", "S": "u2", "I": "u4", "L": "u8",
           "f": "f4", "g": "f8"}
NUMBER_FORMATS = {np.dtype(code): letter for letter, code in NUMBERS.items()}


@dataclasses.dataclass
class Column:
    """An Arrow array with its type. `buffers` are those after the validity bitmap."""

    format: str
    missing: Any
    buffers: Sequence[Any] = ()
    name: str = ""
    metadata: dict[str, str] = dataclasses.field(default_factory=dict)
    children: Sequence[Column] = ()
    dictionary: Column | None = None
    is_ordered: bool = False


def bits(flags: Any) -> Any:
    return np.packbits(flags, bitorder="little")


def number_column(values: Any, missing: Any) -> Column:
    if values.dtype == bool:
        return Column("b", missing, [bits(values)])
    return Column(NUMBER_FORMATS[values.dtype], missing, [values])


def bytes_column(format: str, values: Any, missing: Any) -> Column:
    """`values` are those of the rows that are not missing."""
    sizes = np.zeros(len(missing) + 1, np.int64)
    sizes[1:][~missing] = np.fromiter(map(len, values), np.int64, len(values))
    return Column(format, missing, [sizes.cumsum(), np.frombuffer(b"".join(values), np.uint8)])


def releasing(kind: Any) -> Any:
    return Release(lambda address: setattr(kind.from_address(address), "release", Release(0)))


class LentStream:
    """A stream of one batch, for a consumer that is done with it before this object goes."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.kept: list[Any] = []
        self.releases = {kind: releasing(kind) for kind in (Schema, Array, Stream)}
        table = Column("+s", np.zeros(len(columns[0].missing), bool), children=columns)
        schema, self.batch = self.schema(table), self.array(table)
        batches = iter([self.batch])

        def give(structure: Any, out: int) -> int:
            ctypes.memmove(out, ctypes.addressof(structure), ctypes.sizeof(structure))
            return 0

        self.stream = Stream(get_schema=Get(lambda _, out: give(schema, out)),
                             get_next=Get(lambda _, out: give(next(batches, Array()), out)),
                             release=self.releases[Stream])

    def address(self, buffer: Any) -> int:
        self.kept.append(np.ascontiguousarray(buffer))
        return int(self.kept[-1].ctypes.data)

    def nested(self, column: Column, kind: Any, make: Any) -> dict[str, Any]:
        children = [ctypes.pointer(make(child)) for child in column.children]
        return {"n_children": len(children), "children": (ctypes.POINTER(kind) * len(children))(*children),
                "dictionary": ctypes.pointer(make(column.dictionary)) if column.dictionary else None,
                "release": self.releases[kind]}

    def schema(self, column: Column) -> Schema:
        metadata = self.address(np.frombuffer(packed_metadata(column.metadata), np.uint8))
        return Schema(column.format.encode(), column.name.encode(errors="replace"), metadata,
                      NULLABLE | column.is_ordered,
                      **self.nested(column, Schema, self.schema))

    def array(self, column: Column) -> Array:
        buffers = [self.address(buffer) for buffer in (bits(~column.missing), *column.buffers)]
        return Array(len(column.missing), int(column.missing.sum()), 0, len(buffers),
                     buffers=(ctypes.c_void_p * len(buffers))(*buffers),
                     **self.nested(column, Array, self.array))


def check(stream: Stream, status: int) -> None:
    if status != 0:
        raise Error(stream.get_last_error(ctypes.addressof(stream)).decode(errors="replace"))


def schema_of(stream: Stream) -> Schema:
    schema = Schema()
    check(stream, stream.get_schema(ctypes.addressof(stream), ctypes.addressof(schema)))
    return schema


def batches_of(stream: Stream) -> Iterator[Array]:
    """Each is released when the next is asked for."""
    while True:
        with Array() as batch:
            check(stream, stream.get_next(ctypes.addressof(stream), ctypes.addressof(batch)))
            if not batch.release:
                return
            yield batch


def buffer_of(array: Array | None, position: int, dtype: Any, count: int) -> Any:
    """A view of an array that the library wrote, which has no offset. None stands for an array of no rows."""
    if array is None:
        return np.zeros(count, dtype)
    memory: Any = ctypes.c_char * (count * np.dtype(dtype).itemsize)
    return np.frombuffer(memory.from_address(array.buffers[position]), dtype, count)


def length_of(array: Array | None) -> int:
    return 0 if array is None else int(array.length)


def flags_of(array: Array | None, position: int) -> Any:
    packed = buffer_of(array, position, np.uint8, (length_of(array) + 7) // 8)
    return np.unpackbits(packed, count=length_of(array), bitorder="little").view(bool)


def bytes_of(array: Array | None, offset_type: Any = np.int32) -> tuple[Any, Any]:
    """The offsets and the data."""
    offsets = buffer_of(array, 1, offset_type, length_of(array) + 1)
    return offsets, buffer_of(array, 2, np.uint8, int(offsets[-1]))
