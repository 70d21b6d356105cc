import { type ReactElement, useMemo, useState } from 'react';
import type { EegEvent } from '../../core/eeg/events.ts';
import { counted, formatNumber } from '../../shared/format.ts';
import { Checkbox } from '../ui/fields.tsx';
import { Table } from '../ui/table.tsx';

/** Free-text notes can each have their own label; the rarest then share one row. */
const MOST_ROWS = 200;

interface LabelChoice<Event> {
  chosen: Event[];
  groups: { title: string; labels: string[]; count: number }[];
  excluded: ReadonlySet<string>;
  exclude(labels: ReadonlySet<string>): void;
}

/** Which labels of a list of events are wanted: at first, all. */
export function useLabelChoice<Event extends EegEvent>(events: readonly Event[]): LabelChoice<Event> {
  const [excluded, exclude] = useState<ReadonlySet<string>>(new Set());
  const groups = useMemo(() => {
    const all = [...Map.groupBy(events, ({ label }) => label)]
      .map(([label, { length }]) => ({ title: label, labels: [label], count: length }))
      .sort((a, b) => b.count - a.count);
    const rest = all.splice(MOST_ROWS);
    if (rest.length === 0) return all;
    const count = rest.reduce((sum, group) => sum + group.count, 0);
    return [
      ...all,
      { title: counted(rest.length, 'other label'), labels: rest.map(({ title }) => title), count },
    ];
  }, [events]);
  const chosen = useMemo(() => events.filter(({ label }) => !excluded.has(label)), [events, excluded]);
  return { chosen, groups, excluded, exclude };
}

export function LabelTable({ choice }: { choice: LabelChoice<EegEvent> }): ReactElement {
  const { groups, excluded, exclude } = choice;
  const every = {
    title: 'All labels',
    labels: groups.flatMap(({ labels }) => labels),
    count: groups.reduce((sum, { count }) => sum + count, 0),
  };
  const include = (labels: string[], wanted: boolean): void =>
    exclude(wanted ? excluded.difference(new Set(labels)) : excluded.union(new Set(labels)));
  return (
    <Table
      label="Labels"
      maxHeight={250}
      rows={groups.length > 2 ? [every, ...groups] : groups}
      columns={[
        {
          title: 'Label',
          cell: ({ title, labels }) => (
            <Checkbox
              label={title}
              value={labels.every((label) => !excluded.has(label))}
              onChange={(wanted) => include(labels, wanted)}
            />
          ),
        },
        { title: 'Events', numeric: true, cell: ({ count }) => formatNumber(count) },
      ]}
    />
  );
}
