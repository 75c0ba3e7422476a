"""What Zarr, xarray and Dask make of our files: zarr_side.py COMMAND PATH. Prints JSON."""

import hashlib
import json
import pathlib
import sys
import warnings

import numcodecs
import numpy as np
import zarr
from numcodecs import BZ2, LZ4, AsType, Blosc, Delta, FixedScaleOffset, GZip, PackBits, Quantize, Shuffle, Zlib, Zstd


def digest(values):
    values = np.asarray(values)
    return hashlib.sha256(values.astype(values.dtype.newbyteorder("<"), order="C").tobytes()).hexdigest()


def write_stores(folder):
    """Writes seeded arrays as Zarr folders, in each codec and type, and gives the digest that Zarr reads from each."""
    rng = np.random.default_rng(15)
    compressors = [None, Zlib(3), GZip(), BZ2(), LZ4(), Zstd()]
    compressors += [Blosc(name, 5, shuffle) for name in ("lz4", "lz4hc", "blosclz", "zlib", "zstd") for shuffle in (0, 1, 2, -1)]
    dtypes = ["|b1", "|i1", ">i2", "<u4", ">i8", "<u8", "<f2", ">f4", "<f8", ">c8", "<c16", "|S3", ">U3", [("a", ">i2"), ("b", "<f4")]]
    cases = [(dtypes[index % len(dtypes)], one, None) for index, one in enumerate(compressors * 2)]
    cases += [
        (dtype, Zlib(1), filters)
        for dtype, filters in [
            ("<i8", [Delta("<i8", "<i2")]),
            ("|u1", [Delta("|u1")]),
            (">f4", [Delta(">f4")]),
            ("<f8", [Delta("<f8", "<f4"), Shuffle(4)]),
            ("<f8", [FixedScaleOffset(3.5, 7, "<f8", "<u2")]),
            ("<f4", [FixedScaleOffset(-1, 0.3, "<f4", "|i1")]),
            ("<f8", [FixedScaleOffset(0.1, 0.7, "<f8", "<f4")]),
            ("<f8", [Quantize(1, "<f8", "<f2")]),
            ("<f4", [numcodecs.BitRound(5)]),
            ("<i8", [AsType(">i2", "<i8")]),
            ("|b1", [PackBits()]),
        ]
    ]
    digests = {}
    for index, (dtype, compressor, filters) in enumerate(cases):
        shape = rng.integers(5, 40, rng.integers(1, 4)).tolist()
        values = (rng.random(shape) * 90 + 10).round(int(np.dtype(dtype).kind in "fc") * 3)
        values = values > 50 if dtype == "|b1" else values.astype(dtype)
        array = zarr.create(
            shape,
            chunks=[int(rng.integers(3, length + 4)) for length in shape],
            dtype=dtype,
            compressor=compressor,
            filters=filters,
            order="CF"[index // 3 % 2],
            fill_value=values.flat[0].item(),
            dimension_separator="./"[index // 5 % 2],
            store=f"{folder}/{index}",
        )
        # The first rows are never written, so some chunks are missing.
        array[shape[0] // 2 :] = values[shape[0] // 2 :]
        digests[index] = digest(array[...])
    return digests


def read_files(folder):
    """Reads the `data` of each file as asdf-zarr does: its blocks through Python asdf, and its chunks through Zarr."""
    import asdf

    digests = {}
    for path in pathlib.Path(folder).glob("*.asdf"):
        with asdf.open(path, copy_arrays=True) as file:
            node = file["data"]
            metadata = dict(node[".zarray"])
            grid = [-(-length // chunk) for length, chunk in zip(metadata["shape"], metadata["chunks"])]
            block = lambda number: file.blocks.get_block(int(number)).data.tobytes()
            numbers = np.frombuffer(block(node["chunk_block_map"]), "<i4").reshape(grid)
            store = {".".join(map(str, at)): block(numbers[at]) for at in np.ndindex(*grid) if numbers[at] != -1}
            digests[path.stem] = digest(zarr.open_array({**store, ".zarray": json.dumps(metadata).encode()}, mode="r")[...])
    return digests


def store_of(index):
    import fsspec

    return fsspec.filesystem("reference", fo=index, remote_protocol="file").get_mapper("")


def read_index(index):
    """The digest of each array of an index, read through xarray."""
    import xarray

    dataset = xarray.open_zarr(store_of(index), consolidated=False, mask_and_scale=False, chunks=None)
    return {name: digest(array.values) for name, array in dataset.variables.items()}


def mean_of_stack(index):
    """The mean over the files of each array in the group `exposure`, computed by two worker processes."""
    import xarray
    from distributed import Client, LocalCluster, get_task_stream

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=str(pathlib.Path(index).parent), **local) as cluster:
        with Client(cluster) as client, get_task_stream(client) as tasks:
            means = xarray.open_zarr(store_of(index), group="exposure", consolidated=False).mean("file").compute()
    workers = {task["worker"] for task in tasks.data}
    return {"workers": len(workers), "means": {name: array.values.ravel().tolist() for name, array in means.items()}}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps(globals()[sys.argv[1]](sys.argv[2])))
