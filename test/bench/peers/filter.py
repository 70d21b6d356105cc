"""Times SciPy's zero-phase band-pass on a file of 64 float32 rows, and prints a sample of the result."""
import json
import sys
import time

import numpy as np
from scipy import signal

rows = np.fromfile(sys.argv[1], np.float32).reshape(64, -1).astype(np.float64)
sections = signal.butter(4, [1, 40], "bandpass", fs=256, output="sos")
seconds = []
for _ in range(3):
    started = time.perf_counter()
    filtered = [signal.sosfiltfilt(sections, row) for row in rows]
    seconds.append(time.perf_counter() - started)
started = time.perf_counter()
signal.sosfiltfilt(sections, rows)
at_once = time.perf_counter() - started
print(json.dumps({"seconds": min(seconds), "atOnceSeconds": at_once, "values": filtered[-1][::1000].tolist()}))
