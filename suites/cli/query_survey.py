"""Queries a survey that `asdf-ts harvest` wrote, and prints the answers as JSON."""

import json
import sys

import duckdb

path = sys.argv[1]
late = duckdb.execute(
    """
    select "meta.start"::varchar, "meta.id"::varchar, "meta.length", round(footprint[1][1])
    from read_parquet(?) where "meta.start" > timestamp '2027-01-02 12:00' and "meta.id" % 2 = 1
    """,
    [path],
).fetchall()
(failed,) = duckdb.execute("select count(error) from read_parquet(?)", [path]).fetchone()
labels = dict(duckdb.execute("select key, value from parquet_kv_metadata(?)", [path]).fetchall())
print(json.dumps({"late": late, "failed": failed, "unit": labels[b"meta.length.unit"].decode()}))
