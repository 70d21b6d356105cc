"""Writes spectra.json: SciPy's Welch spectrum and analytic signal of a fixed chirp."""
import json
from pathlib import Path

import numpy as np
from scipy import signal

n = np.arange(3000)
x = 40 * np.sin(1e-4 * n**2 * np.pi) + 15 * np.cos(0.05 * n)
EVERY = 37
analytic = signal.hilbert(x)
reference = {
    "every": EVERY,
    "welch": np.round(signal.welch(x + 300, 250, nperseg=500)[1][::5], 5).tolist(),
    "hilbert": np.round(analytic.imag[::EVERY], 4).tolist(),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
