"""Scalp fields of dipoles, from MNE. Usage: python3 source.py > source.json

Positions are mm in the head frame, and each field is scaled to 1,000 at its largest.
  same      the program's own spheres, for the forward model
  other     four shells of other radii and conductivities, with MNE's fit of some in the program's spheres
  shaped    boundary elements in the shape of FreeSurfer's average head
"""
import json
import os

import mne
import numpy as np
from mne.io.constants import FIFF
from scipy.spatial import cKDTree

mne.set_log_level("ERROR")
rng = np.random.default_rng(26)
TEN_TWENTY = "Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2".split()
NAMES = TEN_TWENTY + """Fpz AF7 AF3 AFz AF4 AF8 F5 F1 F2 F6 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 T9 C5 C1 C2 C6 T10
    TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P5 P1 P2 P6 PO7 PO3 POz PO4 PO8 Oz Iz""".split()
info = mne.create_info(NAMES, 100, "eeg").set_montage("standard_1005")
places = np.array([channel["loc"][:3] for channel in info["chs"]])
radius, centre, _ = mne.bem.fit_sphere_to_headshape(info, dig_kinds="eeg", units="m")
mm = lambda metres: np.round(1000 * np.asarray(metres, float), 1).tolist()
unit = lambda vectors: vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def cases(positions, model, info, trans=None):
    moments = np.round(unit(rng.normal(size=positions.shape)), 3)
    ones = np.ones(len(positions))
    dipoles = mne.Dipole(np.arange(len(ones)), positions, ones, moments, ones)
    gain = mne.make_forward_dipole(dipoles, model, info, trans)[0]["sol"]["data"].T
    gain = gain - gain.mean(axis=1, keepdims=True)
    return [
        {"positionMm": mm(p), "moment": m.tolist(), "field": np.round(1000 * g / abs(g).max()).astype(int).tolist()}
        for p, m, g in zip(positions, moments, gain)
    ]


def directions(count):
    """Above the base of the brain, and clear of the midline so that each has a side."""
    drawn = unit(rng.normal(size=(20 * count, 3)))
    return drawn[(drawn[:, 2] > -0.3) & (abs(drawn[:, 0]) > 0.3)][:count]


def in_sphere(count):
    return centre + radius * directions(count) * rng.uniform(0.45, 0.75, (count, 1))


on_sphere = mne.create_info(NAMES, 100, "eeg").set_montage(
    mne.channels.make_dig_montage(dict(zip(NAMES, centre + radius * unit(places - centre))), coord_frame="head")
)
own = mne.make_sphere_model(centre, radius, None, (0.87, 0.92, 1), (0.33, 0.33 / 40, 0.33))
same = cases(in_sphere(6), own, on_sphere)

other = []
for radii, sigmas in [((0.9, 0.92, 0.97, 1), (0.33, 1, 0.004, 0.33)), ((0.85, 0.88, 0.94, 1), (0.3, 1.5, 0.012, 0.4))]:
    other += cases(in_sphere(12), mne.make_sphere_model(centre, radius, None, radii, sigmas), info)

few = mne.pick_info(on_sphere, range(19))
evoked = mne.EvokedArray(1e-8 * np.array([case["field"][:19] for case in other[::4]]).T, few)
evoked.set_eeg_reference(projection=True)
for case, position in zip(other[::4], mne.fit_dipole(evoked, mne.make_ad_hoc_cov(few), own, min_dist=2)[0].pos):
    case["fittedMm"] = mm(position)

folder = os.path.join(os.path.dirname(mne.__file__), "data", "fsaverage")
trans = mne.read_trans(os.path.join(folder, "fsaverage-trans.fif"))
middle = np.array([0, -0.02, 0.005])
mesh = mne.surface._get_ico_surface(3)


def radii_of(name, towards):
    points = mne.read_bem_surfaces(os.path.join(folder, name))[0]["rr"] - middle
    return np.linalg.norm(points, axis=1)[cKDTree(unit(points)).query(towards, 4)[1]].mean(axis=1)


inner = radii_of("fsaverage-inner_skull-bem.fif", mesh["rr"])
scalp = np.maximum(radii_of("fsaverage-head.fif", mesh["rr"]), inner + 0.012)
shells = [dict(rr=1000 * (middle + mesh["rr"] * r[:, None]), tris=mesh["tris"]) for r in (inner, inner + 0.006, scalp)]
ids = [FIFF.FIFFV_BEM_SURF_ID_BRAIN, FIFF.FIFFV_BEM_SURF_ID_SKULL, FIFF.FIFFV_BEM_SURF_ID_HEAD]
bem = mne.make_bem_solution(mne.bem._surfaces_to_bem(shells, ids, (0.3, 0.006, 0.3)))
towards = directions(16)
temporal = [[s * x, y, z] for s in (-1, 1) for x, y, z in [(42, 6, -28), (54, -12, -18), (56, -34, -8), (40, -16, -24)]]
depths = radii_of("fsaverage-inner_skull-bem.fif", towards)[:, None] - 0.018
standard = np.vstack([middle + towards * depths, np.array(temporal) / 1000])
shaped = cases(mne.transforms.apply_trans(mne.transforms.invert_transform(trans), standard), bem, info, trans)
for case, position in zip(shaped, standard):
    case["standardMm"] = mm(position)

sphere = {"centreMm": mm(centre), "radiusMm": mm(radius)}
print(json.dumps({"names": NAMES, "placesMm": mm(places), "sphere": sphere, "same": same, "other": other, "shaped": shaped}))
