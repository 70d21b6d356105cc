import type { ReactElement } from 'react';
import type { FailedMember } from '../../core/cohorts/cohort.ts';
import { Table } from '../ui/table.tsx';

export function FailuresTable({ failed }: { failed: readonly FailedMember[] }): ReactElement {
  return (
    <Table
      label="Left out"
      rows={failed}
      maxHeight={220}
      columns={[
        { title: 'Recording', cell: ({ name, file }) => <span title={file}>{name}</span> },
        { title: 'Why', cell: ({ reason }) => <p style={{ whiteSpace: 'normal' }}>{reason}</p> },
      ]}
    />
  );
}
