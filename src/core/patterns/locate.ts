/** Where on the head a pattern is largest, and how a seizure starts, from a second look at its EEG. */
import { inBand, peakToPeak } from '../dsp/band-power.ts';
import { spectrogram } from '../dsp/spectrum.ts';
import { averageReferenced, picked } from '../eeg/derived.ts';
import { endOf, LABELS, type Span } from '../eeg/events.ts';
import { allChannels, channelName, type Recording, sampleRange } from '../eeg/recording.ts';
import { argMax, mean, median, quantile, sum } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { CHAIN_RATE_HZ, type Chains } from './chains.ts';
import { electrodesOf, LONE_RATIO, sideOfElectrodes } from './field.ts';
import type { Pattern, PatternOutline } from './pattern.ts';
import { awayFromEyes, largest, rowsWhere } from './signals.ts';

/** A field is the mean of at most so many cycles, each cut this far on both sides of its peak. */
const CYCLES = { most: 16, fewest: 3, reachSeconds: 0.25 };
/** A seizure's first electrodes and frequency are those of its first seconds; the rest, of its first half minute. */
const FIRST_SECONDS = { cycles: 2, rhythm: 6 };
const LONGEST_SECONDS = 30;
const BACKGROUND_SECONDS = 30;
/** Bins are 0.5 Hz apart. A rhythm is sought from 2 to 15 Hz, and the EEG's usual fall with frequency undone. */
const SPECTRUM = { seconds: 2, firstBin: 4, lastBin: 30 };
/** A bin on the slope of a slower peak counts for this much. */
const SLOPE_SHARE = 0.25;
/** The background waxes and wanes, so twice its power is taken off; a little is always left to be measured. */
const GAIN = { overBackground: 2, leastShare: 0.03 };
/** A rhythm is there most of the time, which a blink or a movement is not. */
const LASTING_SHARE = 0.35;
/** With fewer electrodes, a true focus can lie under just one. */
const FEWEST_TO_OUTVOTE = 12;

function read(eeg: Recording, span: Span): Float32Array[] {
  const { start, end } = sampleRange(span, CHAIN_RATE_HZ);
  return eeg.read(allChannels(eeg), start, end - start);
}

/** Against the median electrode, which a focal field moves less than the mean. */
function cycleSizes(electrodes: Recording, times: readonly number[], segment: Span): number[] {
  const { reachSeconds, most } = CYCLES;
  const length = 2 * reachSeconds * CHAIN_RATE_HZ;
  const totals = electrodes.channels.map(() => new Float32Array(length));
  const whole = times.filter(
    (time) => time - reachSeconds > segment.onset && time + reachSeconds < endOf(segment),
  );
  for (const time of spreadOut(whole, most)) {
    const cycle = electrodes.read(
      allChannels(electrodes),
      Math.round((time - reachSeconds) * CHAIN_RATE_HZ),
      length,
    );
    cycle.forEach((signal, row) => signal.forEach((value, i) => (totals[row][i] += value - signal[0])));
  }
  const common = totals[0].map((_, i) => median(totals.map((total) => total[i])));
  return totals.map((total) => peakToPeak(total.map((value, i) => value - common[i])));
}

/** By channel and bin, in µV²/Hz; zeros for a span too short to have a spectrum. */
function lastingSpectra(eeg: Recording, span: Span): number[][] {
  const bins = SPECTRUM.lastBin + 2;
  if (span.duration < SPECTRUM.seconds + 1)
    return eeg.channels.map(() => Array.from({ length: bins }, () => 0));
  return inBand(read(eeg, span), 2, { lowHz: 1 }, CHAIN_RATE_HZ).map((signal) => {
    const columns = spectrogram(
      signal,
      CHAIN_RATE_HZ,
      SPECTRUM.seconds,
      span.duration > FIRST_SECONDS.rhythm ? SPECTRUM.seconds : SPECTRUM.seconds / 4,
    );
    return Array.from({ length: bins }, (_, bin) =>
      quantile(
        columns.map(({ density }) => density[bin]),
        LASTING_SHARE,
      ),
    );
  });
}

interface Rhythm {
  hz: number;
  /** By electrode. */
  sizes: number[];
}

