"""Time-frequency bursts at Fz with their features and clusters, with MNE and SciPy. bursts.py FILE prints them."""
import json
import sys
from fractions import Fraction

import mne
import numpy as np
from scipy import ndimage, signal
from scipy.cluster import vq

RATE, THRESHOLD = 200, 250
BANDS = (2, 4), (4, 7), (8, 12), (12, 15), (15, 30), (30, 50)


def band_pass(x, band):
    return signal.sosfiltfilt(signal.butter(3, band, "bandpass", fs=RATE, output="sos"), x)


raw = mne.io.read_raw(sys.argv[1], verbose="error")
names = [label for label in raw.ch_names if "ECG" not in label]
ratio = Fraction(RATE, round(raw.info["sfreq"]))
x = signal.resample_poly(raw.get_data(names, units="uV"), ratio.numerator, ratio.denominator, axis=1)
x -= x.mean(0)
y = band_pass(x, (1.5, 40))
extreme = (np.abs(y) > 7.5 * y.std(1, keepdims=True)).any(0)
clean = ~ndimage.maximum_filter1d(extreme, 2 * round(0.9 * RATE) + 1)
x = band_pass(x, (0.5, 55))
x = np.diff(x, prepend=x[:, :1])

lead = next(index for index, name in enumerate(names) if "Fz" in name)
image, shared = np.empty((2, 50, x.shape[1]))
for hz in range(1, 51):
    reach = -(-4 * RATE // hz)
    t = np.arange(-reach, reach + 1) / RATE
    wavelet = hz / np.sqrt(2 * np.pi) * np.exp(-((t * hz) ** 2) / 2 - 2j * np.pi * hz * t)
    magnitude = np.abs(signal.oaconvolve(x, wavelet[None], "same", axes=1))
    image[hz - 1], shared[hz - 1] = magnitude[lead], (magnitude > THRESHOLD).mean(0)

above = (image > THRESHOLD) & clean
onsets, features = [], []
for start, end in np.flatnonzero(np.diff(above.any(0), prepend=False, append=False)).reshape(-1, 2):
    if end - start < 0.1 * RATE:
        continue
    mask, part = above[:, start:end], image[:, start:end]
    shape = [np.ptp(np.flatnonzero(mask.any(1))) + 1, (end - start) / RATE, shared[:, start:end][mask].mean()]
    powers = [part[low - 1 : high].mean() for low, high in BANDS]
    onsets.append(start / RATE)
    features.append([*shape, mask.mean(), part.max(1).argmax() + 1, *powers])

features = np.array(features, float)
_, clusters = vq.kmeans2((features - features.mean(0)) / features.std(0), 12, minit="++", seed=1)
print(json.dumps({"onsets": onsets, "features": features.tolist(), "clusters": clusters.tolist()}))
