/** What the heartbeat editor shows, and what a click on it means. */
import type { Page, PageTrace } from '../../../core/review/page.ts';
import { sum } from '../../../core/stats/descriptive.ts';
import { spreadOut } from '../../../core/stats/sampling.ts';
import type { StudyEvent } from '../../../shared/study.ts';

const EEG_TRACES = 3;
/** A click this near a beat is on it. */
const ON_BEAT_SECONDS = 0.1;
const SNAP_SECONDS = 0.05;

/** The ECG, under a few EEG traces in which a missed beat shows as a pulse artefact left behind. */
export function stripOf(page: Page): Page {
  const eeg = page.traces.filter(({ kind }) => kind === 'eeg');

  const traces = [...spreadOut(eeg, EEG_TRACES), ...page.traces.filter(({ kind }) => kind === 'ecg')];
  return { ...page, traces: traces.length > 0 ? traces : page.traces };
}

export function beatNear(beats: readonly StudyEvent[], seconds: number): StudyEvent | undefined {
  return beats.find(({ onset }) => Math.abs(onset - seconds) <= ON_BEAT_SECONDS);
}

/** The ECG's peak near a time, of the polarity that the page's other beats have. */
export function snapped(page: Page, beats: readonly StudyEvent[], seconds: number): number {
  const ecg: PageTrace | undefined = page.traces.find(({ kind }) => kind === 'ecg');
  if (!ecg) return seconds;
  const { samples, startSeconds, rateHz } = ecg;
  const indexAt = (time: number): number => Math.round((time - startSeconds) * rateHz);
  const sign = Math.sign(sum(beats.map(({ onset }) => samples[indexAt(onset)] || 0))) || 1;
  let best = indexAt(seconds);
  for (let i = indexAt(seconds - SNAP_SECONDS); i <= indexAt(seconds + SNAP_SECONDS); i++) {
    if (sign * samples[i] > sign * samples[best]) best = i;
  }
  return startSeconds + best / rateHz;
}
