/** The mean spectrogram around a patient's events, and the two bands it shows (Omidvarnia 2020, section 2.3). */
import { namesOf } from '../eeg/working-eeg.ts';
import { meanOver } from '../dsp/band-power.ts';
import { bandPower, periodograms, spectrogram } from '../dsp/spectrum.ts';
import { endOf, type Span } from '../eeg/events.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { argMax, mean } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { type Bands, PAPER_BANDS } from './envelope-score.ts';
import { GPFA_RATE_HZ } from './scene.ts';

/** One-second windows, so row r is r Hz. */
const WINDOW_SECONDS = 1;
export const SIGNATURE = { reachSeconds: 3, hopSeconds: 0.1, highestHz: 35 };
const COLUMNS = Math.round((2 * SIGNATURE.reachSeconds) / SIGNATURE.hopSeconds) + 1;
const MOST_EVENTS = 60;
const BEFORE_SECONDS = 1;
const AFTER_SECONDS = 2;
/** The slow peak is sought up to the first of these, and the low band ends by the second. */
const LOW_PEAK_HZ = 3;
const LOW_LIMIT_HZ = 7;

export interface GpfaSignature {
  /** Where the high band gains most power, and where the spectrogram is from. */
  electrode: string;
  eventCount: number;
  /** In µV²/Hz less each row's mean, from 0 Hz up, from 3 s before the onset to 3 s after. */
  rows: Float32Array[];
  /** Null when no fast rhythm gains power after the onset. */
  bands: Bands | null;
  /** What each channel gains in the high band, in µV². */
  gains: { name: string; powerUv2: number }[];
}

/** `eeg` is at the GPFA rate. Null when no event has 3.5 s of recording on both sides. */
export function signatureOf(eeg: Recording, events: readonly Span[]): GpfaSignature | null {
  const reach = SIGNATURE.reachSeconds + WINDOW_SECONDS / 2;
  const whole = events.filter(({ onset }) =>
    eeg.segments.some((segment) => segment.onset <= onset - reach && onset + reach <= endOf(segment)),
  );
  if (whole.length === 0) return null;
  const epochs = spreadOut(whole, MOST_EVENTS).map(({ onset }) =>
    eeg.read(allChannels(eeg), Math.round((onset - reach) * GPFA_RATE_HZ), 2 * reach * GPFA_RATE_HZ),
  );
  const [onset, second] = [reach * GPFA_RATE_HZ, GPFA_RATE_HZ];
  // By channel, the spectra of the second before each onset and of the second after it.
  const [before, after] = [onset - second, onset].map((start) =>
    eeg.channels.map((_, channel) =>
      periodograms(
        epochs.map((epoch) => epoch[channel].subarray(start, start + second)),
        GPFA_RATE_HZ,
      ),
    ),
  );
  const gainsIn = ([, { lowHz, highHz }]: Bands): number[] =>
    after.map((spectra, channel) =>
      mean(
        spectra.map(
          (one, event) => bandPower(one, lowHz, highHz) - bandPower(before[channel][event], lowHz, highHz),
        ),
      ),
    );
  const rowsAt = (channel: number): Float32Array[] =>
    demeanedSpectrogram(epochs.map((epoch) => epoch[channel]));

  const bands = ownBands(rowsAt(argMax(gainsIn(PAPER_BANDS))));
  const gains = gainsIn(bands ?? PAPER_BANDS);
  const names = namesOf(eeg.channels);
  return {
    electrode: names[argMax(gains)],
    eventCount: epochs.length,
    rows: rowsAt(argMax(gains)),
    bands,
    gains: names.map((name, channel) => ({ name, powerUv2: gains[channel] })),
  };
}

function demeanedSpectrogram(epochs: readonly Float32Array[]): Float32Array[] {
  const rows = Array.from({ length: SIGNATURE.highestHz + 1 }, () => new Float32Array(COLUMNS));
  for (const epoch of epochs) {
    spectrogram(epoch, GPFA_RATE_HZ, WINDOW_SECONDS, SIGNATURE.hopSeconds).forEach(({ density }, column) => {
      for (let hz = 0; hz < rows.length; hz++) rows[hz][column] += density[hz] / epochs.length;
    });
  }
  return rows.map((row) => {
    const centre = mean(row);
    return row.map((value) => value - centre);
  });
}

/** The low band ends where the gain stops falling; the high band is the next main peak's width at half height. */
function ownBands(rows: readonly Float32Array[]): Bands | null {
  const onset = (COLUMNS - 1) / 2;
  const [before, after] = [BEFORE_SECONDS, AFTER_SECONDS].map((seconds) =>
    Math.round(seconds / SIGNATURE.hopSeconds),
  );
  const gain = rows.map((row) => meanOver(row, onset, onset + after) - meanOver(row, onset - before, onset));

  let lowEnd = 1 + argMax(gain.slice(1, LOW_PEAK_HZ + 1));
  while (lowEnd < LOW_LIMIT_HZ && gain[lowEnd + 1] < gain[lowEnd]) lowEnd++;
  const peak = LOW_LIMIT_HZ + argMax(gain.slice(LOW_LIMIT_HZ));
  if (!(gain[peak] > Math.max(0, gain[peak - 1]))) return null;

  const half = gain[peak] / 2;
  const crossing = (direction: 1 | -1, limit: number): number => {
    let hz = peak;
    while (hz !== limit && gain[hz + direction] > half) hz += direction;
    const beyond = hz === limit ? 0 : (gain[hz] - half) / (gain[hz] - gain[hz + direction]);
    return Math.round(10 * (hz + direction * beyond)) / 10;
  };
  return [
    { lowHz: PAPER_BANDS[0].lowHz, highHz: lowEnd },
    { lowHz: crossing(-1, lowEnd), highHz: crossing(1, SIGNATURE.highestHz) },
  ];
}
