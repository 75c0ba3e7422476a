"""Importing this registers the Zarr codec that `asdf-ts index --lz4` names."""

import numcodecs
from numcodecs.compat import ensure_bytes, ndarray_copy


class AsdfLz4(numcodecs.abc.Codec):
    """ASDF's lz4 is a series of Zarr's LZ4 chunks, each after its length as four big-endian bytes."""

    codec_id = "asdf_lz4"

    def decode(self, buf, out=None):
        rest, chunks = memoryview(ensure_bytes(buf)), []
        while len(rest) > 0:
            end = 4 + int.from_bytes(rest[:4], "big")
            chunks.append(numcodecs.LZ4().decode(rest[4:end]))
            rest = rest[end:]
        return ndarray_copy(b"".join(chunks), out)

    def encode(self, buf):
        raise NotImplementedError("an index is only read")


numcodecs.register_codec(AsdfLz4)
