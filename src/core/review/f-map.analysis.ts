import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels, channelName, type Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { mean, median, variance } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { spreadOut } from '../stats/sampling.ts';
import { mappableEeg } from './field.ts';
import { type SignFlipTest, signFlipTest } from './sign-flips.ts';

type Measure = 'voltage' | 'power';

export interface FMap extends SignFlipTest {
  label: string;
  measure: Measure;
  /** The events that could be used. */
  count: number;
  electrodes: string[];
  alpha: number;
  significant: string[];
}

/** With fewer, no pattern of signs is rarer than 1 in 20. */
const FEWEST_EVENTS = 6;
const MOST_EVENTS = 1000;
/** A spike lasts 20 to 70 ms, so this stays on its peak. */
const PEAK_SECONDS = 0.024;
const BASELINE_SECONDS = 0.3;
/** Between the baseline and the event, to keep the event's rise out of it. */
const GUARD_SECONDS = 0.2;
const POWER_SECONDS = { least: 0.2, most: 5 };

const schema = z.object({
  measure: z.enum(['auto', 'voltage', 'power']).default('auto').meta({
    title: 'Response',
    description:
      'Voltage at the peak suits spikes; power suits bursts. Auto chooses by the events’ duration.',
  }),
  permutations: z.number().int().min(200).max(100_000).default(5000).meta({
    title: 'Trials of chance',
    description: 'Permutations. More give a finer p value, and take longer.',
  }),
  alpha: z.number().min(0.001).max(0.2).default(0.05).meta({
    title: 'Accepted risk of a chance finding',
    description: 'The significance level, corrected for the number of electrodes.',
  }),
});

type Request = {
  recording: Recording;
  parameters: z.output<typeof schema>;
  input: { label: string; events: Span[] };
};

/** Where on the scalp the events of one label differ from the EEG just before them. */
export default defineAnalysis({
  name: 'f-map',
  title: 'F-map',
  version: 1,
  parameters: schema,
  async run({ recording, parameters, input }: Request, context): Promise<FMap> {
    const { label, events } = input;
    const eeg = mappableEeg(recording);
    const areSpans = median(events.map(({ duration }) => duration)) >= POWER_SECONDS.least;
    const measure = parameters.measure === 'auto' ? (areSpans ? 'power' : 'voltage') : parameters.measure;
    const responses = spreadOut(events, MOST_EVENTS)
      .map((event, index, all) => {
        context.progress(index / all.length, 'Reading the events');
        return responseOf(eeg, event, measure);
      })
      .filter((response) => response.every(Number.isFinite));
    if (responses.length < FEWEST_EVENTS) {
      throw new InputError(
        `An F-map needs ${FEWEST_EVENTS} events with recorded EEG before them, and “${label}” has ${responses.length}.`,
      );
    }
    const electrodes = eeg.channels.map(channelName);
    const differences = electrodes.map((_, at) => Float64Array.from(responses, (response) => response[at]));
    const test = signFlipTest(differences, parameters.permutations, new Random(context.seed));
    const { alpha } = parameters;
    const significant = electrodes.filter((_, at) => test.p[at] <= alpha);
    return { ...test, label, measure, count: responses.length, electrodes, alpha, significant };
  },
});

/** One event less its baseline, at each electrode: in µV, or as the logarithm of a ratio of powers. */
function responseOf(eeg: Recording, { onset, duration }: Span, measure: Measure): number[] {
  const { rateHz } = eeg.channels[0];
  const isPower = measure === 'power';
  const seconds = isPower
    ? Math.min(POWER_SECONDS.most, Math.max(POWER_SECONDS.least, duration))
    : PEAK_SECONDS;
  const [length, guard, baseline] = [seconds, GUARD_SECONDS, isPower ? seconds : BASELINE_SECONDS].map((s) =>
    Math.max(1, Math.round(s * rateHz)),
  );
  const start = Math.round((onset + duration / 2) * rateHz - (length - 1) / 2);
  const lead = Math.max(0, start - Math.round(onset * rateHz)) + guard + baseline;
  const level = isPower ? (values: Float32Array) => Math.log(variance(values)) : mean;
  return eeg
    .read(allChannels(eeg), start - lead, lead + length)
    .map((signal) => level(signal.subarray(lead)) - level(signal.subarray(0, baseline)));
}
