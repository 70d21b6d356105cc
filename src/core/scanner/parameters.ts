import { z } from 'zod';
import { GRADIENT_METHODS } from './gradient/gradient.ts';
import { PULSE_METHODS } from './pulse/pulse.ts';
import { LONGEST_TR_SECONDS, SHORTEST_TR_SECONDS } from './volumes/markers.ts';

export const cleanParameters = z.object({
  tr: z.number().min(SHORTEST_TR_SECONDS).max(LONGEST_TR_SECONDS).optional().meta({
    title: 'Repetition time',
    unit: 's',
    description: 'Needed only with no volume markers and no BOLD run',
  }),
  inScanner: z.boolean().default(false).meta({
    title: 'Recorded in the scanner',
    description: 'Lets the pulse be timed from the EEG itself where there is no ECG and no scanning',
  }),
  rate: z
    .number()
    .int()
    .min(100)
    .max(2000)
    .default(250)
    .meta({ title: 'Sampling rate of the copy', unit: 'Hz' }),
  gradientMethod: z
    .enum(GRADIENT_METHODS)
    .default('adaptive')
    .meta({
      title: 'Removal of gradient artefact',
      description: 'Plain is the sliding average of Allen et al. 2000, for comparison with other programs',
      choiceTitles: { allen: 'plain (Allen)' },
    }),
  averagedVolumes: z
    .number()
    .int()
    .min(5)
    .max(200)
    .default(25)
    .meta({ title: 'Volumes in the sliding average' }),
  pulse: z.boolean().default(true).meta({ title: 'Remove the pulse artefact' }),
  pulseMethod: z.enum(PULSE_METHODS).default('adaptive').meta({
    title: 'Removal of pulse artefact',
    description:
      'Components (an optimal basis set) fits each channel alone, and takes part of any discharge with it',
  }),
  averagedBeats: z.number().int().min(5).max(500).default(31).meta({ title: 'Beats in the sliding average' }),
  motionLoops: z.boolean().default(true).meta({
    title: 'Use the motion loops',
    description: 'Takes what carbon-wire loops record out of the EEG, by regression',
  }),
});

export type CleanParameters = z.output<typeof cleanParameters>;
