import { ListPlus } from 'lucide-react';
import { type ReactElement, useCallback, useMemo } from 'react';
import { onsetSpan } from '../../../core/patterns/pattern.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { capitalised, counted } from '../../../shared/format.ts';
import { patternsTimeFigure } from '../../../shared/patterns/figures/time-line.ts';
import { dischargeEvents, isSeizure, type ListedPattern } from '../../../shared/patterns/listing.ts';
import { patternCells, patternName, RUN_COLUMNS, SEIZURE_COLUMNS } from '../../../shared/patterns/wording.ts';
import { EventTable } from '../../analysis/event-table.tsx';
import { EventViewer, revealViewer } from '../../analysis/event-viewer.tsx';
import { useKept } from '../../analysis/use-kept.ts';
import { DecisionButtons } from '../../events/decision-buttons.tsx';
import { decided, decidedAnew, type Decision } from '../../events/edits.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useTimeLine } from '../../state/time.ts';
import { Button } from '../../ui/button.tsx';
import { notify } from '../../ui/toast.tsx';

const PAGE_SECONDS = 20;
const TABLES = [
  { title: 'Seizures', columns: SEIZURE_COLUMNS, holds: isSeizure },
  { title: 'Runs', columns: RUN_COLUMNS, holds: (one: ListedPattern) => !isSeizure(one) },
];

/** The tables of seizures and of runs, the onset of the selected one, and all of them in time. */
export function PatternList({
  listed,
  runId,
}: {
  listed: readonly ListedPattern[];
  runId?: string;
}): ReactElement {
  const { id } = useCurrent().recording;
  const header = useTimeLine();
  const { edit, propose } = useEvents();
  const [kept, select] = useKept(`${id} patterns`, Math.max(0, listed.findIndex(isSeizure)));
  const selected = Math.min(kept, listed.length - 1);
  const current = listed[selected];
  const { event, measured } = current;
  const statuses = useMemo(() => listed.map(({ status }) => status), [listed]);
  const drawTimes = useCallback<DrawFigure>(
    (palette, width) => patternsTimeFigure(listed, header, palette, width),
    [listed, header],
  );

  const decide = (decision: Decision): void => {
    void edit(event ? decided([event], decision) : decidedAnew(current, decision));
    select(Math.min(selected + 1, listed.length - 1));
  };
  const discharges = measured ? dischargeEvents(measured) : [];
  const noun = measured?.morphology === 'rhythmic delta' ? 'wave' : 'discharge';
  const listDischarges = async (): Promise<void> => {
    await propose({ proposalSet: `discharges from ${current.onset}`, runId: runId!, events: discharges });
    notify(`They are now proposed in Review, as “${discharges[0].label}”, and stay out of spike rates.`);
  };
  const actions = (
    <>
      {runId && discharges.length > 0 && (
        <Button icon={ListPlus} variant="quiet" onClick={() => void listDischarges()}>
          List its {counted(discharges.length, noun)}
        </Button>
      )}
      <DecisionButtons onDecide={current.status === 'marked' ? undefined : decide} />
    </>
  );

  return (
    <>
      {TABLES.map(({ title, columns, holds }) => {
        const own = listed.filter(holds);
        return (
          own.length > 0 && (
            <EventTable
              key={title}
              title={title}
              span={12}
              height={200}
              events={own}
              selected={own.indexOf(current)}
              onSelect={(index) => select(listed.indexOf(own[index]))}
              timeTitle={columns[0]}
              columns={columns.slice(1).map((column) => ({
                title: column,
                cell: (one: ListedPattern) => patternCells(one, header)[column],
              }))}
            />
          )
        );
      })}
      <EventViewer
        events={listed}
        selected={selected}
        onSelect={select}
        noun={`${capitalised(patternName(current))}:`}
        pageSeconds={PAGE_SECONDS}
        leadSeconds={current.onset - onsetSpan(current).onset}
        span={12}
        statuses={statuses}
        actions={actions}
      />
      {listed.some(({ status }) => status !== 'rejected') && (
        <FigureCard
          title="Over the recording"
          draw={drawTimes}
          onPick={({ value }) => {
            select((value as number[])[2]);
            revealViewer();
          }}
        />
      )}
    </>
  );
}
