import type { Task } from '../../analysis.ts';
import { type Measure, measureBeats } from './variation.ts';
import { beatEpochs, type PulseSettings } from './pulse.ts';

const measureBeatsTask: Task<{ signal: Float32Array; pulse: PulseSettings }, Measure[]> = {
  name: 'measure-beats',
  run: ({ signal, pulse: { beats, rateHz } }) => measureBeats(beatEpochs(signal, beats, rateHz), rateHz),
};

export default measureBeatsTask;
