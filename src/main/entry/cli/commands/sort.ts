import type { EegEvent } from '../../../../core/eeg/events.ts';
import { UNASSIGNED } from '../../../../core/spikes/labels.ts';
import sort, { classNamesOf, type SortResult } from '../../../../core/spikes/sort.analysis.ts';
import { describeDischarge } from '../../../../core/spikes/sorting/description.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { readLabelled } from '../labelled-events.ts';

function eventsOf(result: SortResult): EegEvent[] {
  return classNamesOf(result).map((label, index) => ({ ...result.spans[index], label }));
}

export default analysisCommand({
  analysis: sort,
  summary: 'Sort spikes into classes by their waveform and field',
  configure: (command) =>
    command
      .requiredOption('--events <table>', 'the discharges, each at its peak')
      .option('--label <text>', 'sort only the events with this label'),
  input: (options: { events: string; label?: string }, recording) => ({
    events: readLabelled(options.events, options.label, recording),
  }),
  events: eventsOf,
  output(result) {
    const { temperature, channels, warnings } = result;
    warnings.forEach(warn);
    const events = eventsOf(result);
    const unassigned = events.filter(({ label }) => label === UNASSIGNED).length;
    const classes = result.classes.map(({ label, members, mean }) => ({
      label,
      count: members.length,
      ...describeDischarge(mean),
    }));
    const table = textTable([
      ['Class', 'Events', 'Largest at', 'Peak to trough (µV)'],
      ...classes.map((row) => [row.label, row.count, row.largestAt, formatNumber(row.amplitudeUv, 0)]),
    ]);
    return {
      json: { events, classes, unassigned, temperature, channels, warnings },
      text: `${counted(events.length, 'event')} in ${counted(classes.length, 'class', 'classes')}, ${unassigned} ${UNASSIGNED}\n\n${table}`,
    };
  },
});
