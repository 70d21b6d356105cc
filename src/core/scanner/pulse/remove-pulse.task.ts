import type { Task } from '../../analysis.ts';
import { addScaled } from '../epochs.ts';
import { pulseArtefact, type PulseSettings } from './pulse.ts';

/** One whole channel without its pulse artefact. */
const removePulseTask: Task<{ signal: Float32Array; pulse: PulseSettings }, Float32Array> = {
  name: 'remove-pulse',
  run({ signal, pulse }) {
    addScaled(signal, pulseArtefact(signal, pulse), -1);
    return signal;
  },
};

export default removePulseTask;
