import { z } from 'zod';
import { ARTEFACT_DEFAULTS } from '../eeg/artefacts.ts';
import { NETWORK_STATES, SHORTEST_SECONDS } from './epochs.ts';

/** Networks from less than this are unstable (Hu 2023, section 3.2.5). */
export const STABLE_SECONDS = 100;

/** What every network analysis takes. */
export const commonParameters = {
  permutations: z.int().min(100).max(10_000).default(1000).meta({
    title: 'Trials of chance',
    description: 'Permutations: pairs of unrelated epochs, which show how strong a link chance gives.',
  }),
  artefactSd: z.number().min(2).max(100).default(ARTEFACT_DEFAULTS.thresholdSd).meta({
    title: 'Artefact threshold',
    unit: 'SD',
    description: 'EEG around any larger value is left out.',
  }),
  leastSeconds: z.int().min(SHORTEST_SECONDS).max(3600).default(STABLE_SECONDS).meta({
    title: 'Least clean EEG',
    unit: 's',
    description: 'With less, no network is given.',
  }),
};

export const stateParameter = z.enum(NETWORK_STATES).default('any').meta({
  title: 'State',
  description: 'Use only EEG marked as awake, as sleep, or as one stage of sleep.',
});

/** What the analyses that give graph measures take besides. */
export const graphParameters = {
  epochs: z
    .string()
    .regex(/^(all|[1-9]\d+)$/, 'Give a whole number from 10 up, or "all".')
    .default('120')
    .meta({
      title: 'Epochs',
      description: 'How many two-second epochs to draw at random, or "all". Cross-correlation halves each.',
    }),
  density: z.number().min(0.05).max(1).default(0.25).meta({
    title: 'Share of links kept',
    description: 'The edge density: the graph measures use this share of links, strongest first.',
  }),
};

export type NetworkSettings = z.output<z.ZodObject<typeof commonParameters & typeof graphParameters>>;
