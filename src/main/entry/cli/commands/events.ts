import { Option } from 'commander';
import { InputError } from '../../../../core/errors.ts';
import { TIME_UNITS, type TimeUnit } from '../../../../core/formats/events/columns.ts';
import type { TableChoices } from '../../../../core/formats/events/times.ts';
import { counted } from '../../../../shared/format.ts';
import { readEventFile, writeEventTable } from '../../../frame/files/event-files.ts';
import { openRecording } from '../../../frame/files/open-recording.ts';
import { defineCommand, warn } from '../command.ts';
import { eventListing } from '../event-listing.ts';

interface Options {
  recording?: string;
  out?: string;
  timeUnit?: TimeUnit;
  times?: TableChoices['origin'];
  secondColumn?: TableChoices['secondColumn'];
  encoding?: string;
}

/** The window shows the same messages, so the flag that answers one is added here. */
function namingFlags<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (/durations or end times/.test(error.message))
      throw new InputError(`${error.message} (--second-column)`);
    throw /recording is needed|needs? .*recording/.test(error.message)
      ? new InputError(`${error.message} (--recording)`)
      : error;
  }
}

export default defineCommand<Options>({
  summary: 'Read an event table, and write it in another form',
  configure(command) {
    command
      .argument('<table>', 'a table or workbook, a marker or timing file, or a recording with annotations')
      .option(
        '--recording <file>',
        'the recording, for times in samples, times of day, or a list that covers several',
      )
      .option('--out <file>', 'write .tsv (BIDS), .csv, .vmrk (BrainVision) or .txt (FSL, one file a label)')
      .addOption(
        new Option('--time-unit <unit>', 'the unit of times whose header gives none').choices(TIME_UNITS),
      )
      .addOption(new Option('--times <origin>', 'what hh:mm:ss counts from').choices(['elapsed', 'clock']))
      .addOption(
        new Option('--second-column <kind>', 'what an unnamed second time is').choices(['duration', 'end']),
      )
      .option('--encoding <name>', 'the code page of text that is not Unicode, such as windows-1251 or gbk');
  },
  run([path], { out, ...options }) {
    const recording = options.recording ? openRecording({ path: options.recording }) : undefined;
    const choices = {
      unit: options.timeUnit,
      origin: options.times,
      secondColumn: options.secondColumn,
      codePage: options.encoding,
    };
    const { events, warnings } = namingFlags(() => readEventFile(path, recording, choices));
    warnings.forEach(warn);
    const files = out ? namingFlags(() => writeEventTable(out, events, recording)) : undefined;
    return {
      json: { events, files },
      text: [counted(events.length, 'event'), eventListing(events), files && `Wrote ${files.join(', ')}`]
        .filter(Boolean)
        .join('\n'),
    };
  },
});
