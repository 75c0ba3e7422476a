"""The mean of a stack of Roman files in S3, on two Dask workers.

    asdf-ts index --stack --lz4 --array roman/data -o refs.json s3://bucket/a.asdf s3://bucket/b.asdf
    python mean.py refs.json
"""

import sys

import asdf_lz4
import xarray
import zarr
from distributed import Client


def open_stack(refs, protocol="s3"):
    """s3fs takes its credentials and endpoint from AWS's variables. For a public bucket, add `"anon": True`."""
    remote = {"asynchronous": True} if protocol == "s3" and zarr.__version__ >= "3" else {}
    index = {"fo": refs, "remote_protocol": protocol, "remote_options": remote}
    return xarray.open_zarr("reference://roman", storage_options=index, consolidated=False)


def register_codec(client):
    """Each worker imports the file, also one that joins later."""
    client.upload_file(asdf_lz4.__file__)


if __name__ == "__main__":
    with Client(n_workers=2, host="127.0.0.1", dashboard_address="127.0.0.1:0") as client:
        register_codec(client)
        print(open_stack(sys.argv[1])["data"].mean("file").compute())
