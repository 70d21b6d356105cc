/** The artefact map of a recording, and how much of some events it covers. */
import { readdirSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import { mapArtefacts } from '../../src/core/artefacts/find-artefacts.ts';
import {
  type ArtefactKind,
  type ArtefactMap,
  artefactOn,
  widespreadSpans,
} from '../../src/core/eeg/artefact-map.ts';
import { intersectSpans, type Span, totalSeconds } from '../../src/core/eeg/events.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath } from './data.ts';

export const mapOf = (recording: Recording) => mapArtefacts(recording, inlineContext());

export const openPublic = (...parts: string[]) => openRecording({ path: dataPath(...parts) });

export const publicFiles = (folder: string, pattern = /\.(edf|vhdr)$/) =>
  readdirSync(dataPath(folder)).filter((name) => pattern.test(name));

export const channelsWith = (map: ArtefactMap, span: Span, kinds?: ArtefactKind[]) =>
  map.channels.filter((name) => artefactOn(map, name, span, kinds));

/** The share of events in which some channel has one of the kinds. */
export const shareTouched = (map: ArtefactMap, events: readonly Span[], kinds?: ArtefactKind[]) =>
  events.filter((event) => channelsWith(map, event, kinds).length > 0).length / events.length;

/** The share of a span in which more than `share` of the channels have one of the kinds. */
export const shareCovered = (map: ArtefactMap, span: Span, share: number, kinds?: ArtefactKind[]) =>
  totalSeconds(intersectSpans([span], widespreadSpans(map, share, kinds))) / span.duration;
