"""Writes spikes.json: the elliptic filter, an autoregressive fit, Lilliefors's distance and a Rand index."""
import json
from pathlib import Path

import numpy as np
from scipy import linalg, signal
from sklearn.metrics import adjusted_rand_score
from statsmodels.stats.diagnostic import lilliefors

random = np.random.default_rng(1)
x = random.normal(size=60).round(3)
lags = np.correlate(x, x, "full")[59:65]
first, second = random.integers(3, size=(2, 30))
second[:18] = first[:18]
reference = {
    "signal": x.tolist(),
    "elliptic": signal.sosfiltfilt(signal.ellip(4, 0.1, 40, [4, 50], "bandpass", fs=250, output="sos"), x).round(6).tolist(),
    "lags": lags.tolist(),
    "predictors": linalg.solve_toeplitz(lags[:-1], lags[1:]).tolist(),
    "lilliefors": lilliefors(x)[0],
    "labellings": [first.tolist(), second.tolist()],
    "adjustedRand": adjusted_rand_score(first, second),
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
