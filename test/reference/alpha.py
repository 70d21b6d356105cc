"""Writes alpha.json: tapers, multitaper spectra, distances and geometric means from SciPy and MNE."""
import json
from pathlib import Path

import numpy as np
from mne.time_frequency import psd_array_multitaper
from scipy import signal, stats

n = np.arange(1280)
x = 30 * np.sin(2 * np.pi * 9.7 * n / 128) + 20 * np.sin(7e-4 * n**2) + 8 * np.cos(0.11 * n) + 5
tapers = signal.windows.dpss(1280, 3, 5)
hz, _ = signal.periodogram(x, 128)
density = np.mean([signal.periodogram(x, 128, window=taper)[1] for taper in tapers], axis=0)
by_mne, _ = psd_array_multitaper(x, 128, bandwidth=0.6, normalization="full", verbose=False)


def log_shares(psd):
    power = lambda low, high: psd[(hz > low - 0.05) & (hz < high - 0.05)].sum()
    return [np.log(power(*band) / power(0.5, 40)) for band in ((7.5, 10.5), (10.5, 13.5))]


rng = np.random.default_rng(2)
samples = [(np.round(rng.normal(0, 1, m), d), np.round(rng.normal(0.6, 2, k), d)) for m, k, d in ((7, 30, 3), (12, 9, 0))]
probabilities = np.round(rng.uniform(0.01, 0.99, 16), 3)

reference = {
    "tapers": np.round(tapers[:, ::101], 9).tolist(),
    "density": density[::9].tolist(),
    "logShares": {"scipy": log_shares(density), "mne": log_shares(by_mne)},
    "wasserstein": [{"a": a.tolist(), "b": b.tolist(), "distance": stats.wasserstein_distance(a, b)} for a, b in samples],
    "geometricMean": {
        "probabilities": probabilities.tolist(),
        "all": stats.gmean(probabilities),
        "frontotemporal": stats.gmean(probabilities[[0, 1, 2, 3, 8, 9, 10, 11]]),
        "frontotemporalHigh": stats.gmean(probabilities[8:12]),
    },
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
