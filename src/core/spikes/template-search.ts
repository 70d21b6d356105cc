/** Searches a recording for discharges like the marked ones, or like a saved template. */
import type { EegLayout } from '../eeg/eeg-block.ts';
import { type JobContext, stage } from '../analysis.ts';
import { totalSeconds } from '../eeg/events.ts';
import { matchOnsets } from '../eeg/matching.ts';
import type { Recording } from '../eeg/recording.ts';
import { Random } from '../stats/random.ts';
import { spreadOut } from '../stats/sampling.ts';
import { spikeEeg } from './eeg.ts';
import { marksByFocus } from './foci.ts';
import { fitFilter, learnFilter, sampleOf } from './learning.ts';
import type { Seed } from './marks.ts';
import { matchedFilterOf } from './matched-filter.ts';
import { type Peak, strongest } from './peaks.ts';
import { aboveRejected, likeRejected } from './rivals.ts';
import type { Match, Search } from './search.ts';
import { type Detector, scan } from './spike-scan.task.ts';
import { alignMarks, MARK_REACH_SECONDS, type Template, templateOf } from './template.ts';
import { chanceChoice, paperChoice, withBestFew } from './threshold.ts';

/** More marks than this no longer change their mean. */
const MOST_MARKS_AVERAGED = 120;

/** A match that is more like the rejected is listed at no more than this share of the threshold. */
const DOUBTED_SHARE = 0.9;

/** A seed's marks need more than one filter when they come from more than one focus. */
interface Lane {
  seed: Seed;
  template: Template;
  detector: Detector;
}

type LanePeak = Peak & { lane: Lane };

export interface TemplateRequest {
  layout: EegLayout;
  method: 'whitened' | 'matched';
  seeds: readonly Seed[];
  /** In time order. The published filter learns nothing from them. */
  rejected: readonly { onset: number }[];
}

export async function searchByTemplate(
  recording: Recording,
  request: TemplateRequest,
  context: JobContext,
): Promise<Omit<Search, 'stack'>[]> {
  const { layout, method, seeds, rejected } = request;
  const { lanes, rivals } = lanesFor(recording, request, stage(context, 0, 0.15, 'Making the template'));
  const detectors = [...lanes.map(({ detector }) => detector), ...rivals];
  const scanned = await scan(recording, layout, detectors, stage(context, 0.15, 1, 'Searching'));
  const peaks = lanes
    .flatMap((lane, index) =>
      (method === 'matched' ? asPercent(scanned[index]) : scanned[index]).map(({ onset, score }) => ({
        onset,
        score,
        lane,
      })),
    )
    .sort((a, b) => a.onset - b.onset);
  const winners = strongest(peaks);

  return seeds.map((seed) => {
    const own = (peak: LanePeak): boolean => peak.lane.seed === seed;
    const { template } = lanes.find((lane) => lane.seed === seed)!;
    const marks = scoredMarks(seed, template, strongest(peaks.filter((peak) => own(peak) && peak.score > 0)));
    const unmarked = awayFrom(winners.filter(own), seeds);
    const outdone = likeRejected(
      unmarked.filter(({ score }) => score > 0),
      marks,
      scanned.slice(lanes.length),
    );
    const others = unmarked.filter((peak) => !outdone.has(peak));
    const fresh = others.filter(({ score }) => score > 0).map((peak) => matchOf(peak, false));
    const refused = matchOnsets(fresh, rejected, 2 * MARK_REACH_SECONDS).pairs.map(([index]) => fresh[index]);
    const choice = withBestFew(
      method === 'matched'
        ? paperChoice(marks, others, totalSeconds(recording.segments))
        : aboveRejected(chanceChoice(marks, others), marks, refused),
      marks,
      others,
    );
    const doubted = [...outdone].map((peak): Match => ({
      ...matchOf(peak, false),
      score: Math.min(peak.score, DOUBTED_SHARE * choice.threshold),
      doubt: 'rejected',
    }));
    return {
      label: seed.label,
      kind: seed.saved ? 'template' : 'similar',
      template,
      targetElectrode: template.names[template.target],
      matches: [...marks, ...fresh, ...doubted].sort((a, b) => a.onset - b.onset),
      ...choice,
    };
  });
}

/** The filters of the seeds, and their rivals: a filter for each kind of event that the reader rejected. */
function lanesFor(
  recording: Recording,
  { layout, method, seeds, rejected }: TemplateRequest,
  context: JobContext,
): { lanes: Lane[]; rivals: Detector[] } {
  const eeg = spikeEeg(recording, layout);
  const sample = method === 'whitened' ? sampleOf(eeg) : [];
  const groupsOf = (all: readonly number[]): number[][] => {
    const onsets = spreadOut(all, MOST_MARKS_AVERAGED);
    return method === 'whitened'
      ? marksByFocus(recording, layout, onsets, new Random(context.seed))
      : [onsets];
  };
  const lanes = seeds.flatMap((seed, index): Lane[] => {
    context.progress(index / seeds.length);
    return groupsOf(seed.onsets).map((group) => {
      const marks = seed.saved ? [] : alignMarks(eeg, group);
      const first = seed.saved ?? templateOf(marks, layout.names, layout.rateHz);
      if (method === 'matched')
        return { seed, template: first, detector: { method, filter: matchedFilterOf(first) } };
      const { template, filter } = learnFilter(first, marks, sample, rejected);
      return { seed, template, detector: { method, filter } };
    });
  });
  if (method === 'matched' || rejected.length === 0) return { lanes, rivals: [] };
  const rivals = groupsOf(rejected.map(({ onset }) => onset)).map((group): Detector => {
    const events = alignMarks(eeg, group);
    return {
      method,
      filter: fitFilter(templateOf(events, layout.names, layout.rateHz), events, sample).filter,
    };
  });
  return { lanes, rivals };
}

function asPercent(peaks: readonly Peak[]): Peak[] {
  const highest = peaks.reduce((most, { score }) => Math.max(most, score), 0);
  return peaks.map(({ onset, score }) => ({ onset, score: 100 * (score / highest) }));
}

function matchOf({ onset, score, lane: { template } }: LanePeak, marked: boolean): Match {
  return { onset, score, marked, electrode: template.names[template.target] };
}

/** Each mark takes the time and score of the match at it. One with no match keeps its time and scores 0. */
function scoredMarks({ onsets }: Seed, { names, target }: Template, peaks: readonly LanePeak[]): Match[] {
  const marks = onsets.map((onset) => ({ onset, score: 0, marked: true, electrode: names[target] }));
  for (const [mark, peak] of matchOnsets(marks, peaks, 2 * MARK_REACH_SECONDS).pairs) {
    marks[mark] = matchOf(peaks[peak], true);
  }
  return marks;
}

function awayFrom(peaks: readonly LanePeak[], seeds: readonly Seed[]): LanePeak[] {
  const marks = seeds.flatMap(({ onsets }) => onsets.map((onset) => ({ onset, score: Infinity })));
  const kept = new Set<Peak>(strongest([...marks, ...peaks].sort((a, b) => a.onset - b.onset)));
  return peaks.filter((peak) => kept.has(peak));
}
