"""Has CFITSIO, the library behind fpack, write tiles with NaN and signed bytes. Usage: compress_with_cfitsio.py FOLDER

Prints the SHA-256 of the little-endian pixels that CFITSIO reads back from each file.
"""

import ctypes
import ctypes.util
import hashlib
import json
import os
import sys
from ctypes import byref, c_float, c_int, c_long, c_longlong, c_void_p

import numpy as np

library = ctypes.CDLL(ctypes.util.find_library("cfitsio"))
ALGORITHMS = {"RICE_1": 11, "GZIP_1": 21, "GZIP_2": 22, "HCOMPRESS_1": 41}
# CFITSIO's codes for the image and for an array in memory.
TYPES = {"i1": (10, 12), "u1": (8, 11), "i2": (16, 21), "u2": (20, 20), "i4": (32, 31), "f4": (-32, 42), "f8": (-64, 82)}
random = np.random.default_rng(7)


def call(name, *arguments):
    status = c_int(0)
    getattr(library, name)(*arguments, byref(status))
    # Lossy pixels that overshoot their type are clipped, with the status -11.
    if status.value > 0:
        raise OSError(f"{name} gave status {status.value}")


def round_trip(path, dtype, algorithm, shape=(21, 30), tile=(8, 16), scale=0, smooth=0):
    bitpix, code = TYPES[dtype]
    data = random.normal(60, 9, shape)
    if algorithm == "PLIO_1":
        # A mask: runs of zeros, and of values near and far apart.
        most = min(np.iinfo(dtype).max, 2**24 - 1)
        data = np.resize(np.repeat(random.choice([0, 0, 1, 2, 5, most // 3, most], 900), random.integers(1, 5, 900)), shape)
    elif data.size > 700 and dtype[1] != "1":
        data += 40 * np.indices(shape).sum(0) + np.where(random.random(shape) < 0.02, 20000, 0)
        data *= 50000 if dtype == "i4" and not scale else 1
    if scale and dtype[1] in "12" and data.size > 700:
        data[1, :3], data[3, 1:4] = np.iinfo(dtype).max, np.iinfo(dtype).min
    data = data.astype(dtype)
    run = (code, c_longlong(1), c_longlong(data.size))
    marker = nan = None
    if data.dtype.kind == "f":
        data[2, 3:9] = -999
        marker, nan = np.array(-999, dtype).ctypes, np.array(np.nan, dtype).ctypes
    file = c_void_p()
    call("ffinit", byref(file), path.encode())
    call("fits_set_compression_type", file, {**ALGORITHMS, "PLIO_1": 31}[algorithm])
    call("fits_set_tile_dim", file, 2, (c_long * 2)(*tile[::-1]))
    call("fits_set_hcomp_scale", file, c_float(scale))
    call("fits_set_hcomp_smooth", file, smooth)
    call("fits_set_quantize_level", file, c_float(8))
    call("ffcrim", file, bitpix, 2, (c_long * 2)(*shape[::-1]))
    call("ffppn", file, *run, data.ctypes, marker)
    call("ffclos", file)
    call("ffiopn", byref(file), path.encode(), 0)
    call("ffgpv", file, *run, nan, data.ctypes, byref(c_int()))
    call("ffclos", file)
    return hashlib.sha256(data.astype("<" + dtype).tobytes()).hexdigest()


def add(*settings):
    name = "-".join(map(str, settings)).replace(", ", "x").replace("(", "").replace(")", "")
    result[name] = round_trip(os.path.join(sys.argv[1], f"{name}.fits"), *settings)


result = {}
for algorithm in ALGORITHMS:
    for dtype in TYPES:
        add(dtype, algorithm)
for dtype in ("u1", "i2", "u2", "i4"):
    add(dtype, "PLIO_1", (21, 30), (1, 30))
    add(dtype, "PLIO_1", (40, 300), (40, 300))
for dtype in ("u1", "i2", "u2", "i4", "f4"):
    for shape in ((4, 4), (5, 67), (33, 31), (64, 64), (70, 13)):
        for scale, smooth in ((0, 0), (-7, 0), (-40, 1), (2.5, 1)):
            add(dtype, "HCOMPRESS_1", shape, shape, scale, smooth)
print(json.dumps(result))
