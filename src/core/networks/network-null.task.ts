import type { Task } from '../analysis.ts';
import type { Epoch, EpochShape } from './coupling.ts';
import { type NullDraw, nullValues } from './significance.ts';

const networkNull: Task<{ shape: EpochShape; pool: Epoch[]; draws: NullDraw[] }, Float32Array[]> = {
  name: 'network-null',
  run: ({ shape, pool, draws }) => nullValues(shape, pool, draws),
};

export default networkNull;
