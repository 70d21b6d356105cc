"""Reads EDF files with MNE, and with EDFlib (the reader of EDFbrowser's author) where Debian's libedf1 is installed."""
import ctypes
import ctypes.util
import json
import sys

import mne

SAMPLES = 2000


def by_mne(path):
    every = mne.io.read_raw_edf(path, stim_channel=None, verbose="error")
    # MNE resamples every channel to the fastest, so the first is read on its own.
    raw = mne.io.read_raw_edf(path, stim_channel=None, exclude=every.ch_names[1:], verbose="error")
    microvolts = raw.get_data(picks=[0], stop=SAMPLES)[0] * 1e6
    return {"values": microvolts.tolist(), "labels": list(every.annotations.description)}


def by_edflib(path):
    name = ctypes.util.find_library("edf")
    if not name:
        return None
    library = ctypes.CDLL(name)
    header = ctypes.create_string_buffer(8_000_000)
    failed = library.edfopen_file_readonly(path.encode(), header, 2)
    handle, error = (ctypes.c_int * 2).from_buffer(header)
    if failed:
        return {"error": error}
    values = (ctypes.c_double * SAMPLES)()
    count = library.edfread_physical_samples(handle, 0, SAMPLES, values)
    library.edfclose_file(handle)
    return {"values": values[:count]}


print(json.dumps([{"mne": by_mne(path), "edflib": by_edflib(path)} for path in sys.argv[1:]]))
