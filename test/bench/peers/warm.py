"""Times a peer in a Python that has already started and done its imports.

warm.py RUNS SCRIPT ARGUMENT... prints the times and the answer of the quickest run.
"""
import ast
import contextlib
import io
import json
import sys
import time

runs, sys.argv = int(sys.argv[1]), sys.argv[2:]
with open(sys.argv[0]) as source:
    script = ast.parse(source.read())
imports = ast.Module([line for line in script.body if isinstance(line, (ast.Import, ast.ImportFrom))], [])
exec(compile(imports, sys.argv[0], "exec"), {})
# MNE puts off most of its imports. These are its readers; any others are done by the second run.
from mne.io import read_raw, read_raw_brainvision, read_raw_edf


def timed_run():
    names = {"__name__": "__main__"}
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        wall, processor = time.perf_counter(), time.process_time()
        exec(compile(script, sys.argv[0], "exec"), names)
        seconds, cpu_seconds = time.perf_counter() - wall, time.process_time() - processor
    names.clear()
    return {"seconds": seconds, "cpuSeconds": cpu_seconds, "printed": printed.getvalue()}


print(json.dumps(min((timed_run() for _ in range(runs)), key=lambda run: run["seconds"])))
