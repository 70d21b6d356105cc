/**
 * A template is a poor likeness of discharges that vary in shape, or that are so dense as to be their own
 * background. The candidates that have a mark's field make up for that, so marks never find much less than none.
 */
import { type JobContext, stage } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { type EegLayout, eegBlocksOf, MARGIN_SECONDS } from '../eeg/eeg-block.ts';
import { electrodeSide } from '../eeg/electrodes.ts';
import { intersectSpans, LABELS, totalSeconds } from '../eeg/events.ts';
import { matchOnsets } from '../eeg/matching.ts';
import type { Recording } from '../eeg/recording.ts';
import { argMax, dot } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { likeness } from './candidates/appearance.ts';
import { judged, type ScoredCandidate } from './candidates/judge.ts';
import { CANDIDATE_THRESHOLD } from './candidates/model.ts';
import type { Candidate } from './candidates/scan.ts';
import { type CandidateSetting, scanCandidates } from './candidates/search.ts';
import { candidatesAt, taught } from './candidates/taught.ts';
import { REFRACTORY_SECONDS } from './peaks.ts';
import { type Match, matchesAbove, type Search } from './search.ts';
import { fieldOf } from './template.ts';

/** The filter is checked on the EEG this near to this many marks. */
const NEAR_SECONDS = 50;
const MARKS_CHECKED = 4;
/** A filter that misses more than this share of the companions there, and this many, needs them throughout. */
const MOST_MISSED = { share: 0.2, count: 3 };
/** A focus is wider than a few marks show, so its first companions bring in others. */
const LEAST_FIELD_COSINE = { toMark: 0.55, toCompanion: 0.65 };
const MOST_WIDENING = 40;
/** The marks reach an electrode where their mean is over half its peak, with the same sign. */
const SHARE_OF_PEAK = 0.5;
/** Two discharges of one complex may be timed at different peaks. */
const SAME_COMPLEX_SECONDS = 1.5 * REFRACTORY_SECONDS;
/** A companion scores the threshold, and this share more for each point that it has to spare. */
const SHARE_FOR_A_POINT = 0.01;

type Found = Omit<Search, 'stack'>;

/** The searches, each with the companions of its marks. */
export async function withCompanions(
  searches: Found[],
  { recording, layout }: { recording: Recording; layout: EegLayout },
  setting: CandidateSetting,
  context: JobContext,
): Promise<Found[]> {
  const { model } = setting;
  const marks = searches.flatMap(({ matches }) =>
    spreadOut(
      matches.filter(({ marked }) => marked),
      MARKS_CHECKED,
    ),
  );
  const around = marks.map(({ onset }) => ({ onset: onset - NEAR_SECONDS, duration: 2 * NEAR_SECONDS }));
  const near = intersectSpans(around, recording.segments);
  const blocks = blocksOf(near, layout.rateHz, 2 * NEAR_SECONDS, MARGIN_SECONDS);
  let companions = companionsOf(
    searches,
    await scanCandidates(recording, { layout, blocks, model }, stage(context, 0, 0.1)),
    setting,
  );

  const needsMore = companions.some((all, index) => {
    const own = onMarkedSides(all, searches[index], setting.names);
    const missed = missedBy(searches[index], own).length;
    return missed > Math.max(MOST_MISSED.count, MOST_MISSED.share * own.length);
  });
  if (needsMore && totalSeconds(near) < totalSeconds(recording.segments) - 1) {
    const all = { layout, blocks: eegBlocksOf(recording.segments, layout), model };
    companions = companionsOf(
      searches,
      await scanCandidates(recording, all, stage(context, 0.1, 1)),
      setting,
    );
  } else if (!needsMore) return searches;
  return searches.map((search, index) =>
    joined(search, missedBy(search, companions[index]), searches, setting.names),
  );
}

/**
 * In the average reference a focus on the other side can mirror the marks' field. A filter is right to miss it, so
 * only candidates on a side that the marks reach can show that the filter falls short.
 */
