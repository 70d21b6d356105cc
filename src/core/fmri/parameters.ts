import { z } from 'zod';
import { SLICE_ORDERS } from './prepare/slice-timing.ts';

const preparationParameters = z.object({
  realign: z.boolean().default(true).meta({
    title: 'Correct head movement',
    description: 'Realignment. Skip it for data realigned elsewhere, and give its motion file',
  }),
  sliceTiming: z.boolean().default(true).meta({ title: 'Correct slice timing' }),
  sliceOrder: z
    .enum(['from-file', ...SLICE_ORDERS])
    .default('from-file')
    .meta({ title: 'Slice order', description: 'In place of the slice times in the files' }),
  smooth: z
    .number()
    .min(0)
    .max(20)
    .default(8)
    .meta({ title: 'Smoothing', unit: 'mm', description: 'Full width at half maximum; 0 skips it' }),
  coregister: z.boolean().default(true).meta({
    title: 'Align the T1 with the BOLD images',
    description: 'Coregistration. Skip it if they are aligned already',
  }),
});

const modelParameters = z.object({
  pool: z
    .boolean()
    .default(false)
    .meta({ title: 'One map for all events', description: 'Pools the chosen kinds as one condition' }),
  motionTerms: z
    .enum(['6', '24', 'none'])
    .default('6')
    .meta({
      title: 'Allow for head movement',
      description:
        'Motion terms in the model: the 6 of realignment, or 24 with their squares and lagged copies',
      choiceTitles: { 6: 'basic (6)', 24: 'full (24)' },
    }),
  jerkMm: z
    .number()
    .min(0)
    .max(10)
    .default(0)
    .meta({ title: 'Drop volumes around jerks over', unit: 'mm', description: '0 keeps every volume' }),
  cardiac: z.boolean().default(true).meta({
    title: 'Allow for the pulse',
    description: 'Cardiac phase terms in the model, used when heartbeats are known',
  }),
  noiseComponents: z.boolean().default(false).meta({
    title: 'Take out the strongest noise',
    description:
      'Six principal components of the noisiest voxels, as confounds. It can bring out a weak response',
  }),
  chance: z.boolean().default(true).meta({
    title: 'Test against chance',
    description:
      'Refits with the events at other times, a few seconds a condition. Without it, random field theory stands in',
  }),
  highPassSeconds: z
    .number()
    .min(20)
    .max(10_000)
    .default(128)
    .meta({ title: 'Remove drifts slower than', unit: 's', description: 'The high-pass filter’s cut-off' }),
});

/** How many times a test is repeated with its events at other times. */
export const REFITS = 1000;

/** Cluster sizes by random field theory hold only at high thresholds, hence the limit on the voxel p. */
export const thresholdRule = z.object({
  voxelP: z.number().min(1e-10).max(0.01).default(0.001).meta({ title: 'Voxel p' }),
  clusterRule: z.enum(['calibrated', 'corrected', 'size']).default('calibrated').meta({
    title: 'Cluster rule',
    description:
      'Keep clusters by their p against refits with the events at other times, by their random-field p, or by size',
  }),
  clusterP: z.number().gt(0).max(1).default(0.05).meta({ title: 'Cluster p' }),
  minVoxels: z.number().int().min(1).default(5).meta({ title: 'Smallest cluster', unit: 'voxels' }),
});

export const fmriParameters = z.object({ ...preparationParameters.shape, ...modelParameters.shape });

export type PreparationParameters = z.output<typeof preparationParameters>;
export type FmriParameters = z.output<typeof fmriParameters>;
export type ThresholdRule = z.output<typeof thresholdRule>;
