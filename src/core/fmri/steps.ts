/** What a fit really did, which may be less than was asked: there is no coregistration without a T1. */
import { IDENTITY } from '../space/affine.ts';
import { BASIS_NAMES } from './basis.ts';
import type { FmriParameters } from './parameters.ts';
import type { FmriResult } from './result.ts';

/** Each count is of runs. */
export interface StepsTaken {
  isCoregistered: boolean;
  hasNull: boolean;
  sliceTimed: number;
  withMotionTerms: number;
  withCardiacTerms: number;
  withNoiseComponents: number;
  withOwnConfounds: number;
  /** Over all runs. */
  volumesAroundJerks: number;
}

const OUR_CONFOUNDS = ['motion', 'heartbeat', 'noise', 'jerks'];

export function stepsTaken({ fit, runs, toT1 }: Pick<FmriResult, 'fit' | 'runs' | 'toT1'>): StepsTaken {
  const confounds = fit.designs.map(({ columns }) =>
    columns.filter(({ name }) => !BASIS_NAMES.includes(name)).map(({ group }) => group),
  );
  const runsWith = (group: string): number => confounds.filter((groups) => groups.includes(group)).length;
  return {
    isCoregistered: toT1?.some((value, at) => value !== IDENTITY[at]) ?? false,
    hasNull: Boolean(fit.chance?.length),
    sliceTimed: runs.filter(({ isSliceTimed }) => isSliceTimed).length,
    withMotionTerms: runsWith('motion'),
    withCardiacTerms: runsWith('heartbeat'),
    withNoiseComponents: runsWith('noise'),
    withOwnConfounds: confounds.filter((groups) => groups.some((group) => !OUR_CONFOUNDS.includes(group)))
      .length,
    volumesAroundJerks: confounds.flat().filter((group) => group === 'jerks').length,
  };
}

/** The settings with every step that did not happen turned off. */
export function parametersAsApplied(asked: FmriParameters, steps: StepsTaken): FmriParameters {
  return {
    ...asked,
    coregister: steps.isCoregistered,
    chance: steps.hasNull,
    sliceTiming: steps.sliceTimed > 0,
    motionTerms: steps.withMotionTerms > 0 ? asked.motionTerms : 'none',
    cardiac: steps.withCardiacTerms > 0,
  };
}
