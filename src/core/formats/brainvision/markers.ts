import { byOnset, type EegEvent } from '../../eeg/events.ts';
import type { ByteSource } from '../bytes.ts';
import { setting } from '../ini.ts';
import { addSeconds, isoDate, isoTime } from '../local-time.ts';
import { checkLimit } from '../stored.ts';
import { parseDecimal, someOf } from '../text.ts';
import { readSections, splitFields } from './sections.ts';

export interface Marker {
  type: string;
  description: string;
  /** Counted from 0; the file counts from 1. */
  sample: number;
  samples: number;
  /** Counted from 1; 0 means all channels. */
  channel: number;
  time: string | null;
}

export interface MarkerFile {
  markers: Marker[];
  /** The sampling interval in µs, which only our own exports note. */
  intervalMicroseconds: number;
  warnings: string[];
}

/** The type of an exported event whose label names none. It is left out again on reading. */
export const OWN_MARKER_TYPE = 'Interictal';

export function isNewSegment({ type }: Marker): boolean {
  return /^new ?segment$/i.test(type);
}

/** `YYYYMMDDhhmmssuuuuuu`; all zeros means unknown. */
function parseTime(text = ''): string | null {
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d*)$/.exec(text);
  if (!parts) return null;
  const [year, month, day, hours, minutes, seconds] = parts.slice(1).map(Number);
  const time = isoTime(isoDate(year, month, day), hours, minutes, seconds);
  return time && addSeconds(time, Number(`0.${parts[7]}`));
}

/** `type,description,position,size,channel,date`; null when it has no position. */
function parseMarker(entry: string): Marker | null {
  const fields = splitFields(entry);
  // Some writers leave the commas of a description unescaped.
  const at = fields.findIndex((field, index) => index >= 2 && parseDecimal(field) >= 0);
  if (at < 0 || !fields.slice(2, at).every((field) => /\p{L}/u.test(field))) return null;
  if (at > 2 && fields.length < at + 3) return null;
  const [position, size, channel] = fields.slice(at, at + 3).map(parseDecimal);
  return {
    type: fields[0],
    description: fields.slice(1, at).join(', '),
    sample: Math.max(0, position - 1),
    samples: Math.max(0, size || 0),
    channel: channel || 0,
    time: parseTime(fields[at + 3]),
  };
}

export function readMarkers(source: ByteSource, codePage?: string): MarkerFile {
  const sections = readSections(source, codePage);
  const entries = (sections.get('markerinfos') ?? []).filter(([key]) => /^mk\d+$/.test(key));
  checkLimit(source, 'events', entries.length);
  const parsed = entries.map(([, entry]) => parseMarker(entry));
  const unreadable = entries.filter((_, index) => !parsed[index]).map(([key]) => key.replace('mk', 'Mk'));
  const warnings: string[] = [];
  if (!sections.has('markerinfos'))
    warnings.push(`${source.name} has no [Marker Infos], so no markers were read.`);
  if (unreadable.length > 0)
    warnings.push(`${source.name}: left out for want of a valid position: ${someOf(unreadable)}.`);
  return {
    markers: parsed.filter((marker) => marker !== null),
    intervalMicroseconds: parseDecimal(setting(sections, 'commoninfos', 'SamplingInterval') ?? ''),
    warnings,
  };
}

/** Each is labelled `Type/Description`. */
export function markerEvents(
  markers: readonly Marker[],
  rateHz: number,
  channelLabels: readonly string[],
): EegEvent[] {
  return markers
    .map(({ type, description, sample, samples, channel }) => ({
      onset: sample / rateHz,
      duration: samples / rateHz,
      label: type === OWN_MARKER_TYPE ? description : `${type}/${description}`,
      ...(channelLabels[channel - 1] ? { channels: [channelLabels[channel - 1]] } : {}),
    }))
    .sort(byOnset);
}
