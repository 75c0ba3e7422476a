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
ALGORITHMS = {"RICE_1": 11, "GZIP_1": 21, "GZIP_2": 22}
# CFITSIO's codes for the image and for an array in memory.
TYPES = {"i1": (10, 12), "u1": (8, 11), "i2": (16, 21), "i4": (32, 31), "f4": (-32, 42), "f8": (-64, 82)}
random = np.random.default_rng(7)


def call(name, *arguments):
    status = c_int(0)
    getattr(library, name)(*arguments, byref(status))
    if status.value:
        raise OSError(f"{name} gave status {status.value}")


def round_trip(path, dtype, algorithm):
    bitpix, code = TYPES[dtype]
    data = random.normal(60, 9, (21, 30)).astype(dtype)
    run = (code, c_longlong(1), c_longlong(data.size))
    marker = nan = None
    if data.dtype.kind == "f":
        data[2, 3:9] = -999
        marker, nan = np.array(-999, dtype).ctypes, np.array(np.nan, dtype).ctypes
    file = c_void_p()
    call("ffinit", byref(file), path.encode())
    call("fits_set_compression_type", file, ALGORITHMS[algorithm])
    call("fits_set_tile_dim", file, 2, (c_long * 2)(16, 8))
    call("fits_set_quantize_level", file, c_float(8))
    call("ffcrim", file, bitpix, 2, (c_long * 2)(30, 21))
    call("ffppn", file, *run, data.ctypes, marker)
    call("ffclos", file)
    call("ffiopn", byref(file), path.encode(), 0)
    call("ffgpv", file, *run, nan, data.ctypes, byref(c_int()))
    call("ffclos", file)
    return hashlib.sha256(data.astype("<" + dtype).tobytes()).hexdigest()


result = {}
for algorithm in ALGORITHMS:
    for dtype in TYPES:
        name = f"{algorithm}-{dtype}"
        result[name] = round_trip(os.path.join(sys.argv[1], f"{name}.fits"), dtype, algorithm)
print(json.dumps(result))
