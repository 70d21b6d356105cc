import type { Task } from '../../analysis.ts';
import { release } from '../../release.ts';
import { addScaled } from '../epochs.ts';
import { type GradientSettings, subtractGradient } from './gradient.ts';
import { pulseArtefact, type PulseSettings } from '../pulse/pulse.ts';

interface Input {
  /** Overwritten. */
  signal: Float32Array;
  gradient: GradientSettings;
  pulse?: PulseSettings;
}

/** One whole channel without its gradient artefact. */
const removeGradientTask: Task<Input, { signal: Float32Array; changes: number[] }> = {
  name: 'remove-gradient',
  run({ signal, gradient, pulse }) {
    if (!pulse || gradient.method === 'allen') return { signal, changes: subtractGradient(signal, gradient) };
    // Each artefact leaks into the other's average, so the gradient is estimated again without the pulse.
    const rough = signal.slice();
    subtractGradient(rough, { ...gradient, isRough: true });
    const artefact = pulseArtefact(rough, { ...pulse, method: 'adaptive' });
    addScaled(signal, artefact, -1);
    const changes = subtractGradient(signal, gradient);
    addScaled(signal, artefact, 1);
    release(rough, artefact);
    return { signal, changes };
  },
};

export default removeGradientTask;
