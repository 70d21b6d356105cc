import { Check } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { AlphaResult } from '../../../core/alpha/alpha.analysis.ts';
import { WINDOW_SECONDS } from '../../../core/alpha/windows.ts';
import { LABELS } from '../../../core/eeg/events.ts';
import { stateOf } from '../../../core/eeg/states.ts';
import { EYES_SOURCES } from '../../../shared/alpha/wording.ts';
import { windowsFigure } from '../../../shared/alpha/figures/windows.ts';
import { counted } from '../../../shared/format.ts';
import { momentText } from '../../../shared/time.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useEvents } from '../../state/events.ts';
import { showMoment } from '../../state/place.ts';
import { useTimeLine } from '../../state/time.ts';
import { Button } from '../../ui/button.tsx';
import { Table } from '../../ui/table.tsx';
import { notify } from '../../ui/toast.tsx';

export function WindowsCard({ result }: { result: AlphaResult }): ReactElement {
  const timeLine = useTimeLine();
  const { events, edit } = useEvents();
  const [isListed, setListed] = useState(false);
  const { eyes, windowOnsets, rejectedOnsets, normality } = result;
  const show = (onset: number): void => showMoment(onset + WINDOW_SECONDS / 2);
  const rows = [
    ...windowOnsets.map((onset, index) => ({
      onset,
      text: normality?.scores.all.byWindow[index].toFixed(2) ?? 'used',
    })),
    ...rejectedOnsets.map((onset) => ({ onset, text: 'rejected' })),
  ].sort((a, b) => a.onset - b.onset);

  const keepProposals = async (): Promise<void> => {
    const add = eyes.closed.map((span) => ({ ...span, label: LABELS.eyesClosed }));
    await edit({ description: 'Mark proposed eyes-closed stretches', add });
    notify(
      `Marked ${counted(add.length, 'stretch', 'stretches')} as eyes closed. Adjust them in Review, then measure again.`,
    );
  };
  const canKeep = eyes.source === 'proposed' && !events.some(({ label }) => stateOf(label) === 'eyesClosed');

  return (
    <FigureCard
      title="Windows used"
      caption={`${counted(windowOnsets.length, 'window')} of ${WINDOW_SECONDS} s${eyes.closed.length > 0 ? ' from the shaded EEG' : ''}, ${EYES_SOURCES[eyes.source]}. Click one to see it in Review.`}
      draw={(palette, width) => windowsFigure(result, timeLine, palette, width)}
      onPick={({ value }) => show((value as number[])[2])}
      actions={
        <>
          {canKeep && (
            <Button icon={Check} variant="quiet" onClick={() => void keepProposals()}>
              Keep as marks
            </Button>
          )}
          <Button variant="quiet" aria-expanded={isListed} onClick={() => setListed(!isListed)}>
            List
          </Button>
        </>
      }
    >
      {isListed && (
        <Table
          label="Windows"
          rows={rows}
          maxHeight={240}
          onPick={({ onset }) => show(onset)}
          columns={[
            { title: 'From', cell: ({ onset }) => momentText(timeLine, onset) },
            { title: 'Score', cell: ({ text }) => text },
          ]}
        />
      )}
    </FigureCard>
  );
}
