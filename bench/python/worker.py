"""Runs one task on request: worker.py TASK ARGUMENTS. contestants.ts describes the requests."""

import json
import resource
import sys
import time
import warnings
from pathlib import Path

import tasks
from digest import digest


def peak_memory():
    # getrusage starts from the size of the parent process, so it is the second choice.
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def serve(run):
    value = close = None
    for line in sys.stdin:
        request, argument = json.loads(line)
        if request == "run":
            if close:
                close()
            value = close = None
            start = time.perf_counter()
            value, close = run()
            answer = {"seconds": time.perf_counter() - start, "memory": peak_memory()}
        else:
            answer = tasks.digest_file(argument) if argument else digest(value)
        print(json.dumps(answer), flush=True)


warnings.simplefilter("ignore")
serve(getattr(tasks, sys.argv[1])(**json.loads(sys.argv[2])))
