"""The envelope GPFA detector at the 95th percentile, with MNE and SciPy. envelope.py FILE prints its onsets."""
import json
import sys
from fractions import Fraction

import mne
import numpy as np
from scipy import fft, signal

RATE = 100

raw = mne.io.read_raw(sys.argv[1], verbose="error")
x = raw.get_data([label for label in raw.ch_names if "ECG" not in label], units="uV")
ratio = Fraction(RATE, round(raw.info["sfreq"]))
x = signal.resample_poly(x, ratio.numerator, ratio.denominator, axis=1)
count = x.shape[1]
score = np.zeros(count)
for band in (0.3, 3), (8, 20):
    y = signal.sosfiltfilt(signal.butter(4, band, "bandpass", fs=RATE, output="sos"), x)
    score += np.log(np.abs(signal.hilbert(y, fft.next_fast_len(count))[:, :count])).sum(0)

threshold = np.percentile(score, 95)
starts, ends = np.flatnonzero(np.diff(score > threshold, prepend=False, append=False)).reshape(-1, 2).T
starts = starts[np.r_[True, starts[1:] - ends[:-1] >= 0.5 * RATE]]
print(json.dumps({"threshold": threshold, "onsets": (starts / RATE).tolist()}))
