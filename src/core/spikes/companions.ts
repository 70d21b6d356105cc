/**
 * A template is a poor likeness of discharges that vary in shape, or that are so dense as to be their own
 * background. The candidates of the marks' focus make up for that, so marks never find much less than none.
 */
import { type JobContext, stage } from '../analysis.ts';
import { blocksOf } from '../eeg/blocks.ts';
import { type EegLayout, eegBlocksOf, MARGIN_SECONDS } from '../eeg/eeg-block.ts';
import { intersectSpans, LABELS, totalSeconds } from '../eeg/events.ts';
import { matchOnsets } from '../eeg/matching.ts';
import type { Recording } from '../eeg/recording.ts';
import { argMax, dot } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import { likeness } from './candidates/appearance.ts';
import { judged, type ScoredCandidate } from './candidates/judge.ts';
import { kinshipOf } from './candidates/kinship.ts';
import { CANDIDATE_THRESHOLD } from './candidates/model.ts';
import { oneForEachCycle } from './candidates/parts.ts';
import type { Candidate } from './candidates/scan.ts';
import { type CandidateSetting, scanCandidates } from './candidates/search.ts';
import { candidatesAt, taught } from './candidates/taught.ts';
import { REFRACTORY_SECONDS } from './peaks.ts';
import { type Match, matchesAbove, type Search } from './search.ts';

/** The filter is checked on the EEG this near to this many marks. */
const NEAR_SECONDS = 50;
const MARKS_CHECKED = 4;
/** A filter that misses more than this share of the companions there, and this many, needs them throughout. */
const MOST_MISSED = { share: 0.2, count: 3 };
/** A focus is wider than a few marks show, so its first companions bring in others, and those again. */
const LEAST_FIELD_COSINES = [0.55, 0.65, 0.65];
const MOST_WIDENING = 40;
/** A discharge that was caught at its opposite peak has the same field upside down, closer than any other focus has. */
const UPSIDE_DOWN_COSINE = -0.9;
/**
 * A candidate is of another focus when this many that the filter missed are nearer to its field, by this much of a
 * cosine, than any example is. Chosen on the clips of Jing et al. 2023 and on planted pairs of foci.
 */
const OTHER_FOCUS = { members: 6, lead: 0.1, mostAsked: 200 };
/** Two discharges of one complex may be timed at different peaks. */
const SAME_COMPLEX_SECONDS = 1.5 * REFRACTORY_SECONDS;
/** A companion scores the threshold, and this share more for each point that it has to spare. */
const SHARE_FOR_A_POINT = 0.01;

type Found = Omit<Search, 'stack'>;
/** For each search, some candidates. */
type BySearch = ScoredCandidate[][];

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
  const nearby = await scanCandidates(recording, { layout, blocks, model }, stage(context, 0, 0.1));
  let rounds = companionsOf(searches, nearby, setting);

  // Only the closest can show that a filter falls short: the later rounds may stray to a focus next door.
  const fallsShort = rounds[0].some((own, index) => {
    const missed = missedBy(searches[index], own).length;
    return missed > Math.max(MOST_MISSED.count, MOST_MISSED.share * own.length);
  });
  if (!fallsShort) return searches;
  if (totalSeconds(near) < totalSeconds(recording.segments) - 1) {
    const all = { layout, blocks: eegBlocksOf(recording.segments, layout), model };
    rounds = companionsOf(searches, await scanCandidates(recording, all, stage(context, 0.1, 1)), setting);
  }
  return searches.map((search, index) => {
    const companions = rounds.flatMap((round) => round[index]);
    return joined(search, missedBy(search, companions), searches, setting.names);
  });
}

/** Round by round, the candidates over their threshold that are of the focus of what each search has found. */
function companionsOf(
  searches: readonly Found[],
  candidates: readonly Candidate[],
  { reading, names, model, decisions }: CandidateSetting,
): BySearch[] {
  const marks = searches.map(({ matches }) => matches.filter(({ marked }) => marked));
  // Marks vouch for a crowd as a run that was found does.
  const vouched = { ...reading, patterns: [{ onset: 0, duration: Infinity, label: LABELS.lpd }] };
  const scored = taught(judged(candidates, vouched, names, model).kept, {
    ...decisions,
    accepted: marks.flat(),
  });
  let free = oneForEachCycle(scored, reading.patterns, names).filter(
    ({ score, doubt }) => score >= CANDIDATE_THRESHOLD && doubt !== 'rejected',
  );
  const examples = searches.map((search, index) => {
    const finds = matchesAbove(search).filter(({ marked }) => !marked);
    return [...candidatesAt(scored, marks[index]), ...spreadOut(candidatesAt(free, finds), MOST_WIDENING)];
  });
  const missed = searches.reduce((left, search) => missedBy(search, left), free);
  const asked = spreadOut(missed, OTHER_FOCUS.mostAsked);
  const leasts = new Map(missed.map((one) => [one, cosineWithin(one, asked) - OTHER_FOCUS.lead]));
  const areKin = kinshipOf(candidates, reading.patterns, names);

  return LEAST_FIELD_COSINES.map((least) => {
    const round = nearest(free, examples, (example, one) => {
      const cosine = fieldCosine(example, one);
      if (cosine >= Math.max(least, leasts.get(one) ?? least)) return cosine;
      // The complexes of one run are caught now at one peak and now at another, which makes no second focus.
      return Math.abs(cosine) >= least && areKin(example, one) ? Math.abs(cosine) : 0;
    });
    round.forEach((own, index) => examples[index].push(...spreadOut(own, MOST_WIDENING)));
    const taken = new Set(round.flat());
    free = free.filter((one) => !taken.has(one));
    return round;
  });
}

/** The sign counts: against the average, a distant focus has much of a field's mirror image. */
function fieldCosine(a: Candidate, b: Candidate): number {
  const cosine = dot(a.appearance.field, b.appearance.field);
  return cosine < UPSIDE_DOWN_COSINE ? -cosine : cosine;
}

/** The cosine of field within which a candidate has enough of the others to be a focus. */
function cosineWithin(candidate: Candidate, others: readonly Candidate[]): number {
  const cosines = others.filter((other) => other !== candidate).map((other) => fieldCosine(candidate, other));
  return new Float32Array(cosines).sort().at(-OTHER_FOCUS.members) ?? -1;
}

/**
 * Gives each candidate to the group of examples with its field, or where several have it, with its waveform.
 * `sharedField` is 0 for fields of different foci.
 */
function nearest(
  candidates: readonly ScoredCandidate[],
  examples: BySearch,
  sharedField: (example: ScoredCandidate, candidate: ScoredCandidate) => number,
): BySearch {
  const groups: BySearch = examples.map(() => []);
  for (const candidate of candidates) {
    const closeness = (example: ScoredCandidate): number => {
      const field = sharedField(example, candidate);
      if (field === 0) return 0;
      return examples.length > 1 ? field + likeness(example.appearance, candidate.appearance) : field;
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
