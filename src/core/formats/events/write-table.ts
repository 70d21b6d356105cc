import type { EegEvent } from '../../eeg/events.ts';
import { type Cell, delimitedText } from '../delimited.ts';
import { tidySeconds } from '../local-time.ts';
import { isMissing } from './numbers.ts';

const FIRST_COLUMNS = ['onset', 'duration', 'trial_type'];
const DESCRIPTIONS: Record<string, { Description: string; Units?: string }> = {
  onset: { Description: 'Start of the event. For a spike, its peak.', Units: 's' },
  duration: { Description: 'Length of the event; 0 for an instant.', Units: 's' },
  trial_type: { Description: 'Label of the event.' },
  score: { Description: "The detector's score; higher is a better match." },
  channels: { Description: 'Electrodes or channels that show the event, separated by commas; n/a for all.' },
  status: { Description: 'Whether a reader has accepted or rejected the event, or it is still a proposal.' },
  origin: { Description: 'Whether the event came from a file, a reader or an analysis.' },
};

/** Whatever else an event carries, such as a burst's category and features, becomes further columns. */
function cellsOf({ onset, duration, label, ...rest }: EegEvent): Map<string, Cell> {
  const cells = new Map<string, Cell>([
    ['onset', tidySeconds(onset)],
    ['duration', tidySeconds(duration)],
    ['trial_type', label],
  ]);
  const add = ([name, value]: [string, unknown]): void => {
    if (value === undefined || ArrayBuffer.isView(value)) return;
    if (Array.isArray(value)) cells.set(name, value.join(','));
    else if (typeof value !== 'object' || value === null) cells.set(name, value as Cell);
    else
      for (const [inner, cell] of Object.entries(value))
        add([cells.has(inner) ? `${name}_${inner}` : inner, cell]);
  };
  Object.entries(rest).forEach(add);
  return cells;
}

function columnsOf(rows: readonly Map<string, Cell>[]): string[] {
  const names = new Set(FIRST_COLUMNS);
  for (const row of rows) for (const name of row.keys()) names.add(name);
  return [...names];
}

/** A label such as n/a goes in quotes, or it would come back as no label. */
function isLookalike(cell: Cell, column: number): boolean {
  return column === FIRST_COLUMNS.indexOf('trial_type') && isMissing(String(cell));
}

/** A BIDS `events.tsv`, or the same columns as CSV, and the JSON sidecar that describes them. */
export function eventTable(
  events: readonly EegEvent[],
  separator: ',' | '\t',
): { text: string; sidecar: string } {
  const rows = events.map(cellsOf);
  const names = columnsOf(rows);
  const described = names.map((name) => [
    name,
    Object.hasOwn(DESCRIPTIONS, name) ? DESCRIPTIONS[name] : { Description: `The event's ${name}.` },
  ]);
  return {
    text: delimitedText(
      [names, ...rows.map((row) => names.map((name) => row.get(name)))],
      separator,
      isLookalike,
    ),
    sidecar: `${JSON.stringify(Object.fromEntries(described), null, 2)}\n`,
  };
}

/** FEAT takes each row as a period and its value during it, so an event of no duration would add nothing. */
const FSL_SHORTEST_SECONDS = 0.1;

/** FSL's onset, duration and weight, for the events of one condition. */
export function fslText(events: readonly EegEvent[]): string {
  const lines = events.map(
    ({ onset, duration }) =>
      `${tidySeconds(onset)}\t${tidySeconds(Math.max(duration, FSL_SHORTEST_SECONDS))}\t1\n`,
  );
  return lines.join('') || '0\t0\t0\n';
}
