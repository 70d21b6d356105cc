import type { Task } from '../../analysis.ts';
import { type Affine, IDENTITY } from '../../space/affine.ts';
import type { Grid } from '../../space/grid.ts';
import { fitRigid, type RealignmentTemplate } from './rigid-fit.ts';

interface Input {
  template: RealignmentTemplate;
  grid: Grid;
  volumes: { name: string; values: Float32Array }[];
}

/** Fits volumes in turn, each starting from where the one before it ended. */
const headPose: Task<Input, Affine[]> = {
  name: 'head-pose',
  run({ template, grid, volumes }) {
    let pose = IDENTITY;
    return volumes.map(({ name, values }) => (pose = fitRigid(template, { grid, values }, name, pose)));
  },
};

export default headPose;