function onMarkedSides(
  candidates: ScoredCandidate[],
  { matches, template }: Found,
  names: readonly string[],
): ScoredCandidate[] {
  const sideOf = (name: string): string => electrodeSide(name.split('-')[0]);
  if (!template) return candidates;
  const field = fieldOf(template);
  const reached = template.names.filter((_, row) => field[row] / field[template.target] >= SHARE_OF_PEAK);
  const marked = matches.flatMap((match) => (match.marked ? match.electrode : []));
  const sides = new Set([...reached, ...marked].map(sideOf));
  return sides.has('midline')
    ? candidates
    : candidates.filter(({ channel }) => sides.has(sideOf(names[channel])));
}

/** For each search, the candidates over their threshold that have the field of one of its marks. */
function companionsOf(
  searches: readonly Found[],
  candidates: readonly Candidate[],
  { reading, names, model, decisions }: CandidateSetting,
): ScoredCandidate[][] {
  const marks = searches.map(({ matches }) => matches.filter(({ marked }) => marked));
  // Marks vouch for a crowd as a run that was found does.
  const vouched = { ...reading, patterns: [{ onset: 0, duration: Infinity, label: LABELS.lpd }] };
  const scored = taught(judged(candidates, vouched, names, model).kept, {
    ...decisions,
    accepted: marks.flat(),
  });
  const clear = scored.filter(({ score, doubt }) => score >= CANDIDATE_THRESHOLD && doubt !== 'rejected');
  const examples = marks.map((own) => candidatesAt(scored, own));
  const first = nearest(clear, examples, LEAST_FIELD_COSINE.toMark);
  const wider = examples.map((own, index) => [...own, ...spreadOut(first[index], MOST_WIDENING)]);
  const second = nearest(clear, wider, LEAST_FIELD_COSINE.toCompanion);
  const taken = new Set(first.flat());
  return first.map((own, index) => [...own, ...second[index].filter((one) => !taken.has(one))]);
}

/** Gives each candidate to the group of examples with its field, or where several have it, with its waveform. */
function nearest(
  candidates: readonly ScoredCandidate[],
  examples: ScoredCandidate[][],
  leastCosine: number,
): ScoredCandidate[][] {
  const groups = examples.map((): ScoredCandidate[] => []);
  for (const candidate of candidates) {
    const closeness = ({ appearance }: ScoredCandidate): number => {
      const field = Math.abs(dot(appearance.field, candidate.appearance.field));
      if (field < leastCosine) return 0;
      return examples.length > 1 ? field + likeness(appearance, candidate.appearance) : field;
    };
    const bests = examples.map((own) => Math.max(0, ...own.map(closeness)));
    if (Math.max(...bests) > 0) groups[argMax(bests)].push(candidate);
  }
  return groups;
}

/** Those that are neither found nor like the rejected. */
function missedBy(search: Found, companions: readonly ScoredCandidate[]): ScoredCandidate[] {
  const settled = [...matchesAbove(search), ...search.matches.filter(({ doubt }) => doubt === 'rejected')];
  return matchOnsets(companions, settled, SAME_COMPLEX_SECONDS).onlyFirst.map((index) => companions[index]);
}

/** A companion takes the place of a weak match at its time, but of nothing that another label has. */
function joined(
  search: Found,
  missed: ScoredCandidate[],
  all: readonly Found[],
  names: readonly string[],
): Found {
  const free = all.reduce((left, other) => (other === search ? left : missedBy(other, left)), missed);
  const added = free.map(({ onset, score, channel }): Match => ({
    onset,
    score: search.threshold * (1 + SHARE_FOR_A_POINT * (score - CANDIDATE_THRESHOLD)),
    marked: false,
    electrode: names[channel],
  }));
  const replaced = new Set(
    matchOnsets(search.matches, added, REFRACTORY_SECONDS).pairs.map(([index]) => index),
  );
  const kept = search.matches.filter(
    ({ marked, score }, index) => marked || score >= search.threshold || !replaced.has(index),
  );
  const curve = search.curve.map((point) => ({
    ...point,
    found: [...kept, ...added].filter(({ score }) => score >= point.threshold).length,
  }));
  return { ...search, curve, matches: [...kept, ...added].sort((a, b) => a.onset - b.onset) };
}
