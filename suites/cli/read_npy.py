"""Prints the dtype, shape and values of each .npy file named, as JSON."""

import json
import sys

import numpy


def plain(value):
    if isinstance(value, numpy.ndarray):
        return plain(value.tolist())
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, complex):
        return [value.real, value.imag]
    return str(value) if isinstance(value, int) and abs(value) > 2**53 else value


def summary(array):
    return {"dtype": array.dtype.name, "names": array.dtype.names, "shape": array.shape, "values": plain(array)}


print(json.dumps([summary(numpy.load(path, max_header_size=10**6)) for path in sys.argv[1:]]))
