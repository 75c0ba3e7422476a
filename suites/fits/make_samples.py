"""Has astropy write FITS files with many options. Usage: make_samples.py EXPECTED_TOOL FOLDER

Prints each file's expected values.
"""

import itertools
import json
import os
import runpy
import sys
import warnings

import numpy as np
from astropy.io import fits

warnings.simplefilter("ignore")
expected = runpy.run_path(sys.argv[1])["expected"]
folder = sys.argv[2]
random = np.random.default_rng(6)
TILINGS = [((37, 53), None), ((37, 53), (16, 7)), ((5, 11, 13), (4, 3, 2)), ((120, 110), (110, 120)), ((29,), (8,))]


def pixels(dtype, shape):
    if np.dtype(dtype).kind == "f":
        data = random.normal(100, 15, shape).astype(dtype)
        data.flat[::17] = 0
        return data
    info = np.iinfo(dtype)
    data = (random.poisson(40, shape) % info.max).astype(dtype)
    # Noise over the whole range, and a flat stretch, take Rice's two special codes.
    flat = data.reshape(-1)
    third = flat.size // 3
    flat[:third] = random.integers(info.min, info.max, third, dtype, endpoint=True)
    flat[third : 2 * third] = 7
    return data


def compressed(dtype, algorithm, **options):
    return [
        fits.CompImageHDU(pixels(dtype, shape), compression_type=algorithm, tile_size=tile, **options)
        for shape, tile in TILINGS
    ]


def with_flat_tiles(dtype, algorithm):
    """Tiles without noise cannot be quantised, and go to GZIP_COMPRESSED_DATA."""
    data = pixels(dtype, (12, 40))
    data[3:6] = 2.5
    return [fits.CompImageHDU(data, compression_type=algorithm)]


def ragged(dtype, lengths=(3, 0, 1, 7)):
    rows = np.empty(len(lengths), object)
    rows[:] = [random.integers(0, 100, length).astype(dtype) for length in lengths]
    return rows


def binary_table():
    Column = fits.Column
    columns = [
        Column("u16", "I", bzero=2**15, array=np.array([0, 1, 65535, 40000], "u2")),
        Column("u32", "2J", bzero=2**31, array=np.array([[0, 1], [2**32 - 1, 5]] * 2, "u4")),
        Column("u64", "K", bzero=2**63, array=np.array([0, 1, 2**64 - 1, 2**63], "u8")),
        Column("nulls", "K", null=-(2**63), array=np.array([1, -(2**63), 3, 4])),
        Column("words", "12A", dim="(4,3)", array=np.array([["a", "bb", "cccc"]] * 4)),
        Column("grid", "24A", dim="(4,3,2)", array=np.array([[["a", "", "c d"], ["x", "y", "z"]]] * 4)),
        Column("cube", "24I", dim="(4,3,2)", array=pixels("i2", (4, 2, 3, 4))),
        Column("flags", "3L", array=random.random((4, 3)) > 0.5),
        Column("bit", "1X", array=np.array([[1], [0], [0], [1]], bool)),
        Column("bits", "17X", array=random.random((4, 17)) > 0.5),
        Column("z", "2C", array=random.random((4, 2)) * (1 + 2j)),
    ]
    return [fits.BinTableHDU.from_columns(columns), fits.BinTableHDU.from_columns(columns[:1], nrows=0)]


def variable_table():
    kinds = zip("BIJKEDCM", ["u1", "i2", "i4", "i8", "f4", "f8", "c8", "c16"])
    columns = [
        fits.Column(pointer + code, f"{pointer}{code}()", array=ragged(dtype))
        for (code, dtype), pointer in itertools.product(kinds, "PQ")
    ]
    text = fits.Column("text", "PA()", array=np.array(["one", "", "three words here", "x"], object))
    return [fits.BinTableHDU.from_columns([*columns, text])]


def ascii_table():
    columns = [
        fits.Column("name", "A8", array=["a", "b c", "longname"]),
        fits.Column("small", "I4", array=[1, -999, 30]),
        fits.Column("large", "I19", array=[2**62, -5, 0]),
        fits.Column("fixed", "F10.3", array=[1.5, -0.001, 12345.678]),
        fits.Column("single", "E15.7", array=[1e-30, -2.5e10, 0]),
        fits.Column("double", "D25.17", array=[np.pi, -1e200, 1 / 3]),
    ]
    return [fits.TableHDU.from_columns(columns)]


def scaled_images():
    hdus = []
    for dtype in ["uint8", "int16", "int32", "float32"]:
        hdu = fits.ImageHDU(random.normal(10, 1, (9, 8)))
        hdu.scale(dtype, bscale=0.07, bzero=1.3)
        hdus.append(hdu)
    return hdus


samples = {
    "binary": binary_table(),
    "variable": variable_table(),
    "ascii": ascii_table(),
    "scaled": scaled_images(),
}
for algorithm in ["RICE_1", "GZIP_1", "GZIP_2"]:
    for dtype in ["u1", "i2", "u2", "i4", "u4"]:
        samples[f"{algorithm}-{dtype}"] = compressed(dtype, algorithm)
    for dtype in ["f4", "f8"]:
        samples[f"{algorithm}-{dtype}-flat"] = with_flat_tiles(dtype, algorithm)
        for method, seed in [(-1, 1), (1, 9998), (2, 31)]:
            hdus = compressed(dtype, algorithm, quantize_method=method, dither_seed=seed)
            samples[f"{algorithm}-{dtype}-method{method}"] = hdus
        if algorithm != "RICE_1":
            samples[f"{algorithm}-{dtype}-lossless"] = compressed(dtype, algorithm, quantize_level=0.0)

result = {}
for name, hdus in samples.items():
    path = os.path.join(folder, f"{name}.fits")
    # astropy 5.2 cannot take the checksum of variable-length text.
    fits.HDUList([fits.PrimaryHDU(), *hdus]).writeto(path, checksum=name != "variable")
    result[name] = expected(path)
print(json.dumps(result))
