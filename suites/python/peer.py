"""The Python side of the exchange tests: peer.py CODEC FILE...

Prints, as JSON, what Python asdf finds in each file, and writes it again as FILE.out with that codec.
Any warning is an error.
"""

import datetime
import hashlib
import json
import struct
import sys
import warnings

import asdf
import numpy as np
from asdf.tags.core import IntegerType, NDArrayType


def packed(dtype):
    if dtype.subdtype:
        return np.dtype((packed(dtype.base), dtype.shape))
    if dtype.names:
        return np.dtype([(name, packed(dtype[name])) for name in dtype.names])
    return dtype.newbyteorder("<")


def bits(number):
    return "nan" if number != number else struct.pack(">d", number).hex()


def read_arrays(node):
    """This release drops the mask of an array that it writes unread."""
    return node._make_array() if isinstance(node, NDArrayType) else node


def describe_array(array):
    data = np.array(np.ma.getdata(array), dtype=packed(array.dtype), order="C")
    mask = np.ma.getmaskarray(array).ravel().astype(int).tolist() if np.ma.isMaskedArray(array) else None
    return ["array", list(array.shape), data.dtype.itemsize, hashlib.sha256(data.tobytes()).hexdigest(), mask]


def describe(value):
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, (int, IntegerType)):
        return ["int", str(int(value))]
    if isinstance(value, float):
        return ["float", bits(value)]
    if isinstance(value, complex):
        return ["complex", bits(value.real), bits(value.imag)]
    if isinstance(value, bytes):
        return ["binary", value.hex()]
    if isinstance(value, datetime.datetime):
        utc = value.astimezone(datetime.timezone.utc) if value.tzinfo else value
        return ["time", utc.replace(tzinfo=None).isoformat(timespec="milliseconds") + "Z"]
    if isinstance(value, np.ndarray):
        return describe_array(value)
    if isinstance(value, dict):
        return {"map": {f"{type(key).__name__} {str(key).lower() if isinstance(key, bool) else key}": describe(item) for key, item in value.items()}}
    return {"list": [describe(item) for item in value]}


def main(codec, *paths):
    # Loading Debian's own plugins gives deprecation warnings that no file causes.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        asdf.AsdfFile().extension_manager
    warnings.simplefilter("error")
    compression = None if codec == "none" else codec
    results = []
    for path in paths:
        # This release expects a compressed block's checksum in the form that it writes, not the standard's.
        with asdf.open(path, copy_arrays=True, validate_checksums=compression is None) as file:
            tree = asdf.treeutil.walk_and_modify({"value": file["value"]}, read_arrays)
            results.append(describe(tree["value"]))
            asdf.AsdfFile(tree).write_to(path + ".out", all_array_compression=compression)
    json.dump(results, sys.stdout)


main(*sys.argv[1:])
