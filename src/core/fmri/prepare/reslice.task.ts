import type { Task } from '../../analysis.ts';
import type { Affine } from '../../space/affine.ts';
import type { Grid } from '../../space/grid.ts';
import { reslice } from '../../space/splines.ts';

interface Input {
  grid: Grid;
  spans: Int32Array;
  volumes: { values: Float32Array; toVoxels: Affine }[];
}

const resliceVolumes: Task<Input, Float32Array[]> = {
  name: 'reslice',
  run: ({ grid, spans, volumes }) =>
    volumes.map(({ values, toVoxels }) => reslice(values, grid, toVoxels, spans)),
};

export default resliceVolumes;
