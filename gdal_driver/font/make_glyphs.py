#!/usr/bin/python3
"""Write glyphs.bin, the letters that previews use, from DejaVuSans.ttf. It needs fontTools.

The file is a row of little-endian 16-bit integers. A glyph is its code point, its advance and its number of
contours. A contour is its number of points. A point is twice its x, plus 1 if it is on the curve, and its y.
"""
import struct
import sys
from pathlib import Path

from fontTools.ttLib import TTFont

# Latin with the accents of Europe and Vietnam, Greek, Cyrillic, and some punctuation.
RANGES = "20-7e a0-17f 1a0-1a1 1af-1b0 218-21b 384-3ce 400-45f 490-491 1ea0-1ef9 2013-2026 20ac 2264-2265"
# The box that stands for every other character.
BOX = 0x25A1


def code_points() -> list[int]:
    bounds = [[int(end, 16) for end in word.split("-")] for word in RANGES.split()]
    return [code for ends in bounds for code in range(ends[0], ends[-1] + 1)] + [BOX]


def main(source: str) -> None:
    font = TTFont(source)
    names, outlines, numbers = font.getBestCmap(), font["glyf"], []
    for code in filter(names.__contains__, code_points()):
        points, lasts, flags = outlines[names[code]].getCoordinates(outlines)
        numbers += [code, font["hmtx"][names[code]][0], len(lasts)]
        for before, last in zip([-1, *lasts], lasts):
            numbers.append(last - before)
            for at in range(before + 1, last + 1):
                numbers += [2 * round(points[at][0]) + (flags[at] & 1), round(points[at][1])]
    Path(__file__).with_name("glyphs.bin").write_bytes(struct.pack(f"<{len(numbers)}h", *numbers))


if __name__ == "__main__":
    main(sys.argv[1])
