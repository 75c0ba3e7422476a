"""Python's side of the codec suite: python_codecs.py encode|decode JOBS.json, with files beside the list."""
import bz2
import json
import struct
import sys
import zlib
from pathlib import Path

import blosc
import lz4.block
import lz4.frame
import zstandard


def pieces(data, size):
    return [data[at : at + size] for at in range(0, len(data), size)]


def with_lengths(chunks):
    return b"".join(struct.pack(">I", len(chunk)) + chunk for chunk in chunks)


def lz4_chunks(data, size=1 << 22, **options):
    return with_lengths(lz4.block.compress(piece, **options) for piece in pieces(data, size))


def zstd_stream(data, **options):
    stream = zstandard.ZstdCompressor(**options).compressobj()
    return stream.compress(data) + stream.flush(zstandard.COMPRESSOBJ_FLUSH_BLOCK) + stream.flush()


def blosc_chunk(data, blocksize=0, **options):
    blosc.set_blocksize(blocksize)
    return blosc.compress(data, **options)


ENCODERS = {
    "zlib": zlib.compress,
    "bzp2": bz2.compress,
    "bzp2 streams": lambda data: bz2.compress(data[:1000]) + bz2.compress(data[1000:], 1),
    "lz4": lz4_chunks,
    "lz4f": lz4.frame.compress,
    "zstd": lambda data, **options: zstandard.ZstdCompressor(**options).compress(data),
    "zstd stream": zstd_stream,
    "zstd frames": lambda data: zstd_stream(data[:1000]) + zstandard.compress(data[1000:]),
    "blsc": blosc_chunk,
    "blsc framed": lambda data, **options: with_lengths(blosc_chunk(p, **options) for p in pieces(data, 100000)),
}


def whole_stream(decoder, stored):
    data = decoder.decompress(stored)
    assert decoder.eof and not decoder.unused_data, "not exactly one stream"
    return data


def from_lz4_chunks(stored):
    parts, at = [], 0
    while at < len(stored):
        (size,) = struct.unpack_from(">I", stored, at)
        parts.append(lz4.block.decompress(stored[at + 4 : at + 4 + size]))
        at += 4 + size
    return b"".join(parts)


DECODERS = {
    "zlib": lambda stored: whole_stream(zlib.decompressobj(), stored),
    "bzp2": lambda stored: whole_stream(bz2.BZ2Decompressor(), stored),
    "lz4": from_lz4_chunks,
    "blsc": blosc.decompress,
    "zstd": zstandard.decompress,
    "zstd stream": lambda stored: whole_stream(zstandard.ZstdDecompressor().decompressobj(), stored),
}

functions = {"encode": ENCODERS, "decode": DECODERS}[sys.argv[1]]
listing = Path(sys.argv[2])
blosc.set_nthreads(3)
for number, job in enumerate(json.loads(listing.read_text())):
    path = listing.with_name(str(number))
    path.write_bytes(functions[job["form"]](path.read_bytes(), **job["options"]))
