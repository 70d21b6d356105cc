import type { ReactElement } from 'react';
import { doubtedAt } from '../../../core/spikes/search.ts';
import type { Detections } from '../../../shared/spikes/figures/detections.ts';
import { DOUBTS } from '../../../shared/spikes/wording.ts';
import { showMoment } from '../../state/place.ts';
import { useMomentText } from '../../state/time.ts';
import { Card } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';

const MOST_LISTED = 50;
const TITLE = 'Just below the threshold';

export function DoubtedWaves({ search, threshold, unit }: Detections): ReactElement | null {
  const momentText = useMomentText();
  const doubted = doubtedAt(search, threshold, MOST_LISTED);
  if (doubted.length === 0) return null;
  return (
    <Card
      title={TITLE}
      caption="Not proposed. Click one to see it in the EEG, and mark it if it is a discharge."
    >
      <Table
        label={TITLE}
        rows={doubted}
        maxHeight={230}
        onPick={({ onset }) => showMoment(onset)}
        columns={[
          { title: 'Time', cell: ({ onset }) => momentText(onset, 2) },
          { title: 'Largest at', cell: ({ electrode }) => electrode },
          { title: 'Doubted because it is', cell: ({ doubt }) => DOUBTS[doubt] },
          {
            title: `Score (${unit})`,
            numeric: true,
            cell: ({ score }) => (Math.floor(10 * score) / 10).toFixed(1),
          },
        ]}
      />
    </Card>
  );
}
