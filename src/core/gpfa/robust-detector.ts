/** The detector that needs no marks: it weighs each burst of widespread fast activity against its surroundings. */
import type { JobContext } from '../analysis.ts';
import type { ArtefactMap } from '../eeg/artefact-map.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { endOf, LABELS, type Span } from '../eeg/events.ts';
import { type Recording, sampleRange } from '../eeg/recording.ts';
import { type GpfaEvent, MERGE_SECONDS, type GpfaScores } from './detector.ts';
import { credenceOf } from './doubts.ts';
import gpfaScan, { type WeighedCandidate } from './gpfa-scan.task.ts';
import { GPFA_RATE_HZ, TILE_SECONDS } from './scene.ts';

export const DEFAULT_EVIDENCE = 0.5;
/** With fewer, a single spindle or artefact looks generalised. */
export const FEWEST_CHANNELS = 4;
/** With fewer, false detections become markedly more common. */
export const AMPLE_CHANNELS = 8;
/** A shorter segment has too little background to compare with. */
export const SHORTEST_SEGMENT_SECONDS = 8;
/** One tile that a candidate may reach into, and one for that tile's background. */
const MARGIN_SECONDS = 2 * TILE_SECONDS;

export function longEnough(segments: readonly Span[]): Span[] {
  return segments.filter(({ duration }) => duration >= SHORTEST_SEGMENT_SECONDS);
}

/** Every candidate in order of onset, a block at a time. */
export async function* weighCandidates(
  recording: Recording,
  context: JobContext,
  blockTiles = 20,
): AsyncIterable<WeighedCandidate[]> {
  const blocks = blocksOf(
    longEnough(recording.segments),
    GPFA_RATE_HZ,
    blockTiles * TILE_SECONDS,
    MARGIN_SECONDS,
  );
  let done = 0;
  for await (const candidates of context.mapBlocks(gpfaScan, recording, blocks)) {
    context.progress(++done / blocks.length, 'Finding GPFA');
    yield candidates;
  }
}

/** Levels are scores. Candidates that start outside `searched`, which is in order, are dropped. */
export async function scoreRobustly(
  recording: Recording,
  searched: readonly Span[],
  context: JobContext,
  artefacts?: ArtefactMap,
): Promise<GpfaScores> {
  const candidates: GpfaEvent[] = [];
  let span = 0;
  for await (const found of weighCandidates(recording, context)) {
    for (const candidate of found) {
      const { onset, duration, frequencyHz, amplitudeUv, electrode } = candidate;
      while (span < searched.length && endOf(searched[span]) <= onset) span++;
      if (!(searched[span]?.onset <= onset)) continue;
      const score = candidate.score * credenceOf(candidate, artefacts);
      candidates.push({ onset, duration, label: LABELS.gpfa, score, frequencyHz, amplitudeUv, electrode });
    }
  }
  return {
    thresholdAt: (level) => level,
    eventsAt: (level) => merged(candidates.filter(({ score }) => score > level)),
    peaks(rateHz) {
      const peaks = new Float32Array(Math.ceil(recording.durationSeconds * rateHz)).fill(NaN);
      for (const { start, end } of searched.map((one) => sampleRange(one, rateHz))) peaks.fill(0, start, end);
      for (const candidate of candidates.toSorted((a, b) => a.score - b.score)) {
        peaks.fill(
          candidate.score,
          Math.floor(candidate.onset * rateHz),
          Math.ceil(endOf(candidate) * rateHz),
        );
      }
      return peaks;
    },
  };
}

/** A merged event keeps the measurements of its strongest part. */
function merged(parts: readonly GpfaEvent[]): GpfaEvent[] {
  const events: GpfaEvent[] = [];
  for (const part of parts) {
    const last = events.at(-1);
    if (!last || part.onset - endOf(last) >= MERGE_SECONDS) events.push(part);
    else {
      const duration = Number((endOf(part) - last.onset).toFixed(2));
      events[events.length - 1] = { ...(part.score > last.score ? part : last), onset: last.onset, duration };
    }
  }
  return events;
}
