/** What a condition's events look like in the EEG, kept with the maps so that they need no EEG file later. */
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { Recording } from '../../../core/eeg/recording.ts';
import { type Page, PageReader, type PageTrace } from '../../../core/review/page.ts';
import { clamp, variance } from '../../../core/stats/descriptive.ts';
import { spreadOut } from '../../../core/stats/sampling.ts';
import type { EegExample } from '../../../shared/fmri/model.ts';

/** Longer events, such as bursts, do not line up wave for wave, so one stands for them. */
const LONGEST_AVERAGED_SECONDS = 0.3;
const BRIEF = { before: 0.3, duration: 1 };
const LONG = { before: 0.5, mostSeconds: 4 };
const MOST_AVERAGED = 100;
const SHOWN_TRACES = 6;

function meanPage(pages: Page[]): Page {
  const traces = pages[0].traces.map((trace, row) => ({
    ...trace,
    samples: trace.samples.map(
      (_, at) => pages.reduce((total, page) => total + (page.traces[row].samples[at] || 0), 0) / pages.length,
    ),
  }));
  return { ...pages[0], traces, gaps: [] };
}

/** In the montage's order. */
function largestTraces({ traces }: Page): PageTrace[] {
  const eeg = traces.filter(({ kind }) => kind === 'eeg');
  const size = ({ samples }: PageTrace): number => variance(samples) || 0;
  const largest = eeg.toSorted((a, b) => size(b) - size(a)).slice(0, SHOWN_TRACES);
  return eeg.filter((trace) => largest.includes(trace));
}

export function eegExample(
  recording: Recording,
  events: readonly EegEvent[],
  condition: string,
): EegExample[] {
  const usual = events.toSorted((a, b) => a.duration - b.duration)[events.length >> 1];
  const reader = new PageReader(recording);
  const isBrief = usual.duration <= LONGEST_AVERAGED_SECONDS;
  const before = (isBrief ? BRIEF : LONG).before;
  const duration = isBrief
    ? BRIEF.duration
    : clamp(usual.duration + 2 * before, BRIEF.duration, LONG.mostSeconds);
  const pages = (isBrief ? spreadOut(events, MOST_AVERAGED) : [usual])
    .filter(({ onset }) => onset >= before && onset - before + duration <= recording.durationSeconds)
    .map(({ onset }) => reader.read({ onset: onset - before, duration }));
  const mean = pages.length > 0 && meanPage(pages);
  const traces = mean ? largestTraces(mean) : [];
  if (!mean || traces.length === 0) return [];
  return [{ condition, page: { ...mean, traces }, count: pages.length, zeroSeconds: mean.onset + before }];
}
