"""Writes spline.json: MNE's spherical-spline weights between fixed places on the sphere."""
import json
from pathlib import Path

import numpy as np
from mne.channels.interpolation import _make_interpolation_matrix

places = np.random.default_rng(1).normal(size=(24, 3))
places[:, 2] = np.abs(places[:, 2]) - 0.2
places /= np.linalg.norm(places, axis=1, keepdims=True)
known, wanted = places[:19], places[19:]
reference = {
    "from": known.tolist(),
    "to": wanted.tolist(),
    "cases": [
        {"smoothing": alpha, "weights": np.round(_make_interpolation_matrix(known, wanted, alpha), 9).tolist()}
        for alpha in (1e-5, 1e-8)
    ],
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
