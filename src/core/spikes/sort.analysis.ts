/** Sorts discharges into classes (Pedreira et al. 2014). */
import type { EegLayout } from '../eeg/eeg-block.ts';
import { z } from 'zod';
import { defineAnalysis, stage } from '../analysis.ts';
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { Span } from '../eeg/events.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { isIntracranial } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { Random } from '../stats/random.ts';
import { counted } from '../wording.ts';
import { classMean } from './class-means.analysis.ts';
import { spreadOut } from '../stats/sampling.ts';
import { layoutOf } from './eeg.ts';
import { UNASSIGNED } from './labels.ts';
import { peakTime, skipWarnings, whyUnusable } from './marks.ts';
import { alignedOnPeak, rankChannels, type RawEvent, readEvent, sortingEeg } from './sorting/epochs.ts';
import { fieldExtentOf } from './sorting/field-extent.ts';
import { classNames } from './sorting/names.ts';
import { nearestMeanOf } from './sorting/nearest-mean.ts';
import { classify, halvedModels, modelsOf, refinedModels } from './sorting/refine.ts';
import { areInRuns, gatheredByRun, runsAround } from './sorting/runs.ts';
import { signatureMaker } from './sorting/signatures.ts';
import { partedBySize, type SizedEvent } from './sorting/sizes.ts';
import {
  chooseClusters,
  type Clusters,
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
  method: z.enum(['checked', 'published']).default('checked').meta({
    title: 'Method',
    description:
      'Checked joins clusters that differ only by chance or in size. Published keeps them, as Pedreira et al. did',
  }),
  splitBySize: z.boolean().default(false).meta({
    title: 'Split by size',
    description: 'With the checked method, part each class that holds both large and small discharges',
  }),
  withinRuns: z.boolean().default(false).meta({
    title: 'Sort within runs too',
    description:
      'The checked method otherwise leaves discharges inside a seizure or a periodic or rhythmic run to it',
  }),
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
    title: 'Fineness of the classes',
    description:
      'The clustering’s temperature: higher gives more and smaller classes, taken as they are. Chosen and checked when left out',
  }),
});

type Parameters = z.output<typeof parameters>;

export interface SortInput {
  /** Those with an `id` are a study's, and take their class's label when the run is kept. */
  events: (Span & { id?: number })[];
  /** Divide the events in two, by waveform or with `splitBySize` by size, whatever the clustering says. */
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
  spans: SortInput['events'];
  /** Places in the input of the events left to a seizure or run. Absent from version 1. */
  inRuns?: number[];
  channels: string[];
  warnings: string[];
}

export default defineAnalysis({
  name: 'sort',
  title: 'Spike sorting',
  version: 3,
  reads: 'patterns',
  readsWith: leavesOutRuns,
  parameters,
  async run(
    request: { recording: Recording; parameters: Parameters; input: SortInput; reading?: Reading },
    context,
  ): Promise<SortResult> {
    const {
      recording,
      parameters: settings,
      input: { events, inTwo = false },
    } = request;
    const { layout, flat } = layoutOf(recording);
    const recorded = usableOf(events, recording);
    const spans = recorded.map((event) => events[event]);
    const runs =
      !leavesOutRuns(settings) || inTwo || isIntracranial(recording.channels)
        ? []
        : await runsAround(spans, request, stage(context, 0, 0.1));
    const { usable, inRuns, warning } = outsideRuns(recorded, areInRuns(spans, runs));
    const eeg = sortingEeg(recording, layout);
    const read = (event: number): RawEvent => readEvent(eeg, peakTime(eeg, events[event]));

    const clustered = spreadOut(usable, Math.round(MOST_CLUSTERED_ROWS / Math.max(19, layout.names.length)));
    const raw = clustered.map((event, place) => {
      context.progress(0.1 + (0.3 * place) / clustered.length, 'Reading the events');
      return read(event);
    });
    const rows = settings.channels?.length
      ? rowsNamed(settings.channels, layout)
      : rankChannels(raw, CHECKING_CHANNELS);
    const waveletRows = settings.channels?.length ? rows : rows.slice(0, WAVELET_CHANNELS);
    const random = new Random(context.seed);
    const { clusters, ...clustering } = cluster(
      waveletFeatures(raw.map((event) => alignedOnPeak(event, waveletRows))),
      settings,
      random,
      stage(context, 0.4, 0.8, 'Clustering').progress,
    );
    const isChecked = inTwo || (settings.method === 'checked' && settings.temperature === undefined);
    const assign = isChecked
      ? checkedAssignment(raw, rows, inTwo ? null : clusters, { ...settings, ...clustering }, random)
      : nearestMeanOf(raw, waveletRows, clusters);

    const known = new Map(clustered.map((event, place) => [event, raw[place]]));
    const assigned = usable.map((event, place) => {
      context.progress(0.8 + (0.2 * place) / usable.length, 'Assigning the events');
      const { index, size = 0 } = assign(known.get(event) ?? read(event));
      return { event, index, size };
    });
    const byClass = Map.groupBy(assigned, ({ index }) => index);
    byClass.delete(undefined);
    const spansOf = (members: SizedEvent[]): Span[] => members.map(({ event }) => events[event]);
    const meanOf = (members: SizedEvent[]): Template => classMean(recording, layout, spansOf(members))!;
    const sideOf = (members: SizedEvent[]): string | null => fieldExtentOf(meanOf(members)).side;
    const groups = gatheredByRun([...byClass.values()], isChecked ? runs : [], spansOf, sideOf).flatMap(
      (parts) =>
        isChecked && settings.splitBySize
          ? partedBySize(parts.flat(), clustering.minClassSize, inTwo).map((part) => [part])
          : [parts],
    );
    return {
      ...clustering,
      classes: described(groups, meanOf, !isChecked || settings.splitBySize),
      spans: events.map(({ onset, duration, id }) => ({ onset, duration, ...(id !== undefined && { id }) })),
      inRuns,
      channels: waveletRows.map((row) => layout.names[row]),
      warnings: [...skipWarnings(events, recording, flat), ...(warning ? [warning] : [])],
    };
  },
});

