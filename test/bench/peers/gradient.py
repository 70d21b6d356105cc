"""Sliding-average gradient removal and decimation. Usage: gradient.py RAW.vhdr OUT.npy"""
import json
import sys

import mne
import numpy as np
from scipy import fft, signal

VOLUMES, OUTPUT_HZ, MARGIN = 25, 250, 64

raw = mne.io.read_raw_brainvision(sys.argv[1], preload=True, verbose="error")
rate = int(raw.info["sfreq"])
marks = raw.annotations
starts = np.round(marks.onset[["R128" in text for text in marks.description]] * rate).astype(int)
length = int(np.median(np.diff(starts)))
size = fft.next_fast_len(length + 2 * MARGIN, real=True)
index = starts[:, None] - MARGIN + np.arange(size)
first = np.clip(np.arange(len(starts)) - VOLUMES // 2, 0, len(starts) - VOLUMES)


def channel(number):
    return (raw.get_data(picks=[number])[0] * 1e6).astype(np.float32)


# Each volume's delay against the first, from a parabola through the cross-correlation's peak.
spectra = fft.rfft(channel(0)[index])
lags = np.roll(fft.irfft(spectra * spectra[0].conj(), size), 4, axis=1)[:, :9]
peak = lags[:, 1:-1].argmax(axis=1) + 1
before, top, after = (lags[np.arange(len(starts)), peak + step] for step in (-1, 0, 1))
delays = peak - 4 + (before - after) / (2 * (before - 2 * top + after))
turn = np.exp(2j * np.pi * delays[:, None] * fft.rfftfreq(size)).astype(np.complex64)

cleaned = []
for number in range(len(raw.ch_names)):
    x = channel(number)
    totals = np.cumsum(fft.rfft(x[index]) * turn, axis=0)
    totals = np.concatenate([np.zeros_like(totals[:1]), totals])
    templates = fft.irfft((totals[first + VOLUMES] - totals[first]) / VOLUMES * turn.conj(), size)
    for start, end, template in zip(starts, [*starts[1:], starts[-1] + length], templates):
        x[start:end] -= template[MARGIN : MARGIN + end - start]
    cleaned.append(signal.resample_poly(x, 1, rate // OUTPUT_HZ))

np.save(sys.argv[2], np.array(cleaned, np.float32))
print(json.dumps({"volumes": len(starts), "samples": len(cleaned[0])}))
