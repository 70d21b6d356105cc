import { mean } from '../../stats/descriptive.ts';
import type { Movement } from '../../space/affine.ts';
import { SAMPLED_SHARE } from '../basis.ts';
import type { RunTiming } from './design.ts';

export interface DesignColumn {
  /** A condition's name, or the kind of confound. */
  group: string;
  name: string;
  values: Float64Array;
}

export const MOVEMENT_NAMES = ['x', 'y', 'z', 'pitch', 'roll', 'yaw'];

/** A step between volumes that the reader should hear about. */
export const LARGE_JERK_MM = 1;

/** Lemieux et al. 2007: spins take a few volumes to settle after a jerk. */
const VOLUMES_PER_JERK = 4;
/** Power et al. 2012: a rotation counts as the arc it sweeps at this radius. */
const ARC_RADIUS_MM = 50;
const CARDIAC_HARMONICS = 2;
/** A longer interval means that beats were missed, and the phase is unknown. */
const LONGEST_BEAT_SECONDS = 2;

export function centredColumn(group: string, name: string, values: ArrayLike<number>): DesignColumn {
  const centre = mean(values);
  return { group, name, values: Float64Array.from(values, (value) => value - centre) };
}

/** The six movements; `expanded` adds their squares, and both again one volume earlier (Friston et al. 1996). */
export function motionColumns(motion: readonly Movement[], expanded: boolean): DesignColumn[] {
  const terms = [
    { suffix: '', lag: 0, power: 1 },
    { suffix: ' squared', lag: 0, power: 2 },
    { suffix: ' before', lag: 1, power: 1 },
    { suffix: ' before, squared', lag: 1, power: 2 },
  ];
  return terms.slice(0, expanded ? 4 : 1).flatMap(({ suffix, lag, power }) =>
    MOVEMENT_NAMES.map((name, part) =>
      centredColumn(
        'motion',
        name + suffix,
        motion.map((_, scan) => motion[Math.max(0, scan - lag)][part] ** power),
      ),
    ),
  );
}

/** How far the head moved since the volume before: the length of the shift and the three arcs together. */
export function stepsMm(motion: readonly Movement[]): number[] {
  return motion.map((movement, scan) => {
    const before = motion[Math.max(0, scan - 1)];
    return Math.hypot(
      ...movement.map((value, part) => (value - before[part]) * (part < 3 ? 1 : ARC_RADIUS_MM)),
    );
  });
}

/** A column for each volume from the one before a jerk to the second after it, which takes it out of the fit. */
export function jerkColumns(motion: readonly Movement[], jerkMm: number): DesignColumn[] {
  const steps = stepsMm(motion);
  const nearJerk = (scan: number): boolean =>
    steps.slice(Math.max(0, scan + 2 - VOLUMES_PER_JERK), scan + 2).some((step) => step > jerkMm);
  return [...steps.keys()].filter(nearJerk).map((scan) => ({
    group: 'jerks',
    name: `volume ${scan + 1}`,
    values: Float64Array.from(steps, (_, other) => Number(other === scan)),
  }));
}

/** Harmonics of where each volume falls in its heartbeat. `beats` ascend, in seconds from the first volume. */
export function cardiacColumns(beats: readonly number[], { scans, trSeconds }: RunTiming): DesignColumn[] {
  let next = 0;
  const phases = Array.from({ length: scans }, (_, scan) => {
    const seconds = (scan + SAMPLED_SHARE) * trSeconds;
    while (next < beats.length && beats[next] <= seconds) next++;
    const interval = beats[next] - beats[next - 1];
    return interval <= LONGEST_BEAT_SECONDS ? (2 * Math.PI * (seconds - beats[next - 1])) / interval : NaN;
  });
  return Array.from({ length: CARDIAC_HARMONICS }, (_, index) => index + 1).flatMap((harmonic) =>
    [Math.sin, Math.cos].map((wave) =>
      centredColumn(
        'heartbeat',
        `${wave.name} ${harmonic}`,
        phases.map((phase) => wave(harmonic * phase) || 0),
      ),
    ),
  );
}
