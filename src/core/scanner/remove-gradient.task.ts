import type { Task } from '../analysis.ts';
import { addScaled } from './epochs.ts';
import { type GradientSettings, withoutGradient } from './gradient.ts';
import { type Measure, measureBeats } from './pulse-variation.ts';
import { beatEpochs, pulseArtefact, type PulseSettings } from './pulse.ts';

interface Input {
  signal: Float32Array;
  gradient: GradientSettings;
  pulse?: PulseSettings;
}

interface Output {
  signal: Float32Array;
  changes: number[];
  measures: Measure[];
}

/** One whole channel without its gradient artefact, and the measures of its beats. */
const removeGradientTask: Task<Input, Output> = {
  name: 'remove-gradient',
  run({ signal, gradient, pulse }) {
    let result = withoutGradient(signal, gradient);
    if (!pulse) return { ...result, measures: [] };
    if (gradient.runs.length > 0) {
      // Each artefact leaks into the other's average, so the gradient is estimated again without the pulse.
      const artefact = pulseArtefact(result.signal, { ...pulse, method: 'adaptive' });
      const still = signal.slice();
      addScaled(still, artefact, -1);
      result = withoutGradient(still, gradient);
      addScaled(result.signal, artefact, 1);
    }
    const { beats, rateHz, method } = pulse;
    const measures =
      method === 'adaptive' ? measureBeats(beatEpochs(result.signal, beats, rateHz), rateHz) : [];
    return { ...result, measures };
  },
};

export default removeGradientTask;
