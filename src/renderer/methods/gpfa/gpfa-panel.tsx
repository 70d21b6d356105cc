import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import gpfa from '../../../core/gpfa/gpfa.analysis.ts';
import { isGpfaLabel } from '../../../core/gpfa/labels.ts';
import { counted } from '../../../shared/format.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { EmptyState } from '../../ui/layout.tsx';
import { GpfaResults } from './gpfa-results.tsx';
import { useConfirmed } from '../../analysis/use-confirmed.ts';

export function GpfaPanel(): ReactElement {
  const state = useAnalysis(gpfa);
  const events = useConfirmed();
  const marks = events.filter(({ label }) => isGpfaLabel(label));

  const description =
    marks.length > 0
      ? `Finds abrupt, widespread runs of fast waves, and compares them with your ${counted(marks.length, 'marked or accepted event')}.`
      : 'Finds abrupt, widespread runs of fast waves, and proposes them for your review.';
  return (
    <>
      <AnalysisBar
        state={state}
        action="Find GPFA"
        description={description}
        omit={['splitLabels']}
        onRun={() => void state.start({ events, marks })}
      />
      {state.run ? (
        <GpfaResults run={state.run} />
      ) : (
        <EmptyState icon={Activity} title="GPFA has not been looked for">
          Find GPFA needs no marks. It tells paroxysms from spindles, alpha and muscle by comparing each with
          the EEG around it, and gives the burden for each hour.
        </EmptyState>
      )}
    </>
  );
}
