"""Writes sign-flips.json: MNE's exact permutation t-test, corrected by the largest t, on ten events."""
import json
from pathlib import Path

import numpy as np
from mne.stats import permutation_t_test

differences = np.round(np.random.default_rng(2).normal(size=(10, 5)) + [2, -1, 0.7, 0, 0], 3)
t, p, _ = permutation_t_test(differences, n_permutations="all", verbose=False)
reference = {"differences": differences.T.tolist(), "f": (t**2).tolist(), "p": p.tolist()}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
