/** The main time courses of the noisiest voxels, which lie in vessels and fluid (Behzadi et al. 2007). */
import { dot } from '../../stats/descriptive.ts';
import { Random } from '../../stats/random.ts';
import type { PreparedRun } from '../prepare/prepare-run.ts';
import { centredColumn, type DesignColumn } from './confounds.ts';
import { orthonormalBasis, project } from './least-squares.ts';

const COMPONENTS = 6;
const NOISIEST_SHARE = 0.02;
const ITERATIONS = 20;

/** `known` are the columns that the model has already, which the components should not spend themselves on. */
export function noiseColumns({ signal, voxels, scans }: PreparedRun, known: Float64Array[]): DesignColumn[] {
  const width = voxels.length;
  const basis = orthonormalBasis([new Float64Array(scans).fill(1), ...known]);
  const { residualSquares } = project(
    { signal, width, columns: Int32Array.from(voxels.keys()) },
    null,
    basis,
  );
  const columns = Int32Array.from(voxels.keys())
    .sort((a, b) => residualSquares[b] - residualSquares[a])
    .slice(0, Math.ceil(NOISIEST_SHARE * width));
  const { residuals } = project({ signal, width, columns }, null, basis, [...Array(scans).keys()]);
  const series = Array.from(columns, (column, index) =>
    Float64Array.from(residuals, (image) => image[index] / Math.sqrt(residualSquares[column] || 1)),
  );
  const random = new Random(0);
  let components: Float64Array[] = Array.from({ length: COMPONENTS }, () =>
    new Float64Array(scans).map(() => random.normal()),
  );
  for (let iteration = 0; iteration < ITERATIONS; iteration++)
    components = orthonormalBasis(components.map((component) => timesCovariance(series, component)));
  return components.map((values, index) => centredColumn('noise', `component ${index + 1}`, values));
}

function timesCovariance(series: Float64Array[], component: Float64Array): Float64Array {
  const product = new Float64Array(component.length);
  for (const voxel of series) {
    const weight = dot(voxel, component);
    for (let scan = 0; scan < product.length; scan++) product[scan] += weight * voxel[scan];
  }
  return product;
}
