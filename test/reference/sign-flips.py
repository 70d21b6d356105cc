"""Writes sign-flips.json: SciPy's t on ten events, and p from the largest t² under every pattern of signs."""
import json
from itertools import product
from pathlib import Path

import numpy as np
from scipy.stats import ttest_1samp

differences = np.round(np.random.default_rng(2).normal(size=(10, 5)) + [2, -1, 0.7, 0, 0], 3)
signs = np.array(list(product([1, -1], repeat=10)))
f = ttest_1samp(signs[:, :, None] * differences, 0, axis=1).statistic ** 2
p = (f.max(axis=1)[:, None] >= f[0] * (1 - 1e-9)).mean(axis=0)
reference = {"differences": differences.T.tolist(), "f": f[0].tolist(), "p": p.tolist()}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
