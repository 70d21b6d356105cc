/** Sorts discharges into classes (Pedreira et al. 2014). */
import { z } from 'zod';
import { defineAnalysis, type JobContext, stage } from '../analysis.ts';
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { Span } from '../eeg/events.ts';
import type { Recording } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import { Random } from '../stats/random.ts';
import { classMean } from './class-means.analysis.ts';
import { spreadOut } from '../stats/sampling.ts';
import { type Layout, layoutOf } from './eeg.ts';
import { UNASSIGNED } from './labels.ts';
import { peakTime, skipWarnings, whyUnusable } from './marks.ts';
import { alignedOnPeak, rankChannels, type RawEvent, readEvent, sortingEeg } from './sorting/epochs.ts';
import { classNameOf, distinctNames } from './sorting/names.ts';
import { type ClassModel, classify, halvedModels, modelsOf, refinedModels } from './sorting/refine.ts';
import { type Signature, signatureMaker } from './sorting/signatures.ts';
import {
  chooseClusters,
  clustersByTemperature,
  HOTTEST,
  TEMPERATURE_STEP,
} from './sorting/superparamagnetic.ts';
import { waveletFeatures } from './sorting/wavelets.ts';
import type { Template } from './template.ts';

/** One event and its eleven neighbours. */
export const FEWEST_TO_SORT = 12;
/** Classes are found among at most so many events times channels; the other events then join them. */
const MOST_CLUSTERED_ROWS = 50_000;
const WAVELET_CHANNELS = 12;
const CHECKING_CHANNELS = 32;
const DIAGRAM_CLUSTERS = 6;

const parameters = z.object({
  channels: z.array(z.string()).optional().meta({
    title: 'Channels',
    description: 'The electrodes to sort on. The most active are taken when left out',
  }),
  minClassSize: z.int().min(2).max(10_000).optional().meta({
    title: 'Smallest class',
    unit: 'events',
    description: '20, or fewer for a small set, when left out',
  }),
  temperature: z.number().min(0).max(HOTTEST).optional().meta({
    title: 'Temperature',
    description: 'Take the clusters of this temperature as they are. Chosen and checked when left out',
  }),
});

type Parameters = z.output<typeof parameters>;

export interface SortInput {
  events: Span[];
  /** Divide the events in two, whatever the clustering says. */
  inTwo?: boolean;
}

export interface SortedClass {
  label: string;
  /** Places in the input. */
  members: number[];
  peakElectrode: string;
  mean: Template;
}

interface Clustering {
  temperature: number;
  /** At each temperature, the sizes of the largest clusters. */
  diagram: { temperature: number; sizes: number[] }[];
  minClassSize: number;
}

export interface SortResult extends Clustering {
  /** The largest first. An event in none is unassigned. */
  classes: SortedClass[];
  /** The events given, in their order. */
  spans: Span[];
  channels: string[];
  warnings: string[];
}

export default defineAnalysis({
  name: 'sort',
  title: 'Spike sorting',
  version: 1,
  parameters,
  async run(
    request: { recording: Recording; parameters: Parameters; input: SortInput },
    context,
  ): Promise<SortResult> {
    const {
      recording,
      parameters: settings,
      input: { events, inTwo = false },
    } = request;
    const { layout, flat } = layoutOf(recording);
    const usable = usableOf(events, recording);
    const eeg = sortingEeg(recording, layout);
    const read = (event: number): RawEvent => readEvent(eeg, peakTime(eeg, events[event]));

    const clustered = spreadOut(usable, Math.round(MOST_CLUSTERED_ROWS / Math.max(19, layout.names.length)));
    const raw = clustered.map((event, place) => {
      context.progress((0.3 * place) / clustered.length, 'Reading the events');
      return read(event);
    });
    const rows = settings.channels?.length
      ? rowsNamed(settings.channels, layout)
      : rankChannels(raw, CHECKING_CHANNELS);
    const waveletRows = settings.channels?.length ? rows : rows.slice(0, WAVELET_CHANNELS);
    const signatureOf = signatureMaker(raw, rows);
    const signatures = raw.map(signatureOf);
    const features = waveletFeatures(raw.map((event) => alignedOnPeak(event, waveletRows)));
    const { models, ...clustering } = findClasses(
      features,
      signatures,
      settings,
      inTwo,
      stage(context, 0.4, 0.8, 'Clustering'),
    );

    const known = new Map(clustered.map((event, place) => [event, signatures[place]]));
    const byClass = Map.groupBy(usable, (event, place) => {
      context.progress(0.8 + (0.2 * place) / usable.length, 'Assigning the events');
      return classify(known.get(event) ?? signatureOf(read(event)), models).index;
    });
    byClass.delete(undefined);
    return {
      ...clustering,
      classes: described([...byClass.values()], events, recording, layout),
      spans: events.map(({ onset, duration }) => ({ onset, duration })),
      channels: waveletRows.map((row) => layout.names[row]),
      warnings: skipWarnings(events, recording, flat),
    };
  },
});

