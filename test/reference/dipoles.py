"""Scalp potentials of dipoles in a three-shell sphere, from MNE. Usage: python3 dipoles.py > dipoles.json"""
import json

import mne
import numpy as np

RADIUS, SCALP = 0.09, 0.33
mne.set_log_level("ERROR")
rng = np.random.default_rng(1)
places = rng.normal(size=(12, 3))
places = np.round(places / np.linalg.norm(places, axis=1, keepdims=True), 6)
positions = np.array([[0.1, 0.0, 0.2], [-0.55, 0.2, 0.3], [0.3, -0.45, 0.45]])
moments = np.array([[1.0, 0.0, 0.0], [-0.6, 0.0, 0.8], [0.0, 0.6, 0.8]])

names = [f"E{i}" for i in range(len(places))]
info = mne.create_info(names, 100, "eeg")
info.set_montage(mne.channels.make_dig_montage(dict(zip(names, places * RADIUS)), coord_frame="head"))
sphere = mne.make_sphere_model((0, 0, 0), RADIUS, relative_radii=(0.87, 0.92, 1), sigmas=(SCALP, SCALP / 40, SCALP))
dipoles = mne.Dipole(np.arange(3.0), positions * RADIUS, np.ones(3), moments, np.ones(3))
gain = mne.make_forward_dipole(dipoles, sphere, info)[0]["sol"]["data"] * 4 * np.pi * SCALP * RADIUS**2
cases = [
    {"position": p.tolist(), "moment": m.tolist(), "potentials": np.round(g.astype(float), 4).tolist()}
    for p, m, g in zip(positions, moments, gain.T)
]
print(json.dumps({"places": places.tolist(), "cases": cases}))
