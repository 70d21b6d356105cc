/** Sleep spindles, by the thresholds of Mensen et al. 2018 as Hu 2023 used them, and relative sigma power. */
import { z } from 'zod';
import { defineAnalysis, type JobContext, stage } from '../analysis.ts';
import { HIDING_KINDS } from '../eeg/artefact-map.ts';
import { type Block, blocksOf } from '../eeg/blocks.ts';
import { type EegEvent, intersectSpans, type Span, subtractSpans, totalSeconds } from '../eeg/events.ts';
import { overruledPatterns, type Reading, searchedSpans } from '../eeg/reading.ts';
import { type Recording, sampleRange } from '../eeg/recording.ts';
import { outsideStates, stateSpans } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { isGpfaLabel } from '../gpfa/labels.ts';
import { AMPLE_CHANNELS, DEFAULT_EVIDENCE, scoreRobustly } from '../gpfa/robust-detector.ts';
import { readingOf } from '../reading/reading-of.ts';
import { mean } from '../stats/descriptive.ts';
import spindleScan, { type Spindle, SPINDLE_RATE_HZ, spindleChannels } from './spindle-scan.task.ts';
import { namesOf } from '../eeg/working-eeg.ts';

/** The means are null when there is no spindle. */
export interface SpindleMeasures {
  count: number;
  perMinute: number;
  lengthSeconds: number | null;
  spread: number | null;
  peakHz: number | null;
  amplitudeUv: number | null;
}

export interface SpindlesResult {
  events: Spindle[];
  measures: SpindleMeasures;
  /** Spindles a minute on each channel. */
  byChannel: { name: string; perMinute: number }[];
  searched: Span[];
  warnings: string[];
}

/** Thresholds follow the night: they are set anew for each stretch of at most this long. */
const STRETCH_SECONDS = 600;
/** Longer than any spindle, plus the time the filters take to settle. */
const MARGIN_SECONDS = 15;
const SHORTEST_SEARCH_SECONDS = 5;
/** Of the work, when the reading has to be worked out. */
const READING_SHARE = 0.45;

const parameters = z.object({
  lowHz: z.number().min(8).max(14).default(11).meta({ title: 'Band from', unit: 'Hz' }),
  highHz: z.number().min(12).max(20).default(16).meta({ title: 'Band to', unit: 'Hz' }),
  peakMads: z.number().positive().default(8).meta({
    title: 'Least prominence',
    unit: 'MAD',
    description:
      'How far a spindle must stand out, in median absolute deviations of sigma power above its median.',
  }),
  edgeMads: z.number().positive().default(4).meta({
    title: 'Prominence at its ends',
    unit: 'MAD',
    description: 'It begins and ends where sigma power falls below this, in the same units.',
  }),
  shortestSeconds: z.number().min(0.1).max(2).default(0.3).meta({ title: 'Shortest', unit: 's' }),
  longestSeconds: z.number().min(0.5).max(10).default(3).meta({ title: 'Longest', unit: 's' }),
  sigmaSeconds: z.number().min(0).max(3).default(0.33).meta({
    title: 'Least purity',
    unit: 's',
    description:
      'Relative sigma power (the band’s share of 4.5–30 Hz) times the length; 0 turns the test off.',
  }),
  withoutGpfa: z.boolean().default(true).meta({
    title: 'Leave out GPFA',
    description: 'Marked GPFA and, with eight channels or more, what the robust detector finds.',
  }),
  leaveOut: z.enum(['detected', 'marked']).default('detected').meta({
    title: 'Artefacts, seizures and runs to leave out',
    description: 'Marked ones always are. The published rule has no detector of its own for them.',
  }),
  state: z.enum(['sleep', 'any']).default('sleep').meta({
    title: 'Search in',
    description: 'With "sleep", only stretches marked as sleep are searched, if there are any.',
  }),
});

function spindleMeasures(spindles: readonly Spindle[], searchedSeconds: number): SpindleMeasures {
  const meanOf = (key: 'duration' | 'spread' | 'peakHz' | 'amplitudeUv'): number | null =>
    spindles.length > 0 ? mean(spindles.map((spindle) => spindle[key])) : null;
  return {
    count: spindles.length,
    perMinute: (60 * spindles.length) / searchedSeconds,
    lengthSeconds: meanOf('duration'),
    spread: meanOf('spread'),
    peakHz: meanOf('peakHz'),
    amplitudeUv: meanOf('amplitudeUv'),
  };
}

