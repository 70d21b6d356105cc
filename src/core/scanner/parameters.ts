import { z } from 'zod';
import { PULSE_METHODS } from './pulse/pulse.ts';
import { LONGEST_TR_SECONDS, SHORTEST_TR_SECONDS } from './volumes/markers.ts';

export const cleanParameters = z.object({
  tr: z.number().min(SHORTEST_TR_SECONDS).max(LONGEST_TR_SECONDS).optional().meta({
    title: 'Repetition time',
    unit: 's',
    description: 'Needed only when neither markers nor the artefact show where a volume starts',
  }),
  rate: z.number().int().min(100).max(2000).default(250).meta({ title: 'Output rate', unit: 'Hz' }),
  averagedVolumes: z
    .number()
    .int()
    .min(5)
    .max(200)
    .default(25)
    .meta({ title: 'Volumes in the sliding average' }),
  pulse: z.boolean().default(true).meta({ title: 'Remove the pulse artefact' }),
  pulseMethod: z.enum(PULSE_METHODS).default('adaptive').meta({
    title: 'Pulse method',
    description: '“components” fits each channel alone, and takes part of any discharge with it',
  }),
  averagedBeats: z.number().int().min(5).max(500).default(31).meta({ title: 'Beats in the sliding average' }),
  motionLoops: z.boolean().default(true).meta({ title: 'Regress out motion loops' }),
});

export type CleanParameters = z.output<typeof cleanParameters>;
