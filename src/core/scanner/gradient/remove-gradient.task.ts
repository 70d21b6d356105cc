import type { Task } from '../../analysis.ts';
import { addScaled } from '../epochs.ts';
import { type GradientSettings, withoutGradient } from './gradient.ts';
import { pulseArtefact, type PulseSettings } from '../pulse/pulse.ts';

interface Input {
  signal: Float32Array;
  gradient: GradientSettings;
  pulse?: PulseSettings;
}

/** One whole channel without its gradient artefact. */
const removeGradientTask: Task<Input, ReturnType<typeof withoutGradient>> = {
  name: 'remove-gradient',
  run({ signal, gradient, pulse }) {
    if (!pulse || gradient.method === 'allen') return withoutGradient(signal, gradient);
    // Each artefact leaks into the other's average, so the gradient is estimated again without the pulse.
    const rough = withoutGradient(signal, { ...gradient, isRough: true });
    const artefact = pulseArtefact(rough.signal, { ...pulse, method: 'adaptive' });
    addScaled(signal, artefact, -1);
    const result = withoutGradient(signal, gradient);
    addScaled(result.signal, artefact, 1);
    return result;
  },
};

export default removeGradientTask;
