"""Writes the benchmark's input files, from seeds: make_data.py FOLDER NAME..."""

import sys
import warnings
from pathlib import Path

import asdf
import numpy as np
from asdf.tagged import TaggedDict
from astropy import units
from astropy.io import fits
from astropy.table import Table
from astropy.time import Time

import trees

WORDS = "dark flat bias science wave slit grism north south filter open closed nominal warm guide star".split()


def words(rng, count):
    return " ".join(WORDS[index] for index in rng.integers(len(WORDS), size=count))


def unknown(kind, **content):
    """A node that neither side has a converter for, so that both do the same work."""
    return TaggedDict(content, f"asdf://example.org/solar/tags/{kind}-1.0.0")


def dataset(rng, number):
    makers = [
        lambda: rng.normal(size=20),
        lambda: rng.integers(10_000, size=20),
        lambda: np.array([words(rng, 2) for _ in range(20)], dtype="S16"),
    ]
    steps = [
        unknown(
            "step",
            frame=unknown("frame", name=words(rng, 2), unit=[units.arcsec, units.nm], axes_order=[0, 1]),
            offset=rng.normal() * units.deg,
            matrix=rng.normal(size=(2, 2)) * units.arcsec,
        )
        for _ in range(8)
    ]
    return unknown(
        "dataset",
        files=[f"frame_{number}_{index:04}.fits" for index in range(100)],
        headers=Table({f"KEY{index}": makers[index % 3]() for index in range(200)}),
        start=Time(f"2022-06-{number + 1:02}T17:22:50.173"),
        wcs=unknown("wcs", steps=steps),
    )


def exposure(rng, number):
    return {
        "id": number,
        "name": f"exposure_{number:06}",
        "comment": words(rng, 6),
        "valid": bool(rng.integers(2)),
        "pointing": {"ra": rng.uniform(0, 360), "dec": rng.uniform(-90, 90), "roll": round(rng.normal(), 3)},
        "detector": {"name": f"WFI{rng.integers(18):02}", "gain": 2.0, "reads": rng.integers(99, size=6).tolist()},
        "steps": [{"name": words(rng, 1), "status": "COMPLETE", "note": None} for _ in range(2)],
    }


def roman(rng):
    """As in a calibrated image: some 300 keys in tagged groups, times, a GWCS and a dozen arrays."""
    import sky

    values = [lambda: rng.normal(), lambda: int(rng.integers(10_000)), lambda: words(rng, 2)]
    group = lambda kind: unknown(kind, **{f"key_{index}": values[index % 3]() for index in range(20)})
    meta = {word: group(word) for word in WORDS}
    meta.update(wcs=sky.roman_like(rng), start=Time("2027-01-01T00:00:00"), end=Time("2027-01-01T00:02:00"))
    return unknown("image", meta=meta, **{f"plane_{index}": image(rng, 1) for index in range(12)})


def image(rng, megabytes):
    """Sky with photon noise, in whole counts."""
    return np.rint(rng.normal(1000, 30, size=(megabytes * 64, 4096))).astype("float32")


def catalogue(rng, rows=1_000_000):
    floats = {name: rng.normal(size=rows) for name in ["ra", "dec", "flux", "error"]}
    names = np.char.add(b"J", np.arange(rows).astype("S11"))
    return Table({"id": np.arange(rows), **floats, "flags": rng.integers(99, size=rows, dtype="int32"), "name": names})


def header(rng, number):
    values = [lambda: rng.normal(), lambda: int(rng.integers(10_000)), lambda: words(rng, 2)]
    cards = [(f"KEY{index}", values[index % 3](), words(rng, 2)) for index in range(60)]
    return fits.Header([("EXTNAME", f"CHIP{number}"), *cards])


def write_asdf(path, tree, **options):
    file = asdf.AsdfFile()
    file.tree.update(tree)
    file.write_to(path, **options)


def make(path):
    rng = np.random.default_rng(1)
    match path.name.replace(".", "-").split("-"):
        case ["tiny", "asdf"]:
            write_asdf(path, {"name": "tiny", "data": np.arange(10)})
        case ["dkist", "asdf"]:
            write_asdf(path, {"datasets": [dataset(rng, number) for number in range(9)]})
        case ["arrays" | "rows" as kind, count, "asdf"]:
            write_asdf(path, getattr(trees, kind)(int(count)))
        case ["roman", "asdf"]:
            write_asdf(path, {"roman": roman(rng)})
        case ["metadata", "asdf"]:
            write_asdf(path, {"exposures": [exposure(rng, number) for number in range(13_500)]})
        case ["image", megabytes, label, "asdf"]:
            compression = None if label == "raw" else label
            write_asdf(path, {"image": image(rng, int(megabytes))}, all_array_compression=compression)
        case ["detector", "asdf"]:
            write_asdf(path, {"image": image(rng, 64)[:4088, :4088].copy()}, all_array_compression="zlib")
        case ["frames", "asdf"]:
            tree = {"observer": "nobody", "frames": [image(rng, 16) for _ in range(16)]}
            write_asdf(path, tree, all_array_compression="zlib")
        case ["image", "fits"]:
            fits.writeto(path, image(rng, 64))
        case ["table", "fits"]:
            catalogue(rng).write(path)
        case ["headers", "fits"]:
            hdus = [fits.ImageHDU(np.zeros((8, 8), "int16"), header(rng, number)) for number in range(1000)]
            fits.HDUList([fits.PrimaryHDU(), *hdus]).writeto(path)
        case ["sky", _]:
            import sky

            sky.make(path, rng)
        case _:
            raise ValueError(f"no recipe for {path.name}")


warnings.simplefilter("ignore")
for name in sys.argv[2:]:
    make(Path(sys.argv[1], name))
