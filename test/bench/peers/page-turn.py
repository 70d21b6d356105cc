"""Times a page turn in MNE's browser, from the key press to the drawn figure, with the same filters and size."""
import json
import sys
import time

import matplotlib
import mne
import numpy as np

matplotlib.use("Agg")
mne.set_log_level("ERROR")
mne.viz.set_browser_backend("matplotlib")
path, seconds = sys.argv[1], float(sys.argv[2])

raw = mne.io.read_raw_edf(path)
figure = raw.plot(duration=seconds, n_channels=len(raw.ch_names), highpass=1, lowpass=70, show=False)
figure.set_size_inches(1920 / figure.dpi, 1080 / figure.dpi)
figure.canvas.draw()
draws = []
figure.canvas.mpl_connect("draw_event", draws.append)

milliseconds = []
for _ in range(15):
    drawn, start, began = len(draws), figure.mne.t_start, time.perf_counter()
    figure._fake_keypress("shift+right")
    if len(draws) == drawn:
        figure.canvas.draw()
    milliseconds.append(1000 * (time.perf_counter() - began))
    assert figure.mne.t_start > start + seconds / 2, "the page did not turn"
print(json.dumps({"medianMs": float(np.median(milliseconds))}))
