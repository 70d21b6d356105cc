"""Times SciPy's zero-phase band-pass, and prints a sample of the result. filter.py ROW.f32 CHANNELS"""
import json
import sys
import time

import numpy as np
from scipy import signal

rows = np.tile(np.fromfile(sys.argv[1], np.float32).astype(np.float64), (int(sys.argv[2]), 1))
sections = signal.butter(4, [1, 40], "bandpass", fs=256, output="sos")
seconds = []
for _ in range(3):
    started = time.perf_counter()
    filtered = [signal.sosfiltfilt(sections, row) for row in rows]
    seconds.append(time.perf_counter() - started)
print(json.dumps({"seconds": min(seconds), "values": filtered[-1][::1000].tolist()}))
