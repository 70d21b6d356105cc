import type { EegEvent } from '../../../../core/eeg/events.ts';
import { identifiersOf, withoutFreeText, withoutIdentifiers } from '../../../../core/formats/anonymise.ts';
import { newEvents } from '../../../../core/formats/events/merge.ts';
import { quoted, someOf } from '../../../../core/formats/text.ts';
import { exportRecording } from '../../../frame/exchange/export-recording.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { defineCommand, warn } from '../command.ts';
import { addRecordingFlags, openWithFlags, type RecordingFlags } from '../recording-flags.ts';
import { addSpanFlags, type SpanFlags, spanFromFlags } from '../span-flags.ts';

interface Options extends RecordingFlags, SpanFlags {
  out: string;
  events?: string;
  anonymise?: boolean;
  keepNotes?: boolean;
  fillGaps?: boolean;
}

const MOST_TEXTS_SHOWN = 20;

/** Nobody reviews the texts here, so they are cleaned by rule and the user is told which to look at. */
function anonymised(
  events: readonly EegEvent[],
  identifying: ReadonlySet<string>,
  keepNotes: boolean,
): EegEvent[] {
  const clean = keepNotes ? withoutIdentifiers : withoutFreeText;
  const cleaned = new Map(
    [...new Set(events.map(({ label }) => label))].map((label) => [label, clean(label, identifying)]),
  );
  const doubtful = [...cleaned].filter(
    ([label, written]) => (keepNotes ? written : label) !== withoutFreeText(label, identifying),
  );
  const texts = someOf(
    doubtful.map(([, written]) => quoted(written)),
    MOST_TEXTS_SHOWN,
  );
  if (doubtful.length > 0) {
    warn(
      keepNotes
        ? `Free text was kept; check that it identifies no one: ${texts}.`
        : `Words of annotations that could identify someone became X (--keep-notes keeps free text): ${texts}.`,
    );
  }
  return events.map((event) => ({ ...event, label: cleaned.get(event.label)! }));
}

export default defineCommand<Options>({
  summary: 'Write a recording, or a stretch of it, as EDF+ with its annotations',
  configure(command) {
    command
      .argument('<file>', 'a recording')
      .requiredOption('--out <file>', 'the .edf file to write')
      .option('--events <table>', 'add these events to the annotations')
      .option('--fill-gaps', 'pad any gaps, for programs that cannot show EDF+D')
      .option('--anonymise', "leave out the patient's details, the date, and free text in annotations")
      .option(
        '--keep-notes',
        "with --anonymise, keep free text but for the patient's name, dates and long numbers",
      );
    addRecordingFlags(addSpanFlags(command));
  },
  run([path], { out, anonymise = false, keepNotes = false, ...options }, context) {
    const file = openWithFlags(path, options);
    const span = spanFromFlags(path, options, file.durationSeconds);
    const own = file.annotations();
    const events = [...own, ...(options.events ? newEvents(readEventTable(options.events, file), own) : [])];
    exportRecording(file, {
      path: out,
      fillGaps: options.fillGaps,
      span,
      anonymise,
      events: anonymise
        ? anonymised(events, identifiersOf(file.patient, [{ path, header: file }]), keepNotes)
        : events,
      progress: (share) => context.progress(share),
    }).forEach(warn);
    return { json: { file: out }, text: `Wrote ${out}` };
  },
});
