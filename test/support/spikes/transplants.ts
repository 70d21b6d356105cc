/** Real discharges, cut from one person's EEG and added to another's. */
import { electrodePosition, type Position } from '../../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../../src/core/eeg/recording.ts';
import { scalpEeg } from '../../../src/core/eeg/scalp.ts';
import { splineWeights } from '../../../src/core/eeg/spline.ts';
import { mix } from '../../../src/core/dsp/mix.ts';
import { taper } from '../../../src/core/simulate/waveforms.ts';
import { argMax, mean, median, standardDeviation } from '../../../src/core/stats/descriptive.ts';
import type { Random } from '../../../src/core/stats/random.ts';
import { type Patient, searchedSignals } from './people.ts';

/** A cut fades in and out over these times, and ends sooner where the next discharge comes. */
const CUT = { before: 0.25, after: 0.55, fade: 0.1 };
const PEAK_REACH_SECONDS = 0.1;
const TRIAL_SECONDS = 120;

export type Donor = Pick<Patient, 'names' | 'rateHz' | 'signals' | 'onsets'>;

/** A copy of some seconds of a recording's scalp channels, to add discharges to. `place` runs from its start to its end. */
export function hostOf(recording: Recording, seconds: number, place = 0) {
  const scalp = scalpEeg(recording);
  const { rateHz } = scalp.channels[0];
  const count = Math.floor(Math.min(seconds, scalp.durationSeconds) * rateHz);
  const first = Math.floor(place * (Math.floor(scalp.durationSeconds * rateHz) - count));
  const signals = scalp.read(allChannels(scalp), first, count);
  const names = scalp.channels.map(({ electrode }) => electrode!);
  const channels = names.map((name) => makeChannel(name, rateHz));
  return { names, rateHz, signals, recording: memoryRecording(channels, signals) as Recording };
}

export type Host = ReturnType<typeof hostOf>;

/** The donor as the host's electrodes would see it against their average, with its head turned about the vertex. */
export function seenBy({ names }: Host, donor: Donor, radians = 0): Donor {
  const turned = (name: string): Position => {
    const [x, y, z] = electrodePosition(name)!;
    return [x * Math.cos(radians) - y * Math.sin(radians), x * Math.sin(radians) + y * Math.cos(radians), z];
  };
  const places = donor.names.map((name) => electrodePosition(name)!);
  const weights = splineWeights(places, names.map(turned), 1e-7);
  const common = places.map((_, from) => mean(weights.map((row) => row[from])));
  const mixtures = weights.map((row) => common.map((share, from) => [from, row[from] - share] as const));
  return { ...donor, names, signals: mix(donor.signals, mixtures) };
}

interface Graft {
  /** Its time in the donor, and in the host. */
  from: number;
  onset: number;
  /** Its peak, given the row where that is largest. */
  sizeUv(row: number): number;
  /** Under 1 it is made briefer. */
  stretch?: number;
  /** The time until the next one in the host. */
  cycle?: number;
}

/** Adds one discharge of a donor that has the host's electrodes, and gives its peak. */
export function graft(host: Host, donor: Donor, { from, onset, sizeUv, stretch = 1, ...next }: Graft) {
  const own = median(donor.onsets.slice(1).map((time, index) => time - donor.onsets[index])) || Infinity;
  const cycle = Math.min(own, (next.cycle ?? Infinity) / stretch);
  // In a run the cuts overlap as they fade, so that no slow wave is lost.
  const extra = cycle < own ? CUT.fade : 0;
  const [before, after] = [Math.min(CUT.before, 0.4 * cycle), Math.min(CUT.after, 0.85 * cycle + extra)];
  const [centre, reach] = [from, PEAK_REACH_SECONDS].map((seconds) => Math.round(seconds * donor.rateHz));
  const peaks = donor.signals.map((row) =>
    Math.max(...row.subarray(centre - reach, centre + reach).map(Math.abs)),
  );
  const peakUv = sizeUv(argMax(peaks));
  const gain = peakUv / Math.max(...peaks);
  const first = Math.ceil((onset - before * stretch) * host.rateHz);
  for (let at = first; at < (onset + after * stretch) * host.rateHz; at++) {
    const seconds = (at / host.rateHz - onset) / stretch;
    const weight = gain * taper(seconds + before, before + after, Math.min(CUT.fade, before / 2));
    const place = (from + seconds) * donor.rateHz;
    const [below, share] = [Math.floor(place), place % 1];
    donor.signals.forEach((signal, row) => {
      host.signals[row][at] += weight * (signal[below] * (1 - share) + signal[below + 1] * share || 0);
    });
  }
  return peakUv;
}

/** The donors' discharges in turn, about 6 s apart, unchanged but for their size: a peak of 6 times the host's SD there. */
export function withRealDischarges(recording: Recording, donors: readonly Patient[], random: Random) {
  const host = hostOf(recording, TRIAL_SECONDS);
  const sds = searchedSignals(host.recording).signals.map((row) => standardDeviation(row));
  const seen = donors.map((donor) => seenBy(host, donor));
  const grafts = [];
  for (let onset = 2; onset < host.recording.durationSeconds - 2; onset += random.between(4, 8)) {
    const index = grafts.length % donors.length;
    const from = donors[index].onsets[random.below(donors[index].onsets.length)];
    graft(host, seen[index], { from, onset, sizeUv: (row) => 6 * sds[row] });
    grafts.push({ onset, donor: donors[index].name });
  }
  return { recording: host.recording, grafts };
}
