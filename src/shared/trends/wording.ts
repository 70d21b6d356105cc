import type { Trends } from '../../core/trends/trends.ts';

/** From the top down, with what each shows. */
export const TREND_KINDS = {
  spectrogram: { title: 'Spectrograms', hint: 'power from 0.5 to 25 Hz, in dB above 1 µV²/Hz' },
  rhythmicity: { title: 'Rhythmicity', hint: 'the plainest rhythm in any lead, stronger as it is purer' },
  asymmetry: { title: 'Asymmetry', hint: 'the side with more power at each frequency' },
  aeeg: { title: 'aEEG', hint: 'amplitude-integrated EEG, linear to 10 µV and logarithmic above' },
  suppression: { title: 'Suppression', hint: 'the share of the time below 10 µV' },
  heartRate: { title: 'Heart rate', hint: 'from the ECG, where its beats are plain' },
  sleep: { title: 'Sleep', hint: 'the stages that are marked' },
  artefact: { title: 'Artefact', hint: 'the share of the channels that hold it' },
  rates: { title: 'Rate of each class', hint: 'solid where marked or accepted, pale where proposed' },
  events: {
    title: 'Events',
    hint: 'how many there are, pale where only proposed, with marked or proposed seizures in red; the search misses some',
  },
} as const;

export type TrendKind = keyof typeof TREND_KINDS;

export const ALL_TRENDS = Object.keys(TREND_KINDS) as TrendKind[];
export const SIDE_NAMES = { left: 'Left', right: 'Right', midline: 'EEG' };

export function trendsCaption(kinds: readonly TrendKind[], trends: Trends | undefined): string {
  const leads = trends?.sides.map(({ aeegLead }) => aeegLead).join(' and ');
  return [...new Set(kinds)]
    .map((kind) => {
      const { title, hint } = TREND_KINDS[kind];
      return `${title}${kind === 'aeeg' ? ` of ${leads}` : ''}: ${hint}.`;
    })
    .join(' ');
}
