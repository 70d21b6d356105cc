import { ListChecks, Zap } from 'lucide-react';
import type { ReactElement } from 'react';
import { NO_SEIZURE_CAUTION } from '../../../core/patterns/pattern.ts';
import patterns from '../../../core/patterns/patterns.analysis.ts';
import { counted } from '../../../shared/format.ts';
import { exportedRow, isSeizure } from '../../../shared/patterns/listing.ts';
import { patternFacts } from '../../../shared/patterns/wording.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { Summary } from '../../analysis/summary.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { useConfirmed } from '../../analysis/use-confirmed.ts';
import { showGallery } from '../../events/gallery.tsx';
import { Button } from '../../ui/button.tsx';
import { Banner, EmptyState } from '../../ui/layout.tsx';
import { PatternList } from './pattern-list.tsx';
import { useListedPatterns } from './use-listed-patterns.ts';

export function PatternsPanel(): ReactElement {
  const state = useAnalysis(patterns);
  const events = useConfirmed();
  const result = state.run?.result;
  const listed = useListedPatterns(result?.events);
  const waiting = listed
    .flatMap(({ event }) => (event?.status === 'proposed' ? event : []))
    .sort((a, b) => Number(isSeizure(b)) - Number(isSeizure(a)));

  return (
    <>
      <AnalysisBar
        state={state}
        action="Find seizures and runs"
        description="Proposes possible seizures, spike-and-wave, periodic discharges and rhythmic delta for your review."
        onRun={() => void state.start({ events })}
      />
      {result && (
        <>
          <Summary
            noun="seizures and runs"
            facts={patternFacts(listed, result.searchedSeconds)}
            warnings={result.warnings}
            events={listed.map(exportedRow)}
          >
            {waiting.length > 0 && (
              <Button icon={ListChecks} onClick={() => showGallery(waiting)}>
                Review {counted(waiting.length, 'proposal')}
              </Button>
            )}
          </Summary>
          <Banner>{NO_SEIZURE_CAUTION}</Banner>
        </>
      )}
      {listed.length > 0 && <PatternList listed={listed} runId={state.run?.id} />}
      {!result && listed.length === 0 && (
        <EmptyState icon={Zap} title="Seizures and runs have not been looked for">
          It needs no marks, and names what it finds in the terms of the ACNS. What lies inside a seizure or a
          run stays out of spike rates, spindles and the background.
        </EmptyState>
      )}
    </>
  );
}
