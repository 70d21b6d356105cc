/** Event tables in and out, in every form. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { byOnset, type EegEvent } from '../../../core/eeg/events.ts';
import { InputError } from '../../../core/errors.ts';
import { readBrainVisionHeader } from '../../../core/formats/brainvision/header.ts';
import { markerEvents, readMarkers } from '../../../core/formats/brainvision/markers.ts';
import { markerText } from '../../../core/formats/brainvision/writer.ts';
import { type ByteSource, fileError, latin1At } from '../../../core/formats/bytes.ts';
import { parseEventTable } from '../../../core/formats/events/read-table.ts';
import {
  eegRate,
  type TableChoices,
  type TableContext,
  type TimeBase,
} from '../../../core/formats/events/times.ts';
import { eventTable, fslText } from '../../../core/formats/events/write-table.ts';
import { secondsBetween, tidySeconds } from '../../../core/formats/local-time.ts';
import { layComments, laySegments, positiveIn, readLay } from '../../../core/formats/persyst/lay.ts';
import { writeAllAtomically } from './atomic.ts';
import { withFile } from './file-source.ts';
import { formatByContent, foreignAdviceFor, headerBeside, locate, recognise } from './locate.ts';
import { inspectRecording } from './open-recording.ts';
import { refuseToOverwrite } from './overwriting.ts';
import { kindOfPath } from './siblings.ts';
import { firstSheet } from './workbook.ts';

/** Positions count samples of the marker file's own recording, which need not be the one that they are meant for. */
function readMarkerFile(
  path: string,
  source: ByteSource,
  { recording, choices, warnings }: TableContext,
): EegEvent[] {
  const file = readMarkers(source, choices.codePage);
  warnings.push(...file.warnings);
  const headerPath = headerBeside(path);
  const header = headerPath ? withFile(headerPath, readBrainVisionHeader) : undefined;
  const rateHz = 1e6 / file.intervalMicroseconds || header?.rateHz || (recording && eegRate(recording));
  if (!rateHz || !Number.isFinite(rateHz) || rateHz < 0) {
    throw fileError(
      source,
      'its positions are in samples, so it needs its .vhdr header beside it, or the recording.',
    );
  }
  return markerEvents(
    file.markers,
    rateHz,
    (header?.signals ?? recording?.channels ?? []).map(({ label }) => label),
  );
}

/** A scoring file may start later than its recording; its onsets then move by the difference. */
function readAnnotationFile(path: string, { name, recording, choices, warnings }: TableContext): EegEvent[] {
  using file = inspectRecording({ path }, choices.codePage);
  const events = [...file.stored.annotations(warnings), ...file.triggers()].sort(byOnset);
  if (file.channels.length === 0) warnings.push(...file.stored.warnings);
  const shift =
    recording?.startTime && file.startTime ? secondsBetween(recording.startTime, file.startTime) : 0;
  if (shift === 0) return events;
  const overlaps = Math.abs(shift) < recording!.durationSeconds;
  warnings.push(
    overlaps
      ? `${name} starts ${Math.abs(tidySeconds(shift))} s ${shift > 0 ? 'after' : 'before'} the recording, so its events are moved to match.`
      : `${name} starts at another time (${file.startTime}) than the recording. Its events are counted from the recording's start.`,
  );
  return overlaps ? events.map((event) => ({ ...event, onset: tidySeconds(event.onset + shift) })) : events;
}

/** A .lay file's comments need none of its samples, and may belong to another system's recording. */
function readLayComments(source: ByteSource, { choices, warnings }: TableContext): EegEvent[] {
  const lay = readLay(source, choices.codePage);
  if (!lay.lines.has('fileinfo') && !lay.lines.has('comments'))
    throw fileError(source, 'this is not a Persyst layout: it has neither [FileInfo] nor [Comments].');
  const hasClock = (lay.lines.get('sampletimes')?.length ?? 0) > 1;
  const segments = hasClock
    ? laySegments(lay, Number.MAX_SAFE_INTEGER, positiveIn(lay, 'SamplingRate'), warnings)
    : [];
  return layComments(lay, segments, warnings);
}

