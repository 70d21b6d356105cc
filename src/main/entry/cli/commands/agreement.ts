import { basename } from 'node:path';
import {
  DEFAULT_TOLERANCE_SECONDS,
  eventAgreementOf,
  pairMarkups,
} from '../../../../core/cohorts/agreement.ts';
import { InputError } from '../../../../core/errors.ts';
import { agreementTable, confusionTable } from '../../../../shared/cohorts/agreement-tables.ts';
import { textRows } from '../../../../shared/cohorts/table.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { defineCommand, numberOption, textTable } from '../command.ts';
import { openWithFlags } from '../recording-flags.ts';

export default defineCommand<{ tolerance: number; recording?: string }>({
  summary: "Compare two raters' tables of events",
  configure(command) {
    command
      .argument('<first>', "one rater's table")
      .argument('<second>', "the other's")
      .addOption(
        numberOption('--tolerance <s>', 'how far apart two marks of one event may start', {
          min: 0,
          max: 60,
        }).default(DEFAULT_TOLERANCE_SECONDS),
      )
      .option('--recording <file>', 'the recording, for tables in samples or clock times');
  },
  run(paths, options) {
    const recording = options.recording ? openWithFlags(options.recording, {}) : undefined;
    const [first, second] = paths.map((path) => readEventTable(path, recording));
    if (first.length + second.length === 0)
      throw new InputError(`Neither ${basename(paths[0])} nor ${basename(paths[1])} holds an event.`);
    const agreement = eventAgreementOf(pairMarkups(first, second, options.tolerance));
    const summary = agreementTable([
      ['As given', agreement],
      ['By class', agreement.byClass],
    ]);
    const [all, byClass] = [agreement, agreement.byClass].map(({ icc, ...rest }) => ({
      ...rest,
      icc: icc.value,
      iccInterval: [icc.low, icc.high],
    }));
    return {
      json: { ...all, byClass },
      text: `${textTable(textRows(summary))}\n${summary.note}\n\n${textTable(textRows(confusionTable('Labels', agreement)))}`,
    };
  },
});
