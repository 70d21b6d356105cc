"""Reference values for the fMRI tests, from SciPy and statsmodels. Run: python3 fmri.py > fmri.json"""
import base64, io, json
import numpy as np
import statsmodels.api as sm
from scipy import io as matlab, linalg, ndimage, optimize

rng = np.random.default_rng(1)

volume = rng.integers(0, 100, (9, 8, 7)).astype(float)
to_voxels = np.array([[0.99, 0.05, 0, 0.3], [-0.05, 0.99, 0.03, 0.2], [0, -0.03, 1, 0.45]])
moved = ndimage.affine_transform(volume, to_voxels[:, :3], to_voxels[:, 3], order=4, mode="mirror")

scans, voxels = 60, 12
design = np.column_stack([np.ones(scans), rng.normal(size=(scans, 5)).round(2)])
correlation = lambda lag1: linalg.toeplitz([0.2**k * (1 + k * (lag1 / 0.2 - 1)) if k <= 5 else 0 for k in range(scans)])
series = linalg.cholesky(correlation(0.35), lower=True) @ rng.normal(size=(scans, voxels)) + 0.4 * design[:, [3]]
series = series.round(2)
scaled = series / np.sqrt(np.linalg.lstsq(design, series, rcond=None)[1])


def deviance(lag1):
    precision = np.linalg.inv(correlation(lag1))
    information = design.T @ precision @ design
    residual = precision - precision @ design @ np.linalg.solve(information, design.T @ precision)
    squares = np.trace(scaled.T @ residual @ scaled)
    return (scans - 6) * np.log(squares) - np.linalg.slogdet(precision)[1] + np.linalg.slogdet(information)[1]


lag1 = optimize.minimize_scalar(deviance, bounds=(-0.4, 0.66), method="bounded").x
fits = [sm.GLS(column, design, sigma=correlation(lag1)).fit() for column in series.T]


def mat_file(name, **options):
    stream = io.BytesIO()
    matlab.savemat(stream, {name: np.array([[3.0, 0, 0, -93], [0, 3, 0, -90], [0, 0, 4.5, -50], [0, 0, 0, 1]])}, **options)
    return base64.b64encode(stream.getvalue()).decode()


print(json.dumps({
    "spline": {"volume": volume.ravel("F").astype(int).tolist(), "toVoxels": to_voxels.ravel().tolist(), "moved": moved.ravel("F").round(3).tolist()},
    "model": {
        "columns": design.T[1:].tolist(), "series": series.ravel().tolist(), "lag1": lag1,
        "t": [fit.tvalues[3] for fit in fits], "f": [float(fit.f_test(np.eye(6)[3:]).fvalue) for fit in fits],
    },
    "matFiles": {"level4": mat_file("M", format="4"), "level5": mat_file("mat"), "compressed": mat_file("mat", do_compression=True)},
}, separators=(",", ":")))