/** Equal parts, so that the last is not too short to set thresholds on. */
function stretchesOf(segment: Span): Block[] {
  const seconds = Math.ceil(segment.duration / Math.ceil(segment.duration / STRETCH_SECONDS));
  return blocksOf([segment], SPINDLE_RATE_HZ, seconds, MARGIN_SECONDS);
}

/** GPFA at 11 to 16 Hz meets every rule for a spindle. */
async function gpfaSpans(
  recording: Recording,
  events: readonly EegEvent[],
  channelCount: number,
  reading: Reading | undefined,
  context: JobContext,
): Promise<Span[]> {
  const marked = events.filter(({ label }) => isGpfaLabel(label));
  if (channelCount < AMPLE_CHANNELS) return marked;
  const scored = await scoreRobustly(recording, recording.segments, context, reading?.artefacts);
  return [...marked, ...scored.eventsAt(DEFAULT_EVIDENCE)];
}

interface Request {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  /** Annotations and marks, for the sleep and the artefacts among them. */
  input: { events: EegEvent[] };
  reading?: Reading;
}

async function run(request: Request, job: JobContext): Promise<SpindlesResult> {
  const { recording, parameters: rule, input } = request;
  if (rule.shortestSeconds > rule.longestSeconds) {
    throw new InputError(
      `No spindle can last at least ${rule.shortestSeconds} s and at most ${rule.longestSeconds} s.`,
    );
  }
  if (rule.lowHz >= rule.highHz)
    throw new InputError(`The spindles’ band cannot start at ${rule.lowHz} Hz and end at ${rule.highHz} Hz.`);
  const names = namesOf(spindleChannels(recording).channels);
  const { segments, durationSeconds } = recording;
  const sleep = rule.state === 'sleep' ? stateSpans(input.events, 'sleep', durationSeconds) : [];
  const recorded = sleep.length > 0 ? intersectSpans(segments, sleep) : segments;
  const unmarked = outsideStates(recorded, input.events, ['artefact'], durationSeconds);
  const reading =
    rule.leaveOut === 'detected' ? await readingOf(request, stage(job, 0, READING_SHARE)) : undefined;
  const context = stage(job, reading && !request.reading ? READING_SHARE : 0, 1);
  const clear = reading
    ? searchedSpans(reading, unmarked, HIDING_KINDS)
    : subtractSpans(unmarked, overruledPatterns([], { confirmed: input.events }));
  const gpfa = rule.withoutGpfa
    ? await gpfaSpans(recording, input.events, names.length, reading, stage(context, 0, 0.6))
    : [];
  const searched = subtractSpans(clear, gpfa);
  const seconds = totalSeconds(searched);
  if (seconds < SHORTEST_SEARCH_SECONDS) {
    throw new InputError(
      `Finding spindles needs at least ${SHORTEST_SEARCH_SECONDS} s of ${sleep.length > 0 ? 'marked sleep' : 'EEG'} outside artefact, seizures and runs, and there is ${seconds.toFixed(1)} s.`,
    );
  }

  const { progress } = stage(context, rule.withoutGpfa && names.length >= AMPLE_CHANNELS ? 0.6 : 0, 1);
  const ranges = searched.map((span) => sampleRange(span, SPINDLE_RATE_HZ));
  const scans = segments
    .flatMap(stretchesOf)
    .map((block) => ({
      block,
      rule,
      searched: ranges.filter(({ start, end }) => start < block.readEnd && end > block.readStart),
    }))
    .filter((scan) => scan.searched.length > 0);
  const found: Spindle[][] = [];
  for await (const spindles of context.mapBlocks(spindleScan, recording, scans)) {
    progress(found.push(spindles) / scans.length, 'Finding spindles');
  }

  const events = found.flat();
  const byChannel = names.map((name) => ({
    name,
    perMinute: (60 * events.filter(({ channels }) => channels?.includes(name)).length) / seconds,
  }));
  const warnings = [
    sleep.length === 0 &&
      'The whole recording was searched. In wakefulness, runs of fast alpha can pass for spindles.',
    names.length === 1 && 'With one channel, spread says nothing.',
  ].filter((warning) => warning !== false);
  return { events, measures: spindleMeasures(events, seconds), byChannel, searched, warnings };
}

export default defineAnalysis({
  name: 'spindles',
  title: 'Sleep spindles',
  version: 3,
  reads: 'patterns',
  readsWith: ({ leaveOut }) => leaveOut === 'detected',
  parameters,
  run,
});