function eventsAt(path: string, context: TableContext): EegEvent[] {
  if (kindOfPath(path) === 'folder') return readAnnotationFile(path, context);
  return withFile(path, (source) => {
    const content = formatByContent(source);
    if (content === 'markers') return readMarkerFile(path, source, context);
    if (content === 'persyst') return readLayComments(source, context);
    if (recognise(path) || foreignAdviceFor(path) || /\.eeg$/i.test(path))
      return readAnnotationFile(path, context);
    const isWorkbook = latin1At(source, 0, 4) === 'PK\x03\x04';
    return parseEventTable(isWorkbook ? firstSheet(source, context.warnings) : source, context);
  });
}

/** Reads a table, a workbook, a marker file, or the annotations of a recording, with what the user should know about it. */
export function readEventFile(
  path: string,
  recording?: TimeBase,
  choices: TableChoices = {},
): { events: EegEvent[]; warnings: string[] } {
  const context: TableContext = { name: basename(path), recording, choices, warnings: [] };
  const events = eventsAt(path, context);
  const outside = recording
    ? events.filter(({ onset }) => onset < 0 || onset > recording.durationSeconds).length
    : 0;
  if (outside > 0) {
    context.warnings.push(
      `${context.name}: ${outside} of ${events.length} events lie outside the recording, which lasts ${recording!.durationSeconds} s.`,
    );
  }
  return { events, warnings: context.warnings };
}

/** The events alone, in the order of the table's rows. Warnings go to standard error. */
export function readEventTable(path: string, recording?: TimeBase): EegEvent[] {
  const { events, warnings } = readEventFile(path, recording);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  return events;
}

/** An unrelated JSON file that shares the table's name, such as a scan's sidecar, must survive. */
function mayHoldSidecar(path: string): boolean {
  try {
    return (
      !existsSync(path) ||
      JSON.parse(readFileSync(path, 'utf8')).trial_type?.Description === 'Label of the event.'
    );
  } catch {
    return false;
  }
}

/** One file a label. Labels that differ only in what a file name cannot hold are told apart by a number. */
function fslFiles(path: string, events: readonly EegEvent[]): { path: string; content: string }[] {
  const groups = [...Map.groupBy(events, ({ label }) => label)];
  if (groups.length <= 1) return [{ path, content: fslText(events) }];
  const { dir, name, ext } = parse(path);
  const taken = new Set<string>();
  return groups.map(([label, group]) => {
    const stem =
      label
        .replaceAll(/[^\p{L}\p{N}]+/gu, '-')
        .replaceAll(/^-|-$/g, '')
        .slice(0, 40) || 'event';
    let unique = stem;
    for (let number = 2; taken.has(unique.toLowerCase()); number++) unique = `${stem}-${number}`;
    taken.add(unique.toLowerCase());
    return { path: join(dir, `${name}_${unique}${ext}`), content: fslText(group) };
  });
}

function markerFile(path: string, events: readonly EegEvent[], recording?: TimeBase): string {
  if (!recording)
    throw new InputError(`${basename(path)}: markers count samples, so the recording is needed.`);
  const found = recording.source && locate(recording.source.path);
  const dataFile = found && basename(found.identifying.at(-1)!);
  return markerText(events, { ...recording, rateHz: eegRate(recording), dataFile });
}

function outputsFor(
  path: string,
  events: readonly EegEvent[],
  recording?: TimeBase,
): { path: string; content: string }[] {
  const { dir, name, ext, base } = parse(path);
  switch (ext.toLowerCase()) {
    case '.tsv': {
      const { text, sidecar } = eventTable(events, '\t');
      const sidecarPath = join(dir, `${name}.json`);
      return [
        { path, content: text },
        ...(mayHoldSidecar(sidecarPath) ? [{ path: sidecarPath, content: sidecar }] : []),
      ];
    }
    case '.csv':
      return [{ path, content: eventTable(events, ',').text }];
    case '.vmrk':
      return [{ path, content: markerFile(path, events, recording) }];
    case '.txt':
      return fslFiles(path, events);
    default:
      throw new InputError(
        `${base}: the name must end in .tsv (BIDS), .csv, .vmrk (BrainVision markers) or .txt (FSL).`,
      );
  }
}

/** Writes the form that the name's ending asks for, and returns the files written. Only markers need the recording. */
export function writeEventTable(path: string, events: readonly EegEvent[], recording?: TimeBase): string[] {
  const outputs = outputsFor(path, events, recording);
  if (recording?.source) refuseToOverwrite(path, recording.source.path);
  writeAllAtomically(outputs);
  return outputs.map((output) => output.path);
}
