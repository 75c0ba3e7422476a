"""Prints, as one JSON list, what the expected-values tool gives for each file: TOOL FILE..."""

import json
import runpy
import sys

sys.setrecursionlimit(10000)
expected = runpy.run_path(sys.argv[1])["expected"]


def outcome(path):
    try:
        return expected(path)
    except Exception as error:
        return {"error": repr(error)}


json.dump([outcome(path) for path in sys.argv[2:]], sys.stdout)
