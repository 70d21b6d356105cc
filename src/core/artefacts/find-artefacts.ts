/** Maps a recording's artefacts a block at a time. */
import type { JobContext } from '../analysis.ts';
import { type ArtefactMap, artefactMapOf, artefactSpans } from '../eeg/artefact-map.ts';
import { eegBlocksOf, eegLayoutOf, HIGHEST_RATE_HZ } from '../eeg/eeg-block.ts';
import { InputError } from '../errors.ts';
import type { EegEvent } from '../eeg/events.ts';
import { overruledArtefacts, type Reading } from '../eeg/reading.ts';
import { channelName, type Recording, type RecordingFile } from '../eeg/recording.ts';
import { brainChannels, isIntracranial } from '../eeg/scalp.ts';
import { contactName } from '../eeg/shafts.ts';
import artefactBlock from './artefact-block.task.ts';

/** An analysis's request, as far as the reading goes. `input.events`, where there are any, are the reader's marks. */
export interface ReadingRequest {
  recording: Recording;
  input?: unknown;
  reading?: Reading;
}

/** The blocks' maps as one, with the channels that are flat throughout. */
function joinArtefacts(
  parts: readonly ArtefactMap[],
  { layout, flat }: ReturnType<typeof eegLayoutOf>,
  { segments }: Pick<Recording, 'segments'>,
): ArtefactMap {
  return artefactMapOf([...layout.names, ...flat], (kind, channel) => {
    if (channel < layout.names.length) return parts.flatMap((part) => artefactSpans(part, kind, channel));
    return kind === 'flat' ? segments : [];
  });
}

/** Each contact as it was recorded, since a flat one is lost in the difference from its neighbour. */
function contactLayoutOf(recording: Recording): ReturnType<typeof eegLayoutOf> {
  const channels = brainChannels(recording.channels);
  if (channels.length === 0) throw new InputError('Every contact of this recording is marked bad.');
  const own = channels.map((index) => recording.channels[index]);
  const names = own.map((channel) => (channel.contact ? contactName(channel.contact) : channelName(channel)));
  const rateHz = Math.min(HIGHEST_RATE_HZ, Math.max(...own.map((channel) => channel.rateHz)));
  return { layout: { channels, names, rateHz, averaged: false, isIntracranial: true }, flat: [] };
}

/** What the program finds, before any mark. */
export async function mapArtefacts(recording: Recording, context: JobContext): Promise<ArtefactMap> {
  const channels = isIntracranial(recording.channels) ? contactLayoutOf(recording) : eegLayoutOf(recording);
  const { layout } = channels;
  const blocks = eegBlocksOf(recording.segments, layout).map((block) => ({ layout, block }));
  const parts: ArtefactMap[] = [];
  for await (const part of context.mapBlocks(artefactBlock, recording, blocks)) {
    context.progress(parts.push(part) / blocks.length, 'Finding artefacts');
  }
  return joinArtefacts(parts, channels, recording);
}

/** The request's own events, or else those of its file. */
export function marksOf({ recording, input }: ReadingRequest): readonly EegEvent[] {
  const given = (input as { events?: EegEvent[] } | null | undefined)?.events;
  return given ?? (recording as Partial<RecordingFile>).annotations?.() ?? [];
}

/** The map that came with a request, or else one worked out now. Either way the reader's marks overrule. */
export async function artefactsOf(request: ReadingRequest, context: JobContext): Promise<ArtefactMap> {
  return (
    request.reading?.artefacts ??
    overruledArtefacts(await mapArtefacts(request.recording, context), marksOf(request))
  );
}
