import { z } from 'zod';
import { defineAnalysis, stage } from '../analysis.ts';
import type { EegEvent } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { cleanEeg, cleanInState, shortfall } from './epochs.ts';
import { BANDS, METHODS } from './measures.ts';
import { networkOf } from './network.ts';
import { commonParameters, graphParameters, stateParameter } from './parameters.ts';
import { shapeOf } from './signals.ts';

const parameters = z.object({
  method: z
    .enum(METHODS)
    .default('cc')
    .meta({
      title: 'Links between electrodes',
      choiceTitles: { cc: 'likeness of waves', wpli: 'steady lag in a band' },
      description: 'Likeness is cross-correlation, and steady lag the weighted phase lag index (wPLI).',
    }),
  band: z.enum(BANDS).default('alpha').meta({ title: 'Band', description: 'For steady lag (wPLI) only.' }),
  state: stateParameter,
  patterns: z.enum(['marked', 'detected']).default('detected').meta({
    title: 'Seizures and runs to leave out',
    description: 'Marked and accepted ones always are. The published method looks for none.',
  }),
  ...graphParameters,
  ...commonParameters,
});

/** One network. `events` are the marks and annotations that tell of states and artefacts. */
export default defineAnalysis({
  name: 'network',
  title: 'Functional network',
  version: 3,
  reads: 'patterns',
  readsWith: ({ patterns }) => patterns !== 'marked',
  parameters,
  async run(
    request: {
      recording: Recording;
      parameters: z.output<typeof parameters>;
      input: { events: EegEvent[] };
      reading?: Reading;
    },
    context,
  ) {
    const { recording, parameters: settings, input } = request;
    const { method, band, state, artefactSd, leastSeconds } = settings;
    const prepared = await cleanEeg(recording, input.events, stage(context, 0, 0.3), {
      thresholdSd: artefactSd,
      reading: request.reading,
      isMarkedOnly: settings.patterns === 'marked',
    });
    const measure = method === 'cc' ? method : band;
    const spans = cleanInState(prepared, input.events, state);
    const missing = shortfall(spans, shapeOf(prepared.eeg, measure), state, leastSeconds);
    if (missing) throw new InputError(missing);
    return networkOf(prepared, { measure, state, spans }, settings, stage(context, 0.3, 1));
  },
});
