import {
  ARTEFACT_KINDS,
  type ArtefactKind,
  type ArtefactMap,
  spoiltSeconds,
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

function byChannel(map: ArtefactMap, kinds: readonly ArtefactKind[]): { name: string; seconds: number }[] {
  return map.channels
    .map((name, channel) => ({ name, seconds: spoiltSeconds(map, channel, kinds) }))
    .sort((a, b) => b.seconds - a.seconds);
}

export function badChannelsOf(map: ArtefactMap, segments: readonly Span[]): string[] {
  return byChannel(map, ['flat', 'electrode'])
    .filter(({ seconds }) => seconds > totalSeconds(segments) / 2)
    .map(({ name }) => name);
}

export function summariseArtefacts(map: ArtefactMap, segments: readonly Span[]): ArtefactSummary {
  const recordedSeconds = totalSeconds(segments);
  const kinds = ARTEFACT_KINDS.map((kind) => ({
    kind,
    seconds: totalSeconds(intersectSpans(widespreadSpans(map, 0, [kind]), segments)),
    channels: byChannel(map, [kind])
      .filter(({ seconds }, _, [worst]) => seconds > worst.seconds / 2)
      .map(({ name }) => name),
  }));
  return {
    recordedSeconds,
    usableSeconds: totalSeconds(usableSpans(map, segments)),
    kinds: kinds.filter(({ seconds }) => seconds > 0).sort((a, b) => b.seconds - a.seconds),
    badChannels: badChannelsOf(map, segments),
  };
}
