/** Random field theory for T and F maps (Worsley 1994; Friston et al. 1994). */
import { dot } from '../../stats/descriptive.ts';
import { fCritical, fTail, logGamma, tCritical, tTail } from '../../stats/distributions.ts';
import { ROUGHNESS } from '../model/smoothness.ts';

/** `effectDf` is null for a T field. */
export interface RandomField {
  effectDf: number | null;
  errorDf: number;
}

function upperTail({ effectDf, errorDf }: RandomField, height: number): number {
  return effectDf === null ? tTail(height, errorDf) : fTail(height, effectDf, errorDf);
}

export function criticalHeight({ effectDf, errorDf }: RandomField, p: number): number {
  return effectDf === null ? tCritical(p, errorDf) : fCritical(p, effectDf, errorDf);
}

/** The Euler characteristic densities in 0 to 3 dimensions. */
export function eulerDensities(field: RandomField, height: number): number[] {
  const { effectDf, errorDf } = field;
  const shapes = effectDf === null ? tShapes(height, errorDf) : fShapes(height, effectDf, errorDf);
  return [
    upperTail(field, height),
    ...shapes.map((shape, index) => shape * (ROUGHNESS / (2 * Math.PI)) ** ((index + 1) / 2)),
  ];
}

function tShapes(t: number, df: number): number[] {
  const decay = (1 + t ** 2 / df) ** ((1 - df) / 2) / Math.sqrt(2 * Math.PI);
  const ratio = Math.exp(logGamma((df + 1) / 2) - logGamma(df / 2)) / Math.sqrt(df / 2);
  return [decay, decay * ratio * t, decay * (((df - 1) * t ** 2) / df - 1)];
}

function fShapes(f: number, q: number, df: number): number[] {
  const x = (q * f) / df;
  const polynomials = [
    1,
    (df - 1) * x - (q - 1),
    (df - 1) * (df - 2) * x ** 2 - (2 * df * q - df - q - 1) * x + (q - 1) * (q - 2),
  ];
  const common = -((df + q - 2) / 2) * Math.log1p(x) - logGamma(df / 2) - logGamma(q / 2);
  return polynomials.map((polynomial, index) => {
    const d = index + 1;
    return (
      polynomial *
      2 ** (1 - d / 2) *
      Math.exp(common + ((q - d) / 2) * Math.log(x) + logGamma((df + q - d) / 2))
    );
  });
}

/** The chance that noise alone gives, anywhere in the mask, a cluster of this size above this height. */
export function clusterPFwe(
  field: RandomField,
  resels: number[],
  height: number,
  sizeResels: number,
): number {
  const densities = eulerDensities(field, height);
  const expectedResels = densities[0] / densities[3];
  const oneCluster = Math.exp(-(((Math.exp(logGamma(2.5)) * sizeResels) / expectedResels) ** (2 / 3)));
  return -Math.expm1(-expectedClusters(resels, densities) * oneCluster);
}

/** The same for a peak of this height; Bonferroni's bound is taken where it is lower. */
export function peakPFwe(field: RandomField, resels: number[], voxels: number, height: number): number {
  const densities = eulerDensities(field, height);
  return Math.min(voxels * densities[0], -Math.expm1(-expectedClusters(resels, densities)));
}

/** A mask full of tunnels has negative counts, which must not lower the expectation. */
function expectedClusters(resels: number[], densities: number[]): number {
  return dot(
    resels.map((count) => Math.max(0, count)),
    densities.map((density) => Math.max(0, density)),
  );
}
