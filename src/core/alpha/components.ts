/** The independent components of a recording's 10-20 electrodes, and the EEG without some of them. */
import { type IndependentComponent, independentComponents } from '../dsp/ica.ts';
import { mix } from '../dsp/mix.ts';
import { mixed } from '../eeg/derived.ts';
import type { Lead } from '../eeg/leads.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { flatChannels } from '../eeg/scalp.ts';
import { argMax, dot, median, sum } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { type ComponentKind, componentKind } from './component-kind.ts';
import { conditioned, leadSignals } from './signals.ts';
import { cutWindows, joinWindows, readWindows, WINDOW_SAMPLES } from './windows.ts';

export interface Component extends IndependentComponent {
  kind: ComponentKind;
  removed: boolean;
  varianceShare: number;
  /** The window in which the component is strongest, in µV at the peak of its field. */
  example: { onset: number; traceUv: Float32Array };
}

/** Stretches from all over the recording, whatever the state, since blinks are learnt with the eyes open. */
export interface TrainingSample {
  onsets: number[];
  windows: Float32Array[][];
}

/** Eight minutes: 170 samples for each of the 19² weights. */
const MOST_TRAINING_WINDOWS = 48;
/** A window whose median electrode has this many times its usual variance is movement, and would waste components. */
const GROSS_VARIANCE_RATIO = 9;
const FEWEST_ELECTRODES = 8;

export function trainingSample(recording: Recording, leads: readonly Lead[]): TrainingSample {
  const onsets = spreadOut(cutWindows(recording.segments), MOST_TRAINING_WINDOWS);
  const windows = [...readWindows(leadSignals(recording, leads), onsets)];
  const levels = windows.map((signals) => median(signals.map((signal) => dot(signal, signal))));
  const limit = GROSS_VARIANCE_RATIO * median(levels.filter((level) => level > 0));
  const isUsable = (_: unknown, index: number): boolean => levels[index] > 0 && levels[index] <= limit;
  return { onsets: onsets.filter(isUsable), windows: windows.filter(isUsable) };
}

/** Eye and heart components come marked as removed. There are none with too few electrodes to part them. */
export function findComponents(
  recording: Recording,
  leads: readonly Lead[],
  sample: TrainingSample,
): Component[] {
  if (leads.length < FEWEST_ELECTRODES) return [];
  const signals = joinWindows(sample.windows);
  const components = independentComponents(signals);
  const courses = coursesOf(components, signals);
  const ecg = ecgDuring(recording, sample.onsets);
  const electrodes = leads.map(({ electrode }) => electrode);
  const totalVariance = sum(components.map(({ field }) => dot(field, field)));
  return components.map(({ weights, field }, index) => {
    const kind = componentKind(electrodes, field, courses[index], ecg);
    const pieces = sample.onsets.map((_, at) =>
      courses[index].subarray(at * WINDOW_SAMPLES, (at + 1) * WINDOW_SAMPLES),
    );
    const strongest = argMax(pieces.map((piece) => dot(piece, piece)));
    const peakUv = Math.max(...field);
    return {
      weights,
      field,
      kind,
      removed: kind !== 'other',
      varianceShare: dot(field, field) / totalVariance,
      example: { onset: sample.onsets[strongest], traceUv: pieces[strongest].map((value) => value * peakUv) },
    };
  });
}

export function coursesOf(
  components: readonly IndependentComponent[],
  signals: readonly Float32Array[],
): Float32Array[] {
  return mix(
    signals,
    components.map(({ weights }) => [...weights.entries()]),
  );
}

/** The signals of `leadSignals` less the given components. */
export function withoutComponents(eeg: Recording, removed: readonly IndependentComponent[]): Recording {
  return mixed(
    eeg,
    eeg.channels.map((channel, own) => ({
      channel,
      mixture: allChannels(eeg).map((other) => [
        other,
        Number(other === own) - sum(removed.map(({ field, weights }) => field[own] * weights[other])),
      ]),
    })),
  );
}

function ecgDuring(recording: Recording, onsets: readonly number[]): Float32Array | undefined {
  const channel = recording.channels.findIndex(
    ({ kind, bad }, index) => kind === 'ecg' && !bad && flatChannels(recording, [index]).length === 0,
  );
  return channel < 0
    ? undefined
    : joinWindows([...readWindows(conditioned(recording), onsets, [channel])])[0];
}
