/** Time-frequency bursts (Hu 2023, chapters 4 and 5). */
import { z } from 'zod';
import { defineAnalysis, inlineContext, type JobContext, stage } from '../analysis.ts';
import { findArtefacts } from '../eeg/artefacts.ts';
import { STANDARD_19 } from '../eeg/electrodes.ts';
import { type EegEvent, intersectSpans, mergeSpans, subtractSpans, totalSeconds } from '../eeg/events.ts';
import { overruledPatterns, type Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { stateSpans } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { readingOf } from '../reading/reading-of.ts';
import { Random } from '../stats/random.ts';
import {
  ALL_LEADS,
  DEFAULT_LEAD,
  leadName,
  leadsFor,
  loudMainsHz,
  thresholdForShare,
} from './calibration.ts';
import { categoryOf, type Medians, mediansOf, THESIS_MEDIANS } from './categories.ts';
import { type BurstCluster, clusterBursts } from './clusters.ts';
import { FEATURE_SETS, type FeatureKey, type MeasuredBurst } from './features.ts';
import { findBursts } from './find-bursts.ts';
import { BURST_RATE_HZ, FREQUENCY_COUNT } from './stockwell.ts';
import { burstOf } from './tally.ts';
import { burstChannels, canAverage, type Preparation, preparedEeg } from './whitened.ts';
import { namesOf } from '../eeg/working-eeg.ts';

export interface Burst extends MeasuredBurst {
  category: string;
  /** Counted from 1. */
  cluster: number;
}

export interface BurstsResult {
  events: Burst[];
  /** The electrode that was searched, or `all`. */
  electrode: string;
  /** Those that spread is counted over. */
  electrodes: string[];
  preparation: Preparation;
  threshold: number;
  /** Of all clean time-frequency points searched. */
  shareAbove: number;
  analysedSeconds: number;
  artefactSeconds: number;
  medians: Medians;
  featureKeys: FeatureKey[];
  clusters: BurstCluster[];
  warnings: string[];
}

/** Past this share of the time, bursts run together and their features say little. */
const CROWDED_SHARE = 0.75;

/** Twenty minutes at 200 Hz. Less is done before other threads have started. */
const FEWEST_THREADED_SAMPLES = 240_000;

const parameters = z.object({
  electrode: z.string().trim().min(1).default(DEFAULT_LEAD).meta({
    title: 'Electrode',
    description: 'Where to look for bursts; "all" looks everywhere and counts each burst once.',
  }),
  threshold: z.number().positive().default(250).meta({
    title: 'Threshold',
    description:
      'How strong a burst must be: 250 is a 10 Hz wave of 8 µV (Stockwell magnitude of the differenced EEG).',
  }),
  percentAbove: z.number().min(0.01).max(50).optional().meta({
    title: 'Share above threshold',
    unit: '%',
    description: 'Sets the threshold so that this share of values exceeds it; the published method had 4.6.',
  }),
  shortestMs: z.number().min(5).max(5000).default(100).meta({ title: 'Shortest burst', unit: 'ms' }),
  artefacts: z.enum(['detected', 'marked']).default('detected').meta({
    title: 'Artefacts to leave out',
    description: 'Marked ones always are. The detector may also take very large discharges for artefacts.',
  }),
  patterns: z.enum(['marked', 'detected']).default('marked').meta({
    title: 'Seizures and runs to leave out',
    description: 'Marked and accepted ones always are. The published method looks for none.',
  }),
  notch: z.enum(['auto', 'off', '50', '60']).default('auto').meta({
    title: 'Mains notch',
    description: 'Auto applies it only where hum would itself cross the threshold.',
  }),
  medians: z
    .enum(['thesis', 'own'])
    .default('thesis')
    .meta({
      title: 'Limits between categories',
      description: 'The published medians make categories comparable between recordings.',
      choiceTitles: { thesis: 'published', own: 'this recording’s' },
    }),
  features: z
    .enum(['eleven', 'six'])
    .default('eleven')
    .meta({ title: 'Measures to group bursts by', description: 'The features of the k-means clustering.' }),
  clusters: z
    .number()
    .int()
    .min(1)
    .max(24)
    .default(12)
    .meta({ title: 'Number of groups', description: 'The clusters of the k-means clustering.' }),
});

interface Request {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  /** Annotations and marks, for the artefacts among them. */
  input: { events: EegEvent[] };
  reading?: Reading;
}

async function run(request: Request, job: JobContext): Promise<BurstsResult> {
  const { recording, parameters: settings, input } = request;
  const wanted = leadName(settings.electrode);
  const eeg = burstChannels(recording, wanted);
  const isShort = totalSeconds(recording.segments) * eeg.channels[0].rateHz < FEWEST_THREADED_SAMPLES;
  const context = isShort ? inlineContext(job.seed, job.progress) : job;
  const electrodes = namesOf(eeg.channels);
  const leads = leadsFor(eeg.channels, wanted);

  const patterns =
    settings.patterns === 'detected'
      ? (await readingOf(request, stage(context, 0, 0))).patterns
      : overruledPatterns([], { confirmed: input.events });
  const artefacts = mergeSpans([
    ...stateSpans(input.events, 'artefact', recording.durationSeconds),
    ...(settings.artefacts === 'detected' ? await findArtefacts(recording, stage(context, 0, 0.2)) : []),
  ]);
  const leftOut = mergeSpans([...artefacts, ...patterns]);
  const clean = subtractSpans(recording.segments, leftOut);
  const analysedSeconds = totalSeconds(clean);
  if (analysedSeconds < 1)
    throw new InputError('Less than a second of this recording is free of artefacts, seizures and runs.');

  const unnotched = { electrode: wanted, notchHz: null };
  const notchHz =
    settings.notch === 'auto'
      ? loudMainsHz(preparedEeg(recording, unnotched), leads, clean)
      : Number(settings.notch) || null;
  const preparation = { electrode: wanted, notchHz };
  const threshold = settings.percentAbove
    ? thresholdForShare(preparedEeg(recording, preparation), leads, clean, settings.percentAbove / 100)
    : settings.threshold;

  const shortestSamples = Math.ceil((settings.shortestMs * BURST_RATE_HZ) / 1000);
  const scan = { preparation, leads, threshold, shortestSamples };
  const { tallies, points } = await findBursts(recording, scan, leftOut, stage(context, 0.2, 0.95));
  const bursts = tallies.map((tally) => burstOf(tally, electrodes));

  const medians = settings.medians === 'own' && bursts.length > 0 ? mediansOf(bursts) : THESIS_MEDIANS;
  const featureKeys = FEATURE_SETS[settings.features];
  const { clusters, numbers } = clusterBursts(
    bursts,
    featureKeys,
    settings.clusters,
    new Random(context.seed),
  );
  const result = {
    events: bursts.map((burst, index) => ({
      ...burst,
      category: categoryOf(burst.features, medians),
      cluster: numbers[index],
    })),
    electrode: wanted === ALL_LEADS ? wanted : electrodes[leads[0]],
    electrodes,
    preparation,
    threshold,
    shareAbove: points / (analysedSeconds * BURST_RATE_HZ * FREQUENCY_COUNT * leads.length),
    analysedSeconds,
    artefactSeconds: totalSeconds(intersectSpans(recording.segments, artefacts)),
    medians,
    featureKeys,
    clusters,
  };
  return { ...result, warnings: warningsFor(eeg, result) };
}

function warningsFor(eeg: Recording, result: Omit<BurstsResult, 'warnings'>): string[] {
  const { electrode, electrodes, preparation } = result;
  const { rateHz, unit } = eeg.channels[0];
  return [
    preparation.electrode === DEFAULT_LEAD &&
      electrode !== DEFAULT_LEAD &&
      `There is no usable Fz, so bursts were looked for at ${electrode}.`,
    electrodes.length !== STANDARD_19.length &&
      `Spread is counted over ${electrodes.length} ${electrodes.length === 1 ? 'channel' : 'channels'}, not the standard 19.`,
    !canAverage(eeg) && 'The channels are too few to average or are bipolar, so they were used as recorded.',
    rateHz < 2 * FREQUENCY_COUNT &&
      `At ${Math.round(rateHz)} Hz the recording holds nothing above ${Math.round(rateHz / 2)} Hz, so heights and fast band powers are too low.`,
    unit !== 'uV' && 'The EEG is not calibrated in µV: set the threshold by the share of values above it.',
    preparation.notchHz !== null && `Mains hum was removed with a ${preparation.notchHz} Hz notch.`,
    totalSeconds(result.events) > CROWDED_SHARE * result.analysedSeconds &&
      'Bursts fill most of the recording and run together: raise the threshold, or set it by the share of values above it.',
  ].filter((warning) => warning !== false);
}

export default defineAnalysis({
  name: 'bursts',
  title: 'Time-frequency bursts',
  version: 2,
  reads: 'patterns',
  readsWith: ({ patterns }) => patterns === 'detected',
  parameters,
  run,
});
