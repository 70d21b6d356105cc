/** Generalised paroxysmal fast activity. */
import { z } from 'zod';
import { defineAnalysis, type JobContext, stage } from '../analysis.ts';
import { HIDING_KINDS, usableSpans } from '../eeg/artefact-map.ts';
import { atRate, checkedScalp } from '../eeg/working-eeg.ts';
import {
  byOnset,
  type EegEvent,
  intersectSpans,
  LABELS,
  type Span,
  subtractSpans,
  totalSeconds,
  touches,
} from '../eeg/events.ts';
import { overruledPatterns, type Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { outsideStates } from '../eeg/states.ts';
import { InputError } from '../errors.ts';
import { readingOf } from '../reading/reading-of.ts';
import { counted } from '../wording.ts';
import { type Burden, burdenWithin } from './burden.ts';
import type { GpfaEvent } from './detector.ts';
import { DEFAULT_PERCENTILE, scoreEnvelopes } from './envelope-detector.ts';
import { splitLabel } from './labels.ts';
import { type Bands, PAPER_BANDS } from './envelope-score.ts';
import {
  bestLevel,
  detectionProfile,
  matchesMarks,
  type ProfilePoint,
  profilePoint,
  type Tolerance,
} from './profile.ts';
import {
  AMPLE_CHANNELS,
  DEFAULT_EVIDENCE,
  FEWEST_CHANNELS,
  longEnough,
  scoreRobustly,
  SHORTEST_SEGMENT_SECONDS,
} from './robust-detector.ts';
import { GPFA_RATE_HZ } from './scene.ts';
import { type ScoreTrace, scoreTraceOf } from './score-trace.ts';
import { type GpfaSignature, signatureOf } from './signature.ts';

export interface GpfaResult {
  method: 'robust' | 'envelope';
  events: GpfaEvent[];
  burden: Burden;
  /** What was analysed: the recording less gaps, artefact and seizures. */
  searched: Span[];
  threshold: number;
  trace: ScoreTrace;
  /** The envelope detector's bands. */
  bands: Bands | null;
  /** Around the marks when there are any, and otherwise around the detections. */
  signature: GpfaSignature | null;
  againstMarks: { count: number; tolerance: Tolerance; chosen: ProfilePoint; profile: ProfilePoint[] } | null;
  warnings: string[];
}

/** Harmonics up to 48 Hz help to tell GPFA from spindles. */
const AMPLE_RATE_HZ = 100;
/** Fast activity this early in a seizure is still listed, since it tells how that began. */
const OPENING_SECONDS = 10;
/** Of the work, when the reading has to be worked out. */
const READING_SHARE = 0.55;

const parameters = z.object({
  method: z.enum(['robust', 'envelope']).default('robust').meta({
    title: 'Detector',
    description:
      'Robust needs no marks. Envelope is the published detector, which sets its threshold by marks.',
  }),
  level: z.number().min(1).max(99.9).optional().meta({
    title: 'Threshold',
    unit: '%',
    description:
      'Robust: the least score (50). Envelope: a percentile of the score (chosen by the marks, or 95).',
  }),
  bands: z
    .enum(['paper', 'own'])
    .default('paper')
    .meta({
      title: 'Slow and fast bands',
      description: 'For the envelope detector: 0.3–3 and 8–20 Hz, or the patient’s own, which need marks.',
      choiceTitles: { paper: 'published', own: 'the patient’s own' },
    }),
  tolerance: z.enum(['lenient', 'strict']).default('lenient').meta({
    title: 'Match to a mark',
    description: 'From 0.5 s before its onset to 1 s after (lenient) or 0.5 s after (strict).',
  }),
  splitLabels: z.boolean().default(false).meta({
    title: 'Label true and false positives',
    description: 'Gives them labels of their own, so that each can be an fMRI condition.',
  }),
});

interface Request {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  /** `marks` are the reader's GPFA; `events` are searched for artefact marks. */
  input: { events: EegEvent[]; marks: EegEvent[] };
  reading?: Reading;
}

async function run(request: Request, context: JobContext): Promise<GpfaResult> {
  const { recording, parameters: settings, input } = request;
  const { method, tolerance } = settings;
  const scalp = checkedScalp(recording, 'Finding GPFA');
  const eeg = atRate(scalp, GPFA_RATE_HZ);
  const scanned = scannedSpans(request, scalp);
  const marks = input.marks
    .filter(({ onset }) => onset >= 0 && onset < recording.durationSeconds)
    .sort(byOnset);
  if (marks.length === 0 && input.marks.length > 0) {
    throw new InputError(`None of the ${input.marks.length} GPFA marks lies inside this recording.`);
  }

  const marked = signatureOf(eeg, marks);
  const bands = method === 'envelope' ? bandsFor(settings.bands, marked) : null;
  // The published detector keeps its own rules, and goes by the reader's marks alone.
  const reading = bands ? undefined : await readingOf(request, stage(context, 0, READING_SHARE));
  // Slow spike-and-wave is the interictal state in which GPFA occurs, so of the patterns only seizures are left out.
  const seizures = (reading?.patterns ?? overruledPatterns([], { confirmed: input.events })).filter(
    ({ label }) => label.toLowerCase() === LABELS.seizure,
  );
  const open = subtractSpans(scanned, seizures.map(afterOpening));
  const scoring = stage(context, bands || request.reading ? 0 : READING_SHARE, 0.95);
  const scored = await (bands
    ? scoreEnvelopes(recording, open, bands, scoring)
    : scoreRobustly(recording, open, scoring, reading?.artefacts));

  const profile = marks.length > 0 ? detectionProfile(scored, marks) : null;
  const ownLevel =
    method === 'robust' ? DEFAULT_EVIDENCE : profile ? bestLevel(profile, tolerance) : DEFAULT_PERCENTILE;
  const level = settings.level ? settings.level / 100 : ownLevel;
  const events = scored
    .eventsAt(level)
    .map((event): GpfaEvent =>
      seizures.some((seizure) => touches(seizure, event)) ? { ...event, opensSeizure: true } : event,
    );
  // A paroxysm that stood out amid artefact shows that its own seconds could be read.
  const usable = reading ? usableSpans(reading.artefacts, scanned, HIDING_KINDS) : scanned;
  const searched = subtractSpans(intersectSpans(scanned, [...usable, ...events]), [
    ...seizures,
    ...events.filter(({ opensSeizure }) => opensSeizure),
  ]);
  return {
    method,
    events: profile ? judged(events, marks, settings) : events,
    burden: burdenWithin(events, searched),
    searched,
    threshold: scored.thresholdAt(level),
    trace: scoreTraceOf(scored, recording.durationSeconds, method === 'robust' ? [0, 1] : undefined),
    bands,
    signature: profile ? marked : signatureOf(eeg, events),
    againstMarks: profile && {
      count: marks.length,
      tolerance,
      chosen: profilePoint(level, events, marks),
      profile,
    },
    warnings: [...warningsFor(request, scalp, marks.length), ...seizureWarnings(events, searched)],
  };
}

function afterOpening({ onset, duration }: Span): Span {
  const opening = Math.min(duration, OPENING_SECONDS);
  return { onset: onset + opening, duration: duration - opening };
}

function seizureWarnings(events: readonly GpfaEvent[], searched: readonly Span[]): string[] {
  const opening = events.filter(({ opensSeizure }) => opensSeizure).length;
  return [
    opening > 0 && `The burden leaves out ${counted(opening, 'event')} at the start of a possible seizure.`,
    searched.length === 0 && 'No burden can be given: all of this EEG is artefact or a seizure.',
  ].filter((warning) => warning !== false);
}

function scannedSpans({ recording, parameters: { method }, input }: Request, scalp: Recording): Span[] {
  const count = scalp.channels.length;
  if (method === 'robust' && count < FEWEST_CHANNELS) {
    throw new InputError(
      `Telling generalised activity from spindles and artefacts needs at least ${FEWEST_CHANNELS} EEG channels, and this recording has ${count}. The envelope method runs on any number.`,
    );
  }
  const searched = outsideStates(
    longEnough(recording.segments),
    input.events,
    ['artefact'],
    recording.durationSeconds,
  );
  if (totalSeconds(searched) < SHORTEST_SEGMENT_SECONDS) {
    throw new InputError(
      `Finding GPFA needs at least ${SHORTEST_SEGMENT_SECONDS} s of unbroken EEG outside artefact marks.`,
    );
  }
  return searched;
}

function bandsFor(choice: 'paper' | 'own', marked: GpfaSignature | null): Bands {
  if (choice === 'paper') return PAPER_BANDS;
  if (marked?.bands) return marked.bands;
  throw new InputError(
    marked
      ? "No fast rhythm gains power after the marks, so they give no bands of the patient's own."
      : "The patient's own bands need GPFA marks with 3.5 s of EEG on both sides.",
  );
}

function judged(
  events: readonly GpfaEvent[],
  marks: readonly Span[],
  settings: Request['parameters'],
): GpfaEvent[] {
  return matchesMarks(events, marks, settings.tolerance).map((matchesMark, index) => ({
    ...events[index],
    label: settings.splitLabels ? splitLabel(matchesMark) : LABELS.gpfa,
    matchesMark,
  }));
}

function warningsFor(
  { recording, parameters: settings, input }: Request,
  scalp: Recording,
  markCount: number,
): string[] {
  const {
    length,
    0: { rateHz },
  } = scalp.channels;
  const skipped = totalSeconds(recording.segments) - totalSeconds(longEnough(recording.segments));
  return [
    length < AMPLE_CHANNELS &&
      `With only ${length} EEG ${length === 1 ? 'channel' : 'channels'}, spread over the head is uncertain: expect more false detections.`,
    rateHz < AMPLE_RATE_HZ &&
      `At ${Math.round(rateHz)} Hz the harmonics of GPFA were not recorded, so it is harder to tell from spindles.`,
    settings.method === 'envelope' &&
      markCount === 0 &&
      'Without marks the envelope threshold is a fixed percentile, which finds events in any EEG, normal or not.',
    markCount < input.marks.length &&
      `Marks outside the recording were ignored: ${input.marks.length - markCount}.`,
    settings.splitLabels && markCount === 0 && 'True and false positives can be labelled only against marks.',
    skipped > 0 &&
      `Recorded stretches under ${SHORTEST_SEGMENT_SECONDS} s were skipped: ${Math.ceil(skipped)} s in all.`,
  ].filter((warning) => warning !== false);
}

export default defineAnalysis({
  name: 'gpfa',
  title: 'Generalised paroxysmal fast activity',
  version: 3,
  reads: 'patterns',
  readsWith: ({ method }) => method === 'robust',
  parameters,
  run,
});
