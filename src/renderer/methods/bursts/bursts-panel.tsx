import { AudioWaveform, X } from 'lucide-react';
import { type ReactElement, useCallback, useMemo } from 'react';
import bursts, { type Burst, type BurstsResult } from '../../../core/bursts/bursts.analysis.ts';
import { FREQUENCY_COUNT } from '../../../core/bursts/stockwell.ts';
import { burstFacts } from '../../../shared/bursts/wording.ts';
import { frequencyDotsFigure } from '../../../shared/figures/frequency-dots.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useTimeLine } from '../../state/time.ts';
import { Button } from '../../ui/button.tsx';
import { EmptyState } from '../../ui/layout.tsx';
import { BurstCard } from './burst-card.tsx';
import { CategoryTable } from './category-table.tsx';
import { ClusterGallery } from './cluster-gallery.tsx';
import { EventViewer, revealViewer } from '../../analysis/event-viewer.tsx';
import { Summary } from '../../analysis/summary.tsx';
import { useConfirmed } from '../../analysis/use-confirmed.ts';
import { useKept } from '../../analysis/use-kept.ts';

/** The bursts being stepped through, and the place of the selected one among all. */
interface Choice {
  cluster?: number;
  category?: string;
  burst: number;
}

export function BurstsPanel(): ReactElement {
  const state = useAnalysis(bursts);
  const events = useConfirmed();
  const { run } = state;
  return (
    <>
      <AnalysisBar
        state={state}
        action="Find bursts"
        description="Finds every moment of high power from 1 to 50 Hz, measures it, and groups those that are alike."
        onRun={() => void state.start({ events })}
      />
      {run ? (
        <Summary
          noun="bursts"
          facts={burstFacts(run.result)}
          warnings={run.result.warnings}
          events={run.result.events}
        />
      ) : (
        <EmptyState icon={AudioWaveform} title="Bursts have not been looked for">
          Find bursts makes no assumption about waveforms, so discharges, spindles and patterns without a name
          each gather in clusters of their own. It was designed for sleep.
        </EmptyState>
      )}
      {run && run.result.events.length > 0 && <BurstResults runId={run.id} result={run.result} />}
    </>
  );
}

function BurstResults({ runId, result }: { runId: string; result: BurstsResult }): ReactElement {
  const header = useTimeLine();
  const [choice, choose] = useKept<Choice>(runId, { burst: result.clusters[0].typical });
  const { cluster, category } = choice;
  const shown = useMemo(
    () =>
      result.events.filter(
        (one) => (cluster ?? one.cluster) === one.cluster && (category ?? one.category) === one.category,
      ),
    [result, cluster, category],
  );
  const burst = result.events[choice.burst];
  const selected = shown.indexOf(burst);
  const select = (index: number): void => choose({ ...choice, burst: result.events.indexOf(shown[index]) });
  const pick = (next: Choice): void => {
    choose(next);
    revealViewer();
  };
  const drawDots = useCallback<DrawFigure>(
    (palette, width) => {
      const events = shown.map(({ onset, features }: Burst) => ({ onset, hz: features.peakHz }));
      return frequencyDotsFigure(
        { events, rangeHz: [0, FREQUENCY_COUNT], timeLine: header, selected },
        palette,
        width,
      );
    },
    [shown, header, selected],
  );
  const filter = cluster ? `Cluster ${cluster}` : category;
  const clear = filter && (
    <Button icon={X} title="Step through all bursts again" onClick={() => choose({ burst: choice.burst })}>
      {filter}
    </Button>
  );
  return (
    <>
      <ClusterGallery
        result={result}
        chosen={cluster}
        onPick={(number) => pick({ cluster: number, burst: result.clusters[number - 1].typical })}
      />
      <EventViewer
        events={shown}
        selected={selected}
        onSelect={select}
        noun="Burst"
        pageSeconds={6}
        span={7}
        actions={clear}
      />
      <BurstCard result={result} burst={burst} />
      <FigureCard
        title={filter ? `Bursts over time: ${filter}` : 'Bursts over time'}
        draw={drawDots}
        onPick={({ value }) => {
          select((value as number[])[2]);
          revealViewer();
        }}
      />
      <CategoryTable
        result={result}
        chosen={category}
        onPick={(name) =>
          pick({ category: name, burst: result.events.findIndex((one) => one.category === name) })
        }
      />
    </>
  );
}
