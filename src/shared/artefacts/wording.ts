/** Artefacts in words, the same in terminal and report. */
import type { ArtefactSummary } from '../../core/artefacts/summary.ts';
import type { ArtefactKind } from '../../core/eeg/artefact-map.ts';
import { type Fact, formatDuration, formatPercent } from '../format.ts';

const TITLES: Record<ArtefactKind, string> = {
  muscle: 'Muscle',
  eye: 'Eye',
  electrode: 'Electrode',
  movement: 'Movement',
  flat: 'Flat',
  marked: 'Other, as marked',
};
const MOST_NAMED = 6;

function where(channels: readonly string[]): string {
  return channels.length > MOST_NAMED
    ? `spread over ${channels.length} channels`
    : `mostly at ${channels.join(', ')}`;
}

export function artefactFacts({
  recordedSeconds,
  usableSeconds,
  kinds,
  badChannels,
}: ArtefactSummary): Fact[] {
  const share = (seconds: number): string =>
    seconds < 0.005 * recordedSeconds ? 'under 1%' : formatPercent(seconds / recordedSeconds);
  const facts: Fact[] = [
    ['Usable EEG', `${formatDuration(usableSeconds)} of ${formatDuration(recordedSeconds)}`],
    ...kinds.map(({ kind, seconds, channels }): Fact => [
      TITLES[kind],
      `${share(seconds)} of the time, ${where(channels)}`,
    ]),
  ];
  return badChannels.length > 0
    ? [...facts, ['Unusable for most of the time', badChannels.join(', ')]]
    : facts;
}
