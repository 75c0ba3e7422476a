"""Runs examples/lz4-on-dask on an index: dask_side.py INDEX PROTOCOL. Prints JSON."""

import json
import pathlib
import sys
import warnings

sys.dont_write_bytecode = True
sys.path.insert(0, str(pathlib.Path(__file__).parents[2] / "examples" / "lz4-on-dask"))

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    import mean
    from distributed import Client, LocalCluster, get_task_stream

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    folder = str(pathlib.Path(sys.argv[1]).parent)
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=folder, **local) as cluster:
        with Client(cluster) as client, get_task_stream(client) as tasks:
            mean.register_codec(client)
            stack = mean.open_stack(*sys.argv[1:])["data"]
            values = stack.mean("file").compute().values.ravel().tolist()
    print(json.dumps({"workers": len({task["worker"] for task in tasks.data}), "files": stack["file"].values.tolist(), "mean": values}))
