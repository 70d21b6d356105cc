import { ListPlus, Moon } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import type { Spindle } from '../../../core/spindles/spindle-scan.task.ts';
import spindles from '../../../core/spindles/spindles.analysis.ts';
import { spindleFacts } from '../../../shared/spindles/wording.ts';
import { frequencyDotsFigure } from '../../../shared/figures/frequency-dots.ts';
import {
  canMapSpindles,
  spindleDots,
  spindleFieldFigure,
} from '../../../shared/spindles/figures/spindles.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { type RunOf, useAnalysis } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useEvents } from '../../state/events.ts';
import { useTimeLine } from '../../state/time.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/layout.tsx';
import type { Column } from '../../ui/table.tsx';
import { notify } from '../../ui/toast.tsx';
import { EventTable } from '../../analysis/event-table.tsx';
import { EventViewer, revealViewer } from '../../analysis/event-viewer.tsx';
import { Summary } from '../../analysis/summary.tsx';
import { useConfirmed } from '../../analysis/use-confirmed.ts';
import { useKept } from '../../analysis/use-kept.ts';

const COLUMNS: Column<Spindle>[] = [
  { title: 'Length (s)', numeric: true, cell: ({ duration }) => duration.toFixed(1) },
  { title: 'Hz', numeric: true, cell: ({ peakHz }) => peakHz.toFixed(1) },
  { title: 'µV', numeric: true, cell: ({ amplitudeUv }) => amplitudeUv.toFixed(0) },
  { title: 'Largest at', cell: ({ channels }) => channels?.[0] },
];

export function SpindlesPanel(): ReactElement {
  const state = useAnalysis(spindles);
  const events = useConfirmed();
  return (
    <>
      <AnalysisBar
        state={state}
        action="Find spindles"
        description="Finds sleep spindles on every channel, and measures their rate, length, spread and frequency."
        onRun={() => void state.start({ events })}
      />
      {state.run ? (
        <SpindleResults run={state.run} />
      ) : (
        <EmptyState icon={Moon} title="Spindles have not been looked for">
          One channel is enough. Where sleep is marked, only sleep is searched.
        </EmptyState>
      )}
    </>
  );
}

function SpindleResults({ run: { id, result } }: { run: RunOf<typeof spindles> }): ReactElement {
  const { propose } = useEvents();
  const header = useTimeLine();
  const [selected, onSelect] = useKept(id, 0);
  const { events, warnings } = result;
  const hasMap = canMapSpindles(result);
  const drawField = useCallback<DrawFigure>((palette) => spindleFieldFigure(result, palette), [result]);
  const drawDots = useCallback<DrawFigure>(
    (palette, width) => frequencyDotsFigure({ ...spindleDots(result, header), selected }, palette, width),
    [result, header, selected],
  );
  const summary = { noun: 'spindles', facts: spindleFacts(result), warnings, events };
  if (events.length === 0) return <Summary {...summary} />;

  const addToEvents = async (): Promise<void> => {
    await propose({ proposalSet: spindles.name, runId: id, events });
    notify('The spindles are now proposed in Review.');
  };
  const selection = { events, selected, onSelect };
  return (
    <>
      <Summary {...summary}>
        <Button icon={ListPlus} onClick={() => void addToEvents()}>
          Add to events
        </Button>
      </Summary>
      <EventViewer {...selection} noun="Spindle" pageSeconds={8} span={8} />
      <EventTable {...selection} title="Spindles found" span={4} height={360} columns={COLUMNS} />
      <FigureCard
        title="Spindles over time"
        span={hasMap ? 8 : 12}
        draw={drawDots}
        onPick={({ value }) => {
          onSelect((value as number[])[2]);
          revealViewer();
        }}
      />
      {hasMap && <FigureCard title="Spindles a minute" span={4} draw={drawField} />}
    </>
  );
}