/** Gives the rhythm in a span that the background lacks. */
function rhythmFinder({ eeg, electrodes, derivations }: Chains, background: Span): (span: Span) => Rhythm {
  const [bipolarGain, electrodeGain] = [eeg, electrodes].map((source) => {
    const before = lastingSpectra(source, background);
    return (span: Span): number[][] =>
      lastingSpectra(source, span).map((spectrum, row) =>
        spectrum.map((power, bin) =>
          Math.max(power - GAIN.overBackground * before[row][bin], GAIN.leastShare * power),
        ),
      );
  });
  const clear = awayFromEyes(derivations);
  return (span) => {
    const spectra = bipolarGain(span);
    const strengths = spectra[0].map((_, bin) => {
      const powers = spectra.map((spectrum) => spectrum[bin]);
      return Math.exp(mean(largest(powers, 3, clear).map((row) => Math.log(powers[row]))));
    });
    const peak = argMax(
      strengths.map((power, bin) => {
        if (bin < SPECTRUM.firstBin || bin > SPECTRUM.lastBin) return -1;
        return (
          power *
          Math.sqrt(bin) *
          (power >= strengths[bin - 1] && power >= strengths[bin + 1] ? 1 : SLOPE_SHARE)
        );
      }),
    );
    const around = (spectrum: readonly number[]): number => sum(spectrum.slice(peak - 1, peak + 2));
    return {
      hz: (peak + ((strengths[peak + 1] - strengths[peak - 1]) / around(strengths) || 0)) / SPECTRUM.seconds,
      sizes: electrodeGain(span).map((spectrum) => Math.sqrt(around(spectrum))),
    };
  };
}

/** A seizure's rhythm changes, so it is measured in short parts: the first of them, and the usual one. */
function rhythmsOf(
  { onset, duration }: Span,
  chains: Chains,
  segment: Span,
): { first: Rhythm; usual: Rhythm } {
  const from = Math.max(segment.onset, onset - BACKGROUND_SECONDS);
  const rhythmIn = rhythmFinder(chains, { onset: from, duration: onset - from });
  const seconds = Math.min(duration, FIRST_SECONDS.rhythm);
  const parts = Array.from(
    { length: Math.floor(Math.min(duration, LONGEST_SECONDS) / seconds) },
    (_, index) => rhythmIn({ onset: onset + index * seconds, duration: seconds }),
  );
  const sizes = parts[0].sizes.map((_, row) => median(parts.map((part) => part.sizes[row])));
  return { first: parts[0], usual: { hz: median(parts.map(({ hz }) => hz)), sizes } };
}

/** The chains without an electrode that is far larger than all others, and so reaches them through the average. */
function withoutLoneElectrode(chains: Chains, sizes: readonly number[]): Chains | null {
  const { eeg, electrodes, derivations } = chains;
  const [top, second] = largest(sizes, 2);
  if (sizes.length < FEWEST_TO_OUTVOTE || !(sizes[top] > LONE_RATIO * sizes[second])) return null;
  const lone = channelName(electrodes.channels[top]);
  const rows = rowsWhere(derivations, (one) => !one.electrodes.includes(lone));
  return {
    derivations: rows.map((row) => derivations[row]),
    eeg: picked(eeg, rows),
    electrodes: averageReferenced(picked(electrodes, allChannels(electrodes).toSpliced(top, 1))),
  };
}

export function located(outline: PatternOutline, chains: Chains, segment: Span): Pattern {
  const { cycles, ...pattern } = outline;
  const { onset, discharges } = pattern;
  const names = chains.electrodes.channels.map(channelName);
  const described = (
    { hz, sizes }: Rhythm,
    side = sideOfElectrodes(sizes, names),
  ): Pick<Pattern, 'frequencyHz' | 'side' | 'channels'> => ({
    frequencyHz: hz,
    side,
    channels: electrodesOf(sizes, names, side),
  });
  const byCycles = (hz: number, times: readonly number[]): ReturnType<typeof described> =>
    described({ hz, sizes: cycleSizes(chains.electrodes, times, segment) }, cycles?.side);
  if (cycles && pattern.label !== LABELS.seizure) return { ...pattern, ...byCycles(cycles.hz, discharges) };

  const rhythms = rhythmsOf(pattern, chains, segment);
  const sound = [rhythms.first, rhythms.usual]
    .map(({ sizes }) => withoutLoneElectrode(chains, sizes))
    .find(Boolean);
  if (sound) return located(outline, sound, segment);
  const opening = discharges.filter((time) => time < onset + FIRST_SECONDS.cycles);
  const whole = cycles ? byCycles(cycles.hz, discharges) : described(rhythms.usual);
  const first =
    opening.length >= CYCLES.fewest
      ? byCycles((opening.length - 1) / (opening.at(-1)! - opening[0]), opening)
      : described(rhythms.first);
  return {
    ...pattern,
    ...whole,
    // A seizure that starts on one side and then spreads keeps that side.
    side: cycles || first.side === 'generalised' ? whole.side : first.side,
    firstChannels: first.channels,
    firstFrequencyHz: first.frequencyHz,
  };
}
