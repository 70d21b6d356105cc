"""Writes filters.json: SciPy's zero-phase filters and resampling of a fixed signal."""
import json
from pathlib import Path

import numpy as np
from scipy import signal

n = np.arange(3000)
x = 40 * np.sin(1e-4 * n**2 * np.pi) + 15 * np.cos(0.05 * n) + 300
EVERY = 97
filters = [(4, 0.3, 3), (4, 8, 20), (3, 0.5, 55), (8, 1, 45), (1, 1, None), (2, None, 70), (5, None, 30)]


def butter(order, low, high):
    kind = "bandpass" if low and high else "highpass" if low else "lowpass"
    return signal.butter(order, [low, high] if low and high else low or high, kind, fs=256, output="sos")


def thin(values):
    return np.round(values[::EVERY], 5).tolist()


reference = {
    "every": EVERY,
    "butterworth": [
        {"order": o, "lowHz": lo, "highHz": hi, "values": thin(signal.sosfiltfilt(butter(o, lo, hi), x))}
        for o, lo, hi in filters
    ],
    "notch": thin(signal.sosfiltfilt(signal.tf2sos(*signal.iirnotch(50, 30, 256)), x)),
    "resampled": {hz: thin(signal.resample_poly(x - 300, hz, 256, padtype="edge")) for hz in (100, 128, 500)},
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
