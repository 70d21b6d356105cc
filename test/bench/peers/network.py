"""A functional network over all clean epochs, with MNE, SciPy and NumPy.

network.py MEASURE PERMUTATIONS FILE... prints one matrix for each file.
"""
import json
import sys

import mne
import numpy as np
from scipy import fft, ndimage, signal

BANDS = {"cc": (0.5, 55), "delta": (2, 4), "theta": (4.5, 7.5), "alpha": (8, 12.5), "beta": (13, 30)}
BATCH = 50


def band_pass(x, band, rate):
    return signal.sosfiltfilt(signal.butter(3, band, "bandpass", fs=rate, output="sos"), x)


def artefacts(x, rate):
    y = band_pass(x, (1.5, 40), rate)
    extreme = (np.abs(y - y.mean(1, keepdims=True)) > 7.5 * y.std(1, keepdims=True)).any(0)
    return ndimage.maximum_filter1d(extreme, 2 * round(0.9 * rate) + 1)


def cut(x, length):
    count = x.shape[-1] // length
    return np.moveaxis(x[..., : count * length].reshape(*x.shape[:-1], count, length), -2, 0)


def correlation_measure(epochs, rate):
    n, most = epochs.shape[-1], round(0.2 * rate)
    lags = np.r_[0 : most + 1, -most:0]
    epochs = (epochs - epochs.mean(-1, keepdims=True)) / epochs.std(-1, keepdims=True) / np.sqrt(n)
    spectra = fft.rfft(epochs, 2 * n)
    auto = fft.irfft(np.abs(spectra) ** 2)
    i, j = np.triu_indices(epochs.shape[1], 1)

    def measure(a, b):
        r = np.abs(fft.irfft(spectra[a][:, i] * spectra[b].conj()[:, j])[..., lags])
        lag = np.abs(lags[r.argmax(-1)])
        bartlett = (auto[a] @ auto[b].transpose(0, 2, 1))[:, i, j]
        return np.arctanh(r.max(-1)) / np.sqrt(bartlett / (n - lag)), lag > 0

    return measure


def phase_measure(epochs):
    i, j = np.triu_indices(epochs.shape[1], 1)

    def measure(a, b):
        lead = (epochs[a][:, i] * epochs[b].conj()[:, j]).imag
        return np.abs(lead.mean(-1)) / np.abs(lead).mean(-1), True

    return measure


def network(path, name, permutations):
    raw = mne.io.read_raw(path, verbose="error")
    rate = raw.info["sfreq"]
    x = raw.get_data([label for label in raw.ch_names if "ECG" not in label])
    x -= x.mean(0)
    length = round(rate if name == "cc" else 2 * rate)
    keep = ~cut(artefacts(x, rate), length).any(-1)
    y = band_pass(x, BANDS[name], rate)
    if name == "cc":
        measure = correlation_measure(cut(y, length)[keep], rate)
    else:
        measure = phase_measure(cut(signal.hilbert(y), length)[keep])

    count = int(keep.sum())
    permutations = min(permutations, count * (count - 1))
    step, first = np.divmod(np.random.default_rng(0).choice(count * (count - 1), permutations, replace=False), count)
    second = (first + 1 + step) % count
    null = [measure(first[k : k + BATCH], second[k : k + BATCH])[0] for k in range(0, permutations, BATCH)]
    threshold = np.percentile(np.concatenate(null), 95, axis=0)
    significant = 0
    for k in range(0, count, BATCH):
        value, lagged = measure(slice(k, k + BATCH), slice(k, k + BATCH))
        significant = significant + ((value > threshold) & lagged).sum(0)
    matrix = np.zeros((len(x), len(x)))
    matrix[np.triu_indices(len(x), 1)] = significant / count
    return {"matrix": (matrix + matrix.T).tolist(), "epochs": count}


print(json.dumps([network(path, sys.argv[1], int(sys.argv[2])) for path in sys.argv[3:]]))
