import { Waves } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import { EPOCH_SECONDS } from '../../../core/slowing/scan.ts';
import slowing from '../../../core/slowing/slowing.analysis.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { canMapSlowing, slowingMapFigure } from '../../../shared/slowing/figures/maps.ts';
import { slowingFacts } from '../../../shared/slowing/wording.ts';
import { LABELS } from '../../../core/eeg/events.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { EventViewer } from '../../analysis/event-viewer.tsx';
import { type RunOf, useAnalysis } from '../../analysis/use-analysis.ts';
import { useConfirmed } from '../../analysis/use-confirmed.ts';
import { useKept } from '../../analysis/use-kept.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Card, EmptyState, Warnings } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';

export function SlowingPanel(): ReactElement {
  const state = useAnalysis(slowing);
  const events = useConfirmed();
  return (
    <>
      <AnalysisBar
        state={state}
        action="Measure slowing"
        description="Compares the two sides and grades the background, outside artefact, seizures and runs."
        onRun={() => void state.start({ events })}
      />
      {state.run ? (
        <SlowingResults run={state.run} />
      ) : (
        <EmptyState icon={Waves} title="Slowing has not been measured">
          Gives focal and generalised slowing with a head plot, the voltage, and any suppression. Mark sleep
          first, so that its slow waves are not taken for generalised slowing.
        </EmptyState>
      )}
    </>
  );
}

function SlowingResults({ run: { id, result } }: { run: RunOf<typeof slowing> }): ReactElement {
  const [selected, select] = useKept(id, 0);
  const drawShare = useCallback<DrawFigure>(
    (palette) => slowingMapFigure(result, 'share', palette),
    [result],
  );
  const drawSize = useCallback<DrawFigure>((palette) => slowingMapFigure(result, 'size', palette), [result]);
  const hasMaps = canMapSlowing(result);
  const examples = result.focal.map(({ exampleSeconds }) => ({
    onset: exampleSeconds,
    duration: EPOCH_SECONDS,
    label: LABELS.slowing,
  }));
  return (
    <>
      <Warnings warnings={result.warnings} />
      {hasMaps && (
        <>
          <FigureCard
            title="Share of slow waves"
            span={3}
            draw={drawShare}
            caption="Delta and theta, of all activity up to 20 Hz."
          />
          <FigureCard
            title="Size of slow waves"
            span={3}
            draw={drawSize}
            caption="From 1 to 8 Hz, in each electrode's bipolar derivations."
          />
        </>
      )}
      <Card title="Findings" span={hasMaps ? 6 : 12}>
        <Table
          label="Slowing, voltage and continuity"
          columns={[
            { title: 'Measure', cell: ([label]) => label },
            { title: 'Result', cell: ([, value]) => <span style={{ whiteSpace: 'normal' }}>{value}</span> },
          ]}
          rows={slowingFacts(result)}
        />
      </Card>
      {examples.length > 0 && (
        <EventViewer
          events={examples}
          selected={selected}
          onSelect={select}
          noun="Example"
          pageSeconds={12}
          span={12}
        />
      )}
    </>
  );
}
