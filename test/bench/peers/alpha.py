"""The alpha features and score of a whole recording with MNE. Arguments: the recording and the reference."""
import json
import sys

import mne
import numpy as np

mne.set_log_level("ERROR")
raw = mne.io.read_raw_edf(sys.argv[1], preload=True).set_channel_types({"ECG": "ecg"})
raw.resample(128).filter(1, 45, method="iir", iir_params={"order": 8, "ftype": "butter"}, picks="all").set_eeg_reference()
ica = mne.preprocessing.ICA(n_components=18, method="fastica", random_state=1, max_iter=100).fit(raw, decim=2)
# The simulation has one eye source. MNE's second candidate is frontal background, which also correlates with Fp2.
eyes = ica.find_bads_eog(raw, ch_name=["Fp1", "Fp2"])[0][:1]
heart = ica.find_bads_ecg(raw, method="correlation")[0]
ica.apply(raw, exclude=eyes + heart)

anodes, cathodes = "F7 F8 T7 T8 P7 P8 O1 O2".split(), "F3 F4 C3 C4 P3 P4 P3 P4".split()
pairs = raw.get_data(anodes) - raw.get_data(cathodes)
windows = pairs[:, : pairs.shape[1] // 1280 * 1280].reshape(8, -1, 1280)
psd, hz = mne.time_frequency.psd_array_multitaper(windows, 128, bandwidth=0.6)
power = lambda low, high: psd[..., (hz > low - 0.05) & (hz < high - 0.05)].sum(axis=-1)
features = np.log(np.concatenate([power(7.5, 10.5), power(10.5, 13.5)]) / np.tile(power(0.5, 40), (2, 1)))

quantiles = json.load(open(sys.argv[2]))["quantiles"]
levels = (np.arange(200) + 0.5) / 200
probabilities = [np.interp(values, own, levels) for values, own in zip(features, quantiles)]
print(json.dumps({"score": np.exp(np.log(probabilities).mean(axis=0)).mean(), "logShares": features.mean(axis=1).tolist()}))
