import { Download } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { delimitedText } from '../../../core/formats/delimited.ts';
import { cellText, type DataTable, type Value } from '../../../shared/cohorts/table.ts';
import { saveFile } from '../../files/choose.tsx';
import { IconButton } from '../../ui/button.tsx';
import { Card } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';

const MOST_ROWS_SHOWN = 400;

export function exportTable({ name, columns, rows }: DataTable): Promise<void> {
  return saveFile({ title: 'Export the table', name, extensions: ['csv', 'tsv'] }, (path) =>
    delimitedText([columns, ...rows], /\.tsv$/i.test(path) ? '\t' : ','),
  );
}

export function ExportButton({ table }: { table: DataTable }): ReactElement {
  return (
    <IconButton
      icon={Download}
      label={`Export the table: ${table.title}`}
      onClick={() => void exportTable(table)}
    />
  );
}

interface TableCardProps {
  table: DataTable;
  span?: number;
  actions?: ReactNode;
  /** The first so many rows are set in bold. */
  strongRows?: number;
}

export function TableCard({ table, span, actions, strongRows = 0 }: TableCardProps): ReactElement {
  const { title, rows, note = '' } = table;
  const columns = table.columns.map((heading, column) => ({
    title: heading,
    numeric: rows.some((row) => typeof row[column] === 'number'),
    cell: (row: Value[], index: number) =>
      index < strongRows ? <strong>{cellText(row[column], heading)}</strong> : cellText(row[column], heading),
  }));
  const cut =
    rows.length > MOST_ROWS_SHOWN
      ? `The first ${MOST_ROWS_SHOWN} of ${rows.length} rows; the export has them all.`
      : '';
  return (
    <Card
      title={title}
      span={span}
      caption={`${note} ${cut}`.trim()}
      actions={
        <>
          {actions}
          <ExportButton table={table} />
        </>
      }
    >
      <Table label={title} columns={columns} rows={rows.slice(0, MOST_ROWS_SHOWN)} maxHeight={340} />
    </Card>
  );
}
