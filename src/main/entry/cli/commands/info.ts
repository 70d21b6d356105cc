import { endOf, type Span } from '../../../../core/eeg/events.ts';
import { tidySeconds } from '../../../../core/formats/local-time.ts';
import { formatDuration } from '../../../../shared/format.ts';
import { inspectRecording } from '../../../frame/files/open-recording.ts';
import { defineCommand, textTable, warn } from '../command.ts';
import { eventListing } from '../event-listing.ts';
import { addRecordingFlags, namingFile, type RecordingFlags } from '../recording-flags.ts';

/** A break between segments that takes no time is not a gap. */
function gapsBetween(segments: readonly Span[]): Span[] {
  return segments
    .slice(1)
    .map(({ onset }, index) => ({
      onset: tidySeconds(endOf(segments[index])),
      duration: tidySeconds(onset - endOf(segments[index])),
    }))
    .filter(({ duration }) => duration > 1e-7);
}

export default defineCommand<RecordingFlags & { encoding?: string }>({
  summary: "Show a recording's header, channels, annotations and gaps",
  configure: (command) =>
    addRecordingFlags(command.argument('<file>', 'a recording')).option(
      '--encoding <name>',
      'the code page of notes that are not Unicode, such as gbk',
    ),
  run([path], { unit, invert, encoding }) {
    const file = inspectRecording({ path, corrections: { unit, invert } }, encoding);
    const { format, startTime, durationSeconds, segments, simulated } = file;
    const channels = file.calibrations.map(
      ({ channel: { label, electrode, reference, kind, rateHz, bad, contact, positionMm }, storedUnit }) => ({
        label,
        electrode,
        reference,
        kind,
        rate: rateHz,
        unit: storedUnit,
        bad,
        contact,
        positionMm,
      }),
    );
    const warnings = file.warnings.map(({ message }) => message);
    const [annotations, triggers, gaps] = [
      file.stored.annotations(warnings),
      file.triggers(),
      gapsBetween(segments),
    ];
    for (const message of warnings) warn(namingFile(path, message));

    const facts = textTable([
      ['Format', format + (simulated ? ', simulated' : '')],
      ['Start', startTime?.replace('T', ' ') ?? 'unknown'],
      ['Length', formatDuration(durationSeconds)],
      ['Gaps', gaps.length],
      ['Annotations', annotations.length],
      ...(triggers.length > 0 ? [['Triggers', triggers.length]] : []),
    ]);
    const channelTable = textTable([
      ['Index', 'Label', 'Electrode', 'Kind', 'Rate (Hz)', 'Unit'],
      ...channels.map((row, index) => [
        index,
        row.label,
        row.electrode ?? (row.contact ? `shaft ${row.contact.shaft}` : ''),
        row.kind + (row.bad ? ', bad' : ''),
        Number(row.rate.toPrecision(6)),
        row.unit,
      ]),
    ]);
    return {
      json: {
        format,
        startTime,
        durationSeconds,
        channels,
        annotations,
        triggers,
        gaps,
        segments,
        simulated,
        warnings,
      },
      text: [facts, channels.length > 0 && channelTable, eventListing(annotations)]
        .filter(Boolean)
        .join('\n\n'),
    };
  },
});
