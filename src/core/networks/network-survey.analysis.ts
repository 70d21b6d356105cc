import { z } from 'zod';
import { defineAnalysis, stage } from '../analysis.ts';
import { type EegEvent, type Span, subtractSpans } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { SLEEP_STAGES, stageOf } from '../eeg/sleep-stages.ts';
import { InputError } from '../errors.ts';
import { cleanEeg, cleanInState, type NetworkState, shortfall } from './epochs.ts';
import { MEASURE_NAMES, type MeasureName } from './measures.ts';
import { type Network, networkOf } from './network.ts';
import { commonParameters, graphParameters } from './parameters.ts';
import { shapeOf } from './signals.ts';

export interface NetworkSurvey {
  networks: Network[];
  /** The networks that could not be made, and why. */
  missing: { measure: MeasureName; state: NetworkState; reason: string }[];
  durationSeconds: number;
  /** Recorded EEG that was left out as artefact, activation, a seizure or a run. */
  excluded: Span[];
}

const parameters = z.object({ ...graphParameters, ...commonParameters });

/** Every measure's network in every state that has enough clean EEG, from one search for artefacts. */
export default defineAnalysis({
  name: 'network-survey',
  title: 'Functional networks',
  version: 3,
  reads: 'patterns',
  parameters,
  async run(
    request: {
      recording: Recording;
      parameters: z.output<typeof parameters>;
      input: { events: EegEvent[] };
      reading?: Reading;
    },
    context,
  ): Promise<NetworkSurvey> {
    const { recording, parameters: settings, input } = request;
    const prepared = await cleanEeg(recording, input.events, stage(context, 0, 0.2), {
      thresholdSd: settings.artefactSd,
      reading: request.reading,
    });
    const stages = new Set([...new Set(input.events.map(({ label }) => label))].map(stageOf));
    const states = [
      ...(['any', 'awake', 'sleep'] as const),
      ...SLEEP_STAGES.filter((own) => stages.has(own)),
    ];
    const cases = states.flatMap((state) => {
      const spans = cleanInState(prepared, input.events, state);
      return MEASURE_NAMES.map((measure) => {
        const reason = shortfall(spans, shapeOf(prepared.eeg, measure), state, settings.leastSeconds);
        return { measure, state, spans, reason };
      });
    });
    const possible = cases.filter(({ reason }) => !reason);
    const missing = cases.flatMap(({ measure, state, reason }) =>
      reason ? [{ measure, state, reason }] : [],
    );
    if (possible.length === 0) throw new InputError(missing[0].reason);

    const networks: Network[] = [];
    const shareAt = (index: number): number => 0.2 + (0.8 * index) / possible.length;
    for (const [index, wanted] of possible.entries()) {
      networks.push(
        await networkOf(prepared, wanted, settings, stage(context, shareAt(index), shareAt(index + 1))),
      );
    }
    return {
      networks,
      missing,
      durationSeconds: recording.durationSeconds,
      excluded: subtractSpans(recording.segments, prepared.clean),
    };
  },
});
