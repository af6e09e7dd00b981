"""Prints the outlines that barcodes use, from the OCR-B font named on the command line.

The output is kept as crates/bookland-barcode/font/ocr-b.txt.
"""

import sys

from fontTools.pens.recordingPen import RecordingPen  # type: ignore[import-untyped]
from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

CHARACTERS = "0123456789ISBNMX->"
LETTERS = {"moveTo": "M", "lineTo": "L", "curveTo": "C", "closePath": "Z"}


def main() -> None:
    font = TTFont(sys.argv[1])
    glyphs = font.getGlyphSet()
    names = font.getBestCmap()
    for character in CHARACTERS:
        pen = RecordingPen()
        glyphs[names[ord(character)]].draw(pen)
        steps = [
            " ".join([LETTERS[step], *(str(round(n)) for point in points for n in point)])
            for step, points in pen.value
        ]
        print(character + ":" + ",".join(steps))


if __name__ == "__main__":
    main()