/** Each event's class, in the order given. */
export function classNamesOf({ spans, classes }: SortResult): string[] {
  const names = spans.map(() => UNASSIGNED);
  for (const { label, members } of classes) for (const member of members) names[member] = label;
  return names;
}

/** In time order, so that the order of a table makes no difference. */
function usableOf(events: readonly Span[], recording: Recording): number[] {
  const usable = [...events.keys()].filter((event) => !whyUnusable(events[event], recording));
  if (usable.length >= FEWEST_TO_SORT) return usable.sort((a, b) => events[a].onset - events[b].onset);
  const problem = `Too few events to sort: it takes ${FEWEST_TO_SORT} or more, and ${usable.length} can be used.`;
  throw new InputError([problem, ...skipWarnings(events, recording, [])].join(' '));
}

function rowsNamed(wanted: readonly string[], { names }: Layout): number[] {
  const rows = wanted.map((name) => {
    const row = names.indexOf(names.includes(name) ? name : (canonicalElectrode(name) ?? name));
    if (row >= 0) return row;
    throw new InputError(`There is no usable channel ${name} to sort on. Choose from ${names.join(', ')}.`);
  });
  return [...new Set(rows)];
}

/** The paper's 20 from about 720 events up; 14 of 300, and 5 of 30. */
function usualLeastSize(eventCount: number): number {
  return Math.min(20, Math.round(1.4 * eventCount ** 0.4));
}

function findClasses(
  features: readonly Float32Array[],
  signatures: readonly Signature[],
  { temperature, minClassSize = usualLeastSize(features.length) }: Parameters,
  inTwo: boolean,
  context: JobContext,
): Clustering & { models: ClassModel[] } {
  const random = new Random(context.seed);
  const byTemperature = clustersByTemperature(features, random, context.progress);
  const diagram = byTemperature.map((clusters, step) => ({
    temperature: Number((step * TEMPERATURE_STEP).toFixed(2)),
    sizes: clusters.slice(0, DIAGRAM_CLUSTERS).map(({ length }) => length),
  }));
  const at = (step: number, models: ClassModel[]): ReturnType<typeof findClasses> => ({
    temperature: diagram[step].temperature,
    diagram,
    minClassSize,
    models,
  });
  if (inTwo) return at(0, halvedModels(signatures, random));
  if (temperature === undefined) {
    const { clusters, step } = chooseClusters(byTemperature, minClassSize);
    return at(step, refinedModels(clusters, signatures, minClassSize, random));
  }
  const step = Math.round(temperature / TEMPERATURE_STEP);
  return at(
    step,
    modelsOf(
      byTemperature[step].filter(({ length }) => length >= minClassSize),
      signatures,
    ),
  );
}

function described(
  groups: number[][],
  events: readonly Span[],
  recording: Recording,
  layout: Layout,
): SortedClass[] {
  const ranked = groups.toSorted((a, b) => b.length - a.length);
  const means = ranked.map((members) =>
    classMean(
      recording,
      layout,
      members.map((event) => events[event]),
    )!,
  );
  const labels = distinctNames(means.map(classNameOf));
  return means.map((mean, index) => ({
    label: labels[index],
    members: ranked[index],
    peakElectrode: mean.names[mean.target],
    mean,
  }));
}
