import { FileSpreadsheet } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Connectivity } from '../../../core/networks/links.ts';
import { highestPercent, networkMatrix } from '../../../shared/networks/figures/matrix.ts';
import { matrixCsv } from '../../../shared/networks/wording.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { saveFile } from '../../files/choose.tsx';
import { useCurrent } from '../../state/current.ts';
import { IconButton } from '../../ui/button.tsx';
import { Table } from '../../ui/table.tsx';

interface MatrixCardProps {
  title: string;
  network: Connectivity;
  /** The networks that share its colour scale. */
  among?: readonly Connectivity[];
  span: number;
  caption?: string;
}

export function MatrixCard({ network, among = [network], ...card }: MatrixCardProps): ReactElement {
  const { recording } = useCurrent();
  const request = {
    title: 'Export the matrix',
    name: `${recording.name} ${card.title}`,
    extensions: ['csv'],
  };
  return (
    <FigureCard
      {...card}
      draw={(palette, width) => networkMatrix(network, palette, width, highestPercent(among))}
      actions={
        <IconButton
          icon={FileSpreadsheet}
          label="Export as CSV"
          onClick={() => void saveFile(request, () => matrixCsv(network))}
        />
      }
    />
  );
}

/** Rows that are already text; every column after the first is a number. */
export function TextTable(props: {
  label: string;
  heads: readonly string[];
  rows: readonly string[][];
}): ReactElement {
  const columns = props.heads.map((title, place) => ({
    title,
    numeric: place > 0,
    cell: (row: string[]) => row[place],
  }));
  return <Table label={props.label} columns={columns} rows={props.rows} />;
}
