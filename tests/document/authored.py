"""A report with each of the parts that an author's own text and pictures make."""

import struct
import zlib

from specengine import build_document
from specengine.base.pictures import read_picture
from specengine.document import parts
from tests.document import samples

SVG = """<svg xmlns="http://www.w3.org/2000/svg" width="400mm" height="100mm" viewBox="0 0 400 100">{}
<path d="M0 50H400M60 50L100 20H300L340 50" fill="none" stroke="black"/>
<text x="150" y="80" font-family="Arial" font-size="14">Парк приёма</text></svg>"""
# 16 × 8 grey pixels, in the fewest segments that a decoder accepts.
JPEG = bytes.fromhex(
    "ffd8 ffdb004300" + "01" * 64 + "ffc0000b08 0008 0010 01011100"
    "ffc4001400 01" + "00" * 16 + "ffc4001410 01" + "00" * 16 + "ffda0008 01 0100 003f00 0f ffd9"
)
ON_ITS_SIDE = bytes.fromhex("ffe10022 457869660000 4d4d002a00000008 0001 011200030000000100060000 00000000")


def png(width, height, rows=None):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    pixels = zlib.compress((b"\0" + b"\x80" * width) * (height if rows is None else rows))
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


def document(**options):
    results = samples.engine().run(samples.engine().load("a.station", text='station "A" { let a = 2 * 3 }'))
    built = build_document(results, **options)
    pictures = {
        "wide (1).svg": SVG.format("").encode(),
        "tall.png": png(200, 2000),
        "small.jpg": JPEG,
        "turned.jpg": JPEG[:2] + ON_ITS_SIDE + JPEG[2:],
    }
    content = [parts.Heading(level, ".".join("1" * level), f"Level{level}", f"h{level}") for level in range(1, 8)]
    content += [
        parts.Paragraph(["Plain ", parts.Emphasis("slanted "), "and ", parts.Emphasis("both", True), "."]),
        parts.NumberedItems([[parts.Emphasis(name)] for name in samples.NAMES], 7),
        parts.Paragraph([parts.Link("See", "i0")]),
        *(
            parts.Illustration(f"Figure {at} {samples.NAMES[at]}", f"i{at}", read_picture(data, name))
            for at, (name, data) in enumerate(pictures.items())
        ),
    ]

    class Authored(type(built)):
        parts = content

    return Authored(results, built.locale, built.blocks, layout=built.layout)
