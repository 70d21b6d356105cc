"""Writes bursts.json: the envelope score, the Stockwell transform and burst features, from SciPy."""
import json
from pathlib import Path

import numpy as np
from scipy import signal


def signals(channels, rate, seconds):
    t, channel = np.arange(seconds * rate) / rate, np.arange(channels)[:, None]
    total = 0
    for tone, hz in enumerate([0.7, 1.9, 5.3, 10.1, 14.7, 23.3, 41.9]):
        size = 1.2 + np.sin(0.37 * (tone + 1) * t + channel * tone)
        total = total + 30 * size**2 / (2 + hz) * np.sin(2 * np.pi * (hz + 0.05 * channel) * t + tone)
    return total


def band_pass(x, order, band, rate):
    return signal.sosfiltfilt(signal.butter(order, band, "bandpass", fs=rate, output="sos"), x)


def stockwell(x):
    t = np.arange(-1600, 1601) / 200
    wavelets = [f / np.sqrt(2 * np.pi) * np.exp(-((t * f) ** 2) / 2 - 2j * np.pi * f * t) for f in range(1, 51)]
    return np.abs([signal.fftconvolve(x, wavelet[None], "same", axes=1) for wavelet in wavelets])


x = signals(5, 100, 400)
score = sum(np.log(np.abs(signal.hilbert(band_pass(x, 4, band, 100)))).sum(0) for band in [(0.3, 3), (8, 20)])

x = signals(5, 200, 30)
transform = stockwell(x[:1])[:, 0, 3000]
image = stockwell(np.diff(band_pass(x - x.mean(0), 3, (0.5, 55), 200), prepend=0))
above = image > 300
bursts = []
for start, end in np.flatnonzero(np.diff(above[:, 0].any(0), prepend=False, append=False)).reshape(-1, 2):
    if end - start < 20 or start < 1000 or end > 5000:
        continue
    mask, part = above[:, 0, start:end], image[:, 0, start:end]
    spread = (above[:, :, start:end] & mask[:, None]).sum() / (5 * mask.sum())
    bands = [part[a - 1 : b].mean() for a, b in [(2, 4), (4, 7), (8, 12), (12, 15), (15, 30), (30, 50)]]
    height = np.ptp(np.flatnonzero(mask.any(1))) + 1
    peak = part.max(1).argmax() + 1
    bursts.append([start / 200, height, (end - start) / 200, spread, mask.mean(), peak, *bands, part[mask].mean()])

values = {"score": score[10000:30000:499], "transform": transform, "bursts": bursts}
text = json.dumps({key: np.round(np.array(value, float), 5).tolist() for key, value in values.items()})
Path(__file__).with_suffix(".json").write_text(text + "\n")
