import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';

export interface Column<Row> {
  title: string;
  cell(row: Row, index: number): ReactNode;
  numeric?: boolean;
  /** Makes the heading a button. `direction` is set on the column that the rows are in the order of. */
  sorting?: { direction?: 'ascending' | 'descending'; onSort(): void };
}

interface TableProps<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  /** For rows that change places while one has the focus or an open menu. */
  keyOf?(row: Row): string;
  /** Makes each row answer a click, or Enter. */
  onPick?(row: Row, index: number): void;
  isSelected?(row: Row, index: number): boolean;
  maxHeight?: number;
}

function Heading({ title, sorting }: Pick<Column<unknown>, 'title' | 'sorting'>): ReactNode {
  if (!sorting) return title || <span className="visually-hidden">Actions</span>;
  const Arrow = sorting.direction === 'ascending' ? ArrowUp : ArrowDown;
  return (
    <button type="button" onClick={sorting.onSort} style={{ font: 'inherit', color: 'inherit' }}>
      {title} {sorting.direction && <Arrow size={11} aria-hidden style={{ display: 'inline' }} />}
    </button>
  );
}

/** Every row is in the page, so keep to a few hundred. */
export function Table<Row>({
  label,
  columns,
  rows,
  keyOf,
  onPick,
  isSelected,
  maxHeight,
}: TableProps<Row>): ReactElement {
  const alignment = (column: Column<Row>): string | undefined => (column.numeric ? 'numeric' : undefined);
  return (
    <div className="table" style={{ maxHeight }} tabIndex={maxHeight && !onPick ? 0 : undefined}>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column, place) => (
              <th key={place} className={alignment(column)} aria-sort={column.sorting?.direction}>
                <Heading {...column} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr
              key={keyOf?.(row) ?? index}
              className={isSelected?.(row, index) ? 'selected' : undefined}
              tabIndex={onPick && 0}
              onClick={({ target, currentTarget }) => {
                const isOnRow =
                  currentTarget.contains(target as Node) &&
                  !(target as Element).closest('button, input, select, label');
                if (isOnRow) onPick?.(row, index);
              }}
              onKeyDown={(event) =>
                event.key === 'Enter' && event.target === event.currentTarget && onPick?.(row, index)
              }
            >
              {columns.map((column, place) => (
                <td key={place} className={alignment(column)}>
                  {column.cell(row, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
