# SPDX-License-Identifier: MIT
"""Writes valid inputs for each fuzzer to start from, under the folder that is given."""

import bz2
import gzip
import lzma
import re
import struct
import sys
from pathlib import Path

from las_writer import geo_keys, las_bytes, lattice
from laz_writer import LASZIP, compressed, copc_bytes

ROOT = Path(__file__).resolve().parents[2]


def text_seeds() -> list[bytes]:
    files = ["x,y,z\n0,0,1\n1,0,NA\n0,1e3,-2.5\n",
             'Survey\r\n"Easting";Northing;depth\r\nm;m;m\r\n"1.234,5";2,5;3\r\n',
             "# made up\n> segment\n1 2 3\n\n4\t5\t6\n",
             "1|20.5|30.5|4|tree\r2|21|31|5|rock\r",
             "GPS_Lat Local_E z\n1° 2' 3\" N 4d5m6sW 7\n", "1\n1 2 3 4\n", "t\n3\nx\ny\nz\n1 2 3\n",
             "VERSION 1\nBEGIN HEADER\nX\nY\nFLOAT,Z\nEND HEADER\n1 2 3\n",
             "!\n@F, DATA\nX,1\nY,2\nZ,3,3,1,1,1,,-9\n@\n1 2 3\n", "/ X Y Z\nLine 1\n1 2 *\n",
             "/ X,Y,Z\nLine,1\n1,2,3\n", "East,North,nlat,elon,REAL Depth m\n,,1,2,3\n",
             "FIELDS x y z\nCOUNT 1 1 1\nDATA ascii\n1 2 3\n", '"x" "y" "z"\n"1" 1 2 3\n']
    return [gzip.compress(files[0].encode()), lzma.compress(files[0].encode()),
            bz2.compress(files[0].encode()),
            *(text.encode(code) for text in files for code in ("utf-8", "utf-8-sig", "utf-16"))]


def format_seeds() -> list[bytes]:
    ply = (b"ply\nformat %s 1.0\nelement face 1\nproperty list uchar int v\nelement vertex 1\n"
           b"property float x\nproperty short y\nproperty uchar z\nend_header\n")
    return [ply % b"ascii" + b"1 0\n1 2 3\n", ply % b"binary_big_endian" + bytes(8),
            (ply % b"ascii").replace(b"\ne", b"\ncomment crs EPSG:4326+5773\ne", 1) + b"0\n1 2 3\n",
            b"1\n2\n" + b"0 0 1\n" * 4 + b"1 0 0 0\n0 1 0 0\n0 0 1 0\n1 2 3 1\n0 0 0 1\n1 2 3 1\n",
            b"$GPGGA,120000,5000.0,N,00400.0,E,1,8,1,5,M\n$SDDPT,1000.0,0.0*66\n$SDDPT,1,1*4\n"
            b"$GPRMC,120001,A,5000.1,S,00400.0,W\n$SDDBT,1,f,,M\n$GPGLL,5000,N,00400,E,,V\n",
            b'<gpx><wpt lat="1" lon="2"><ele>0</ele><a><g:Depth>3</g:Depth></a></wpt></gpx>',
            b"<LandXML><Surface><SourceData><DataPoints><PntList3D>1 2 3 4 5 6</PntList3D>"
            b'</DataPoints><Contours><Contour elev="1"><PntList2D>1 2 3 4</PntList2D></Contour>'
            b"</Contours></SourceData></Surface></LandXML>",
            b"C 0 0 1 0 90 1\nC 9 0 2 9 90 2\nC -9 0 0 -9 90 0\nP 5 5 0\nT 5 6 0 EL=1.5m\n"
            b"X 1 0 3 3 0 3\nX 2 1 3 2 -1 3\nF 0 0 0 1 0 0 1 1 0 0 1 0 0 0 0\n",
            b'# tiles\na.laz\n"b c.las"\n',
            b'{"features": [{"assets": {"data": {"href": "./a.laz"}}, '
            b'"properties": {"proj:epsg": 2154, "proj:bbox": [0, 0, 0, 1, 1, 1]}}]}',
            b'<LandXML><Metric linearUnit="meter"/><CoordinateSystem epsgCode="4326"/>'
            b'<CgPoint>1 2</CgPoint><Surface name="a"><P>1 2 3</P></Surface></LandXML>']


def las_seeds() -> list[bytes]:
    keys = [geo_keys((1026, 34737, 2, 0), (3072, 0, 1, 32610), (3080, 34736, 1, 0)),
            (34736, struct.pack("<d", 9)), (34737, b"A\0")]
    wkt = [(2112, b'LOCAL_CS["site",UNIT["metre",1]]\0')]
    laz = [compressed(las_bytes(lattice(3, 4, f), 4, f, 1), 4) for f in (3, 8) if LASZIP]
    laz += [copc_bytes(lattice(3, 4, 6), 1)] if LASZIP else []
    return [las_bytes(lattice(2, 0), 0), las_bytes(lattice(2), records=keys),
            las_bytes(lattice(2), 3, 4), las_bytes(lattice(2, 4, 6), 4, 6, extended=wkt),
            *laz]


def option_seeds() -> list[bytes]:
    reference = (ROOT / "docs/options.md").read_text()
    seeds = ["-txe 0 1 -tye 0 1 -tr 1 1 -ot Int16 -class 2,9 -columns x,y,3 in.csv out.tif"]
    seeds += [f"{flag} 1 in.csv out.tif" for flag in re.findall(r"^\| `(-\w+)", reference, re.M)]
    seeds += [f"nlpum:{key}=1" for key in re.findall(r"^\| `(\w+)", reference, re.M)]
    return [seed.encode() for seed in seeds]


def recipe_seeds() -> list[bytes]:
    return [(ROOT / "tests/driver/version_1/plane.nlpum").read_bytes(),
            b"WITH a(b) AS (SELECT 'c' FROM d /* e */) SELECT * FROM a; -- f",
            b'NLPUM:tr=2,2:a_srs=EPSG:4326:where="a=""b""":"in.csv"']


if __name__ == "__main__":
    for name, inputs in {"text": text_seeds(), "las": las_seeds(), "options": option_seeds(),
                         "formats": format_seeds(), "recipe": recipe_seeds()}.items():
        folder = Path(sys.argv[1], name)
        folder.mkdir(parents=True, exist_ok=True)
        for number, contents in enumerate(inputs):
            (folder / f"seed_{number}").write_bytes(contents)
