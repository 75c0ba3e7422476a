"""Python's side of each row. A task prepares, and returns the function to time; see node/tasks.ts."""

import asdf
import numpy as np
from astropy.io import fits

import trees
from digest import digest

KEYWORDS = ["EXTNAME", "KEY30", "KEY31", "KEY59"]
# asdf 2 maps arrays unless told not to. From version 4 it reads them.
UNMAPPED = {"copy_arrays": True} if int(asdf.__version__.split(".")[0]) < 4 else {}


def content(tree):
    return {key: value for key, value in tree.items() if key not in ("asdf_library", "history")}


def load(path):
    with asdf.open(path, lazy_load=False, **UNMAPPED) as file:
        return content(file.tree)


def digest_file(path):
    return digest(load(path))


def open_tree(input):
    def run():
        file = asdf.open(input)
        return content(file.tree), file.close

    return run


def load_tree(input):
    return lambda: (load(input), None)


def write_tree(input, output, compression=None):
    return writer(load(input), output, compression)


def write_new(tree, count, output):
    return writer(getattr(trees, tree)(count), output)


def writer(tree, output, compression=None):
    def run():
        # Passing the tree to the constructor would validate it a second time.
        file = asdf.AsdfFile()
        file.tree.update(tree)
        file.write_to(output, all_array_compression=compression)
        return None, None

    return run


def read_image(input):
    def run():
        # Otherwise the file would be mapped, and nothing read.
        with asdf.open(input, **UNMAPPED) as file:
            return np.asarray(file["image"]).ravel(), None

    return run


def read_window(input):
    def run():
        with asdf.open(input, **UNMAPPED) as file:
            return np.asarray(file["image"])[1000:1100, 1500:1600].ravel(), None

    return run


def write_chunked(input, compression, side):
    import numcodecs
    import zarr

    image = np.asarray(load(input)["image"])
    compressor = numcodecs.Zlib(6) if compression == "zlib" else numcodecs.Blosc()
    format = {"zarr_version" if zarr.__version__.startswith("2") else "zarr_format": 2}

    def run():
        zarr.array(image, chunks=(side, side), compressor=compressor, store="chunked.zarr", overwrite=True, **format)
        return "written", None

    return run


def read_chunked(input, compression, side, into=False):
    import zarr

    write_chunked(input, compression, side)()
    buffer = np.array(load(input)["image"]) if into else None
    out = buffer
    if into and not zarr.__version__.startswith("2"):
        out = zarr.core.buffer.default_buffer_prototype().nd_buffer.from_numpy_array(buffer)
    return lambda: (zarr.open_array("chunked.zarr", mode="r").get_basic_selection(..., out=out).ravel(), None)


def edit_key(input, output):
    def run():
        with asdf.open(input) as file:
            file["observer"] = "somebody"
            file.write_to(output)
        return None, None

    return run


def sky(task, **given):
    # Imported here, so that gwcs does not count toward the memory of the other rows.
    import sky as tasks

    return getattr(tasks, task)(**given)


def fits_image(input, into=False):
    buffer = fits.getdata(input).astype("=f4") if into else None

    def run():
        with fits.open(input) as hdus:
            if buffer is None:
                return hdus[0].data.astype("=f4").ravel(), None
            np.copyto(buffer, hdus[0].data)
            return buffer.ravel(), None

    return run


def fits_column(input):
    def run():
        with fits.open(input) as hdus:
            return hdus[1].data["flux"].astype("=f8"), None

    return run


def fits_headers(input):
    def run():
        with fits.open(input) as hdus:
            return [[hdu.header[keyword] for keyword in KEYWORDS] for hdu in hdus[1:]], None

    return run
