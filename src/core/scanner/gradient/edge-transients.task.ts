import type { BlockTask } from '../../analysis.ts';
import { edgeTransients, type Side } from '../volumes/run-edges.ts';
import type { ScanRun } from '../volumes/run.ts';

export interface RunEdge {
  channels: number[];
  run: ScanRun;
  side: Side;
  rateHz: number;
}

const edgeTransientsTask: BlockTask<RunEdge, ReturnType<typeof edgeTransients>> = {
  name: 'edge-transients',
  run: ({ channels, run, side, rateHz }, recording) => edgeTransients(recording, channels, run, side, rateHz),
};

export default edgeTransientsTask;
