"""The single-channel matched filter with its ROC threshold, with MNE and SciPy.

matched-filter.py FILE MARKS.tsv prints the events found.
"""
import csv
import json
import sys

import mne
import numpy as np
from scipy import signal

raw = mne.io.read_raw(sys.argv[1], preload=True, verbose="error")
raw.set_eeg_reference("average", verbose="error")
rate = raw.info["sfreq"]
sections = np.vstack(
    [signal.butter(2, 1, "highpass", fs=rate, output="sos"), signal.butter(2, 45, fs=rate, output="sos")]
    + [signal.tf2sos(*signal.iirnotch(hz, 4, fs=rate)) for hz in (50, 60)]
)
raw.apply_function(lambda x: signal.sosfiltfilt(sections, x), verbose="error")
with open(sys.argv[2]) as table:
    marks = np.array([round(float(row["onset"]) * rate) for row in csv.DictReader(table, delimiter="\t")])

reach, before, after, refractory = (round(seconds * rate) for seconds in (0.02, 0.08, 0.22, 0.2))
at_marks = np.mean([raw.get_data(start=mark, stop=mark + 1)[:, 0] for mark in marks], axis=0)
target = np.abs(at_marks).argmax()
x = raw.get_data(picks=[target])[0]
sign = np.sign(at_marks[target])
peaks = [mark - reach + (sign * x[mark - reach : mark + reach + 1]).argmax() for mark in marks]
template = np.mean([x[peak - before : peak + after] for peak in peaks], axis=0)

match = signal.oaconvolve(x, (template - template.mean())[::-1])[after - 1 : after - 1 + len(x)]
match *= 100 / match.max()
found, _ = signal.find_peaks(match, height=1, distance=refractory)
of_marks = np.array([match[peak - reach : peak + reach + 1].max() for peak in peaks])
thresholds = np.arange(99, 0, -1)
hits = (of_marks[:, None] >= thresholds).sum(0)
others = (match[found][:, None] >= thresholds).sum(0) - hits
threshold = thresholds[(hits / len(marks) - others / (len(x) / refractory - len(marks))).argmax()]
events = [{"onset": at / rate} for at in found[match[found] >= threshold]]
print(json.dumps({"events": events, "threshold": int(threshold), "targetElectrode": raw.ch_names[target]}))
