/** Runs planted in a simulated background. */
import { inlineContext } from '../../src/core/analysis.ts';
import { dipoleField, dipoleUnder } from '../../src/core/eeg/head-model.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import patterns from '../../src/core/patterns/patterns.analysis.ts';
import { planted } from '../../src/core/simulate/plant.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { rhythmicBurst, spikeWave } from '../../src/core/simulate/waveforms.ts';

export const quietEeg = (seconds: number, options = {}) =>
  routineEeg({
    seconds,
    seed: 3,
    rateHz: 128,
    foci: [],
    blinksPerMinute: 0,
    musclePerMinute: 0,
    popsPerMinute: 0,
    ...options,
  }).recording;

interface Planted {
  under: string;
  onset: number;
  duration: number;
  hz: number;
  sizeUv: number;
}

const fieldOf = ({ channels }: Recording, { under, sizeUv }: Planted) =>
  dipoleField(channels, dipoleUnder(under, 0.55), sizeUv);

export function withDischarges(recording: Recording, run: Planted) {
  const waveform = spikeWave({
    widthSeconds: Math.min(0.14, 0.21 / run.hz),
    slowWaveSeconds: Math.min(0.3, 0.7 / run.hz),
  });
  const fieldUv = fieldOf(recording, run);
  const times = Array.from(
    { length: Math.round(run.duration * run.hz) },
    (_, index) => run.onset + (index + 0.05 * Math.sin(7 * index)) / run.hz,
  );
  return planted(
    recording,
    times.map((onset) => ({ onset, waveform, fieldUv })),
  );
}

export function withRhythm(recording: Recording, run: Planted & { endHz?: number }) {
  const waveform = rhythmicBurst({ hz: run.hz, endHz: run.endHz, seconds: run.duration, rampSeconds: 0.5 });
  return planted(recording, [{ onset: run.onset, waveform, fieldUv: fieldOf(recording, run) }]);
}

export const findPatterns = (recording: Recording, events = []) =>
  patterns.run({ recording, parameters: patterns.parameters.parse({}), input: { events } }, inlineContext());
