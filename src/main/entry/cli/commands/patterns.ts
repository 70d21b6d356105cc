import patterns, { type PatternsResult } from '../../../../core/patterns/patterns.analysis.ts';
import {
  asProposed,
  dischargeEvents,
  isSeizure,
  type ListedPattern,
} from '../../../../shared/patterns/listing.ts';
import {
  patternFacts,
  patternTable,
  RUN_COLUMNS,
  SEIZURE_COLUMNS,
} from '../../../../shared/patterns/wording.ts';
import type { TimeLine } from '../../../../shared/time.ts';
import { writeEventTable } from '../../../frame/files/event-files.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { addSegmentsFlag, type SegmentsFlag, withSegments } from '../segments-flag.ts';

const MOST_LISTED = 20;

function summaryOf({ events, searchedSeconds, caution }: PatternsResult, timeLine: TimeLine): string {
  const listed = events.map(asProposed);
  const tableOf = (title: string, some: ListedPattern[], titles: string[]): string => {
    if (some.length === 0) return '';
    const { columns, rows } = patternTable(
      some.slice(0, MOST_LISTED),
      titles.filter((one) => one !== 'State'),
      timeLine,
    );
    const more =
      some.length > MOST_LISTED ? `\n… and ${some.length - MOST_LISTED} more; --json lists them all.` : '';
    return `${title}\n${textTable([columns, ...rows])}${more}`;
  };
  return [
    textTable(patternFacts(listed, searchedSeconds)),
    tableOf('Possible seizures', listed.filter(isSeizure), SEIZURE_COLUMNS),
    tableOf(
      'Runs',
      listed.filter((one) => !isSeizure(one)),
      RUN_COLUMNS,
    ),
    caution,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export default analysisCommand({
  analysis: patterns,
  summary: 'Find possible seizures, and periodic or rhythmic runs',
  configure(command) {
    addSegmentsFlag(command);
    command.option('--discharges <file>', 'write the discharges within them to a .tsv or .csv table');
  },
  input: (options: SegmentsFlag & { discharges?: string }, recording) => withSegments(options, recording),
  events: ({ events }) => events,
  output(result, { discharges }, recording) {
    result.warnings.forEach(warn);
    if (discharges) writeEventTable(discharges, result.events.flatMap(dischargeEvents), recording);
    return { json: result, text: summaryOf(result, recording) };
  },
});
