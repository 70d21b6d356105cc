"""Writes cohorts.json: kappa from scikit-learn, and exact permutation tests from SciPy."""
import json
from pathlib import Path

import numpy as np
from scipy import stats
from sklearn.metrics import cohen_kappa_score, confusion_matrix

rng = np.random.default_rng(3)
first = rng.integers(0, 4, 60)
second = np.where(rng.random(60) < 0.6, first, rng.integers(0, 3, 60))
first_rows, second_rows = np.round(rng.normal(0, 1, 6), 1), np.round(rng.normal(1, 1, 7), 1)

reference = {
    "first": first.tolist(), "second": second.tolist(),
    "kappa": cohen_kappa_score(first, second), "confusion": confusion_matrix(first, second).tolist(),
    "permutation": {
        "first": first_rows.tolist(), "second": second_rows.tolist(),
        "p": stats.permutation_test((first_rows, second_rows), lambda a, b: abs(a.mean() - b.mean()), alternative="greater").pvalue,
    },
    "fisherP": stats.fisher_exact([[4, 36], [13, 27]])[1],
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
