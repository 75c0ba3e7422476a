"""Writes a seeded table with every kind of column, for fpack to compress. Usage: make_tables.py FILE ALGORITHM"""

import sys

import numpy as np
from astropy.io import fits

path, algorithm = sys.argv[1:]
random = np.random.default_rng(11)
ROWS = 250
NUMBERS = {"B": "u1", "I": "i2", "J": "i4", "K": "i8", "E": "f4", "D": "f8", "C": "c8", "M": "c16"}


def values(dtype, *shape):
    return (random.integers(0, 40, shape) * (1 + 2j if dtype[0] == "c" else 1)).astype(dtype)


columns = [fits.Column(code, code, array=values(dtype, ROWS)) for code, dtype in NUMBERS.items()]
columns += [
    fits.Column(f"P{code}", f"P{code}()", array=[values(dtype, row % 60) for row in range(ROWS)])
    for code, dtype in NUMBERS.items()
]
columns += [
    fits.Column("wide", "QJ()", array=[values("i4", row % 9) for row in range(ROWS)]),
    fits.Column("grid", "6I", dim="(3,2)", array=values("i2", ROWS, 2, 3)),
    fits.Column("unsigned", "J", bzero=2**31, unit="ct", array=values("u4", ROWS) + 2**31),
    fits.Column("nulls", "I", null=7, array=values("i2", ROWS)),
    fits.Column("flag", "L", array=values("u1", ROWS) > 20),
    fits.Column("bits", "11X", array=values("u1", ROWS, 11) > 20),
    fits.Column("name", "9A", array=[f"star {row}" for row in range(ROWS)]),
    fits.Column("note", "PA()", array=["ab" * (row % 40) for row in range(ROWS)]),
]
hdu = fits.BinTableHDU.from_columns(columns, name="CAT")
hdu.header["FZTILELN"] = 100
if algorithm != "default":
    hdu.header["FZALGOR"] = algorithm
hdu.writeto(path)
print("null")
