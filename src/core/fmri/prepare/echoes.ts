/**
 * Combines the echoes of a multi-echo run. An echo's BOLD contrast goes as TE × exp(−TE / T2*) (Posse et al.
 * 1999), which is its echo time times its own signal: so that is its weight, and no T2* need be fitted.
 */

/** The weights come from this many volumes at the start, and stay the same through the run. */
export const WEIGHING_VOLUMES = 10;

/** For each echo, its share of every voxel. `volumes` holds the echoes of each of some volumes. */
export function echoWeights(
  volumes: readonly (readonly Float32Array[])[],
  echoSeconds: readonly number[],
): Float32Array[] {
  const voxels = volumes[0][0].length;
  const totals = new Float32Array(voxels);
  const weights = echoSeconds.map((seconds, echo) => {
    const weight = new Float32Array(voxels);
    for (const { [echo]: values } of volumes)
      for (let i = 0; i < voxels; i++) weight[i] += seconds * Math.abs(values[i]);
    for (let i = 0; i < voxels; i++) totals[i] += weight[i];
    return weight;
  });
  return weights.map((weight) =>
    weight.map((value, i) => (totals[i] > 0 ? value / totals[i] : 1 / weights.length)),
  );
}

export function combineEchoes(
  echoes: readonly Float32Array[],
  weights: readonly Float32Array[],
): Float32Array {
  const combined = new Float32Array(echoes[0].length);
  echoes.forEach((values, echo) => {
    const weight = weights[echo];
    for (let i = 0; i < combined.length; i++) combined[i] += weight[i] * values[i];
  });
  return combined;
}