/** The published method keeps its own rules, and sorts all that it is given. */
function leavesOutRuns({ method, withinRuns }: Parameters): boolean {
  return method === 'checked' && !withinRuns;
}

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

/** Where too few are left outside the runs, the events given can only have been meant as a run's own discharges. */
function outsideRuns(
  events: number[],
  isInRun: readonly boolean[],
): { usable: number[]; inRuns: number[]; warning?: string } {
  const { outside = [], inside = [] } = Object.groupBy(events, (_, place) =>
    isInRun[place] ? 'inside' : 'outside',
  );
  if (inside.length === 0) return { usable: events, inRuns: [] };
  const where = `${inside.length} of ${counted(events.length, 'event')} ${inside.length === 1 ? 'lies' : 'lie'} inside a seizure or a run`;
  if (outside.length >= FEWEST_TO_SORT)
    return { usable: outside, inRuns: inside, warning: `Left out: ${where}.` };
  const warning = `Too few interictal discharges are left to sort: ${where}. The classes describe its discharges, and are no interictal findings.`;
  return { usable: events, inRuns: [], warning };
}

function rowsNamed(wanted: readonly string[], { names }: EegLayout): number[] {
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

function cluster(
  features: readonly Float32Array[],
  { temperature, minClassSize = usualLeastSize(features.length) }: Parameters,
  random: Random,
  progress: (fraction: number) => void,
): Clustering & { clusters: Clusters } {
  const byTemperature = clustersByTemperature(features, random, progress);
  const diagram = byTemperature.map((clusters, step) => ({
    temperature: Number((step * TEMPERATURE_STEP).toFixed(2)),
    sizes: clusters.slice(0, DIAGRAM_CLUSTERS).map(({ length }) => length),
  }));
  const given = Math.round((temperature ?? 0) / TEMPERATURE_STEP);
  const { clusters, step } =
    temperature === undefined
      ? chooseClusters(byTemperature, minClassSize)
      : { clusters: byTemperature[given].filter(({ length }) => length >= minClassSize), step: given };
  return { temperature: diagram[step].temperature, diagram, minClassSize, clusters };
}

/** Gives any event its class, from clusters that are checked first, or without clusters from two halves. */
function checkedAssignment(
  raw: readonly RawEvent[],
  rows: readonly number[],
  clusters: Clusters | null,
  { minClassSize, splitBySize }: { minClassSize: number; splitBySize: boolean },
  random: Random,
): (event: RawEvent) => { index?: number; size?: number } {
  const signatureOf = signatureMaker(raw, rows);
  const signatures = raw.map(signatureOf);
  const known = new Map(raw.map((event, place) => [event, signatures[place]]));
  const halves = (): ReturnType<typeof modelsOf> =>
    splitBySize ? modelsOf([[...raw.keys()]], signatures) : halvedModels(signatures, random);
  const models = clusters ? refinedModels(clusters, signatures, minClassSize, random) : halves();
  return (event) => classify(known.get(event) ?? signatureOf(event), models);
}

/** A class of several parts has the mean of its first, since the parts may be timed on different waves. */
function described(
  groups: readonly SizedEvent[][][],
  meanOf: (members: SizedEvent[]) => Template,
  bySize: boolean,
): SortedClass[] {
  const ranked = groups
    .map((parts) => ({ members: parts.flat().map(({ event }) => event), mean: meanOf(parts[0]) }))
    .sort((a, b) => b.members.length - a.members.length);
  const labels = classNames(
    ranked.map(({ mean }) => mean),
    bySize,
  );
  return ranked.map(({ members, mean }, index) => ({
    label: labels[index],
    members,
    peakElectrode: mean.names[mean.target],
    mean,
  }));
}
