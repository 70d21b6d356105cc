import {
  ARTEFACT_KINDS,
  type ArtefactKind,
  type ArtefactMap,
  spoiltSpans,
  usableSpans,
  widespreadSpans,
} from '../eeg/artefact-map.ts';
import { intersectSpans, type Span, totalSeconds } from '../eeg/events.ts';

export interface ArtefactSummary {
  recordedSeconds: number;
  /** When at least half of the channels are free of artefact. */
  usableSeconds: number;
  /** The kinds that occur: for how long on any channel, and on which most, the worst first. */
  kinds: { kind: ArtefactKind; seconds: number; channels: string[] }[];
  /** Flat or with electrode artefact for most of the recording. */
  badChannels: string[];
}

export function summariseArtefacts(map: ArtefactMap, segments: readonly Span[]): ArtefactSummary {
  const recordedSeconds = totalSeconds(segments);
  const byChannel = (kinds: readonly ArtefactKind[]): { name: string; seconds: number }[] =>
    map.channels
      .map((name, channel) => ({ name, seconds: totalSeconds(spoiltSpans(map, channel, kinds)) }))
      .sort((a, b) => b.seconds - a.seconds);
  const kinds = ARTEFACT_KINDS.map((kind) => ({
    kind,
    seconds: totalSeconds(intersectSpans(widespreadSpans(map, 0, [kind]), segments)),
    channels: byChannel([kind])
      .filter(({ seconds }, _, [worst]) => seconds > worst.seconds / 2)
      .map(({ name }) => name),
  }));
  return {
    recordedSeconds,
    usableSeconds: totalSeconds(usableSpans(map, segments)),
    kinds: kinds.filter(({ seconds }) => seconds > 0).sort((a, b) => b.seconds - a.seconds),
    badChannels: byChannel(['flat', 'electrode'])
      .filter(({ seconds }) => seconds > recordedSeconds / 2)
      .map(({ name }) => name),
  };
}
