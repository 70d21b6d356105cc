import { Option } from 'commander';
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
  encoding?: string;
}

export default defineCommand<Options>({
  summary: 'Read an event table, and write it in another form',
  configure(command) {
    command
      .argument('<table>', 'a text table, an FSL timing file, a .vmrk file, or a recording with annotations')
      .option('--recording <file>', 'the recording, for times in samples or times of day')
      .option('--out <file>', 'write .tsv (BIDS), .csv, .vmrk (BrainVision) or .txt (FSL, one file a label)')
      .addOption(
        new Option('--time-unit <unit>', 'the unit of times whose header gives none').choices(TIME_UNITS),
      )
      .addOption(new Option('--times <origin>', 'what hh:mm:ss counts from').choices(['elapsed', 'clock']))
      .option('--encoding <name>', 'the code page of a table that is not Unicode, such as windows-1251');
  },
  run([path], options) {
    const recording = options.recording ? openRecording({ path: options.recording }) : undefined;
    const choices = { unit: options.timeUnit, origin: options.times, codePage: options.encoding };
    const { events, warnings } = readEventFile(path, recording, choices);
    warnings.forEach(warn);
    const files = options.out ? writeEventTable(options.out, events, recording) : undefined;
    return {
      json: { events, files },
      text: [counted(events.length, 'event'), eventListing(events), files && `Wrote ${files.join(', ')}`]
        .filter(Boolean)
        .join('\n'),
    };
  },
});
