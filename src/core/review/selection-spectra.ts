import { bandPower, type Spectrum, spectrogram, welch } from '../dsp/spectrum.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, channelName, type Recording, sampleRange } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { argMax, clamp } from '../stats/descriptive.ts';

export interface TraceSpectra {
  spectrum: Spectrum;
  peakHz: number;
  /** Where delta is strongest: a faster rhythm that stands clear of its slope, if there is one. */
  fasterPeakHz: number | null;
  /** Evenly spread over the selection. */
  columns: Spectrum[];
}

export interface BandMap {
  name: string;
  lowHz: number;
  highHz: number;
  electrodes: string[];
  powerUv2: number[];
}

/** The bands of the IFCN glossary (Kane et al. 2017), with delta from 1 Hz. */
const BANDS = [
  { name: 'Delta', lowHz: 1, highHz: 4 },
  { name: 'Theta', lowHz: 4, highHz: 8 },
  { name: 'Alpha', lowHz: 8, highHz: 13 },
  { name: 'Beta', lowHz: 13, highHz: 30 },
];
const [DELTA] = BANDS;
const SELECTION_SECONDS = { least: 0.25, most: 300 };
const WELCH_SECONDS = 2;
const HIGHEST_HZ = 45;
/** A second peak's power, against the deepest trough between it and the delta band, and against the first. */
const CLEAR_PEAK = { overTrough: 4, ofStrongest: 0.1 };
const COLUMNS = 64;

/** The spectrum and spectrogram of a recording's one channel over a selection. */
export function traceSpectra(trace: Recording, span: Span): TraceSpectra {
  const { rateHz } = trace.channels[0];
  const [whole] = selectionSpectra(trace, span);
  const spectrum = lowPart(whole);
  // The windows reach outside the selection, so that their centres cover all of it.
  const windowSeconds = clamp(span.duration / 4, 0.5, WELCH_SECONDS);
  const hopSeconds = span.duration / COLUMNS;
  const { start, end } = sampleRange(
    { onset: span.onset + (hopSeconds - windowSeconds) / 2, duration: span.duration + windowSeconds },
    rateHz,
  );
  const columns = spectrogram(trace.read([0], start, end - start)[0], rateHz, windowSeconds, hopSeconds);
  return { spectrum, ...peaksOf(spectrum), columns: columns.slice(0, COLUMNS).map(lowPart) };
}

function peaksOf({ stepHz, density }: Spectrum): Pick<TraceSpectra, 'peakHz' | 'fasterPeakHz'> {
  const [lowest, theta] = [DELTA.lowHz, DELTA.highHz].map((hz) => Math.ceil(hz / stepHz));
  const peak = lowest + argMax(density.subarray(lowest));
  const clear = density.map((value, bin) =>
    bin > theta && value > CLEAR_PEAK.overTrough * Math.min(...density.subarray(theta, bin)) ? value : 0,
  );
  const faster = argMax(clear);
  const isNamed = peak <= theta && clear[faster] > CLEAR_PEAK.ofStrongest * density[peak];
  return { peakHz: peak * stepHz, fasterPeakHz: isNamed ? faster * stepHz : null };
}

/** Each electrode's power in each band. `eeg` comes from `mappableEeg`. */
export function bandMaps(eeg: Recording, span: Span): BandMap[] {
  const spectra = selectionSpectra(eeg, span);
  const electrodes = eeg.channels.map(channelName);
  return BANDS.map((band) => ({
    ...band,
    electrodes,
    powerUv2: spectra.map((spectrum) => bandPower(spectrum, band.lowHz, band.highHz)),
  }));
}

function selectionSpectra(recording: Recording, span: Span): Spectrum[] {
  const { least, most } = SELECTION_SECONDS;
  if (span.duration < least || span.duration > most) {
    throw new InputError(`A spectrum needs a selection of between ${least} and ${most} s.`);
  }
  const { rateHz } = recording.channels[0];
  const { start, end } = sampleRange(span, rateHz);
  const windowSeconds = Math.min(WELCH_SECONDS, (end - start) / rateHz);
  const spectra =
    end - start < 4
      ? []
      : recording
          .read(allChannels(recording), start, end - start)
          .map((signal) => welch(signal, rateHz, windowSeconds));
  if (!spectra[0]?.density.length)
    throw new InputError('The selection holds too little recorded signal for a spectrum.');
  return spectra;
}

function lowPart({ stepHz, density }: Spectrum): Spectrum {
  return { stepHz, density: density.slice(0, Math.floor(HIGHEST_HZ / stepHz) + 1) };
}
