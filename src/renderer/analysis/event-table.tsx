import { type ReactElement, useEffect, useRef } from 'react';
import type { EegEvent } from '../../core/eeg/events.ts';
import { formatNumber } from '../../shared/format.ts';
import { useMomentText } from '../state/time.ts';
import { IconButton } from '../ui/button.tsx';
import { ChevronsLeft, ChevronsRight } from 'lucide-react';
import { Card } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import type { EventSelection } from './event-viewer.tsx';

const PAGE_ROWS = 200;

interface EventTableProps<Event> extends EventSelection<Event> {
  title: string;
  span: number;
  height: number;
  timeTitle?: string;
  /** After the time. `cell` gets the index among all events. */
  columns: readonly Column<Event>[];
}

/** The page of a long list that holds the selected event; the first page when `selected` is −1. */
export function EventTable<Event extends EegEvent>(props: EventTableProps<Event>): ReactElement {
  const { events, selected, onSelect, title } = props;
  const momentText = useMomentText();
  const first = Math.max(0, selected - (selected % PAGE_ROWS));
  const rows = events.slice(first, first + PAGE_ROWS);
  const columns: Column<Event>[] = [
    { title: props.timeTitle ?? 'Time', cell: ({ onset }) => momentText(onset) },
    ...props.columns.map((column) => ({
      ...column,
      cell: (row: Event, index: number) => column.cell(row, first + index),
    })),
  ];

  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // Not scrollIntoView, which would move the whole page as well.
    const row = box.current!.querySelector<HTMLElement>('tr.selected');
    if (!row) return;
    const list = row.closest('.table')!;
    const top = row.offsetTop - list.scrollTop;
    if (top < row.offsetHeight || top > list.clientHeight - row.offsetHeight)
      list.scrollTop += top - list.clientHeight / 2;
  }, [selected]);

  const pager = events.length > PAGE_ROWS && (
    <>
      <span className="hint">
        {formatNumber(first + 1)}–{formatNumber(first + rows.length)}
      </span>
      <IconButton
        icon={ChevronsLeft}
        label="Earlier rows"
        disabled={first === 0}
        onClick={() => onSelect(first - 1)}
      />
      <IconButton
        icon={ChevronsRight}
        label="Later rows"
        disabled={first + PAGE_ROWS >= events.length}
        onClick={() => onSelect(first + PAGE_ROWS)}
      />
    </>
  );
  return (
    <Card title={title} span={props.span} actions={pager}>
      <div ref={box}>
        <Table
          label={title}
          columns={columns}
          rows={rows}
          maxHeight={props.height}
          onPick={(_, index) => onSelect(first + index)}
          isSelected={(_, index) => first + index === selected}
        />
      </div>
    </Card>
  );
}
