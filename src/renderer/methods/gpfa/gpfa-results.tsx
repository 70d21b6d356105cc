import { ListChecks } from 'lucide-react';
import { type ReactElement, useMemo } from 'react';
import { totalSeconds } from '../../../core/eeg/events.ts';
import { SHORTEST_FOR_RATE_SECONDS } from '../../../core/eeg/score-terms.ts';
import { burdenWithin } from '../../../core/gpfa/burden.ts';
import type gpfa from '../../../core/gpfa/gpfa.analysis.ts';
import { GPFA_PROPOSALS, gpfaVerdicts } from '../../../shared/gpfa/verdicts.ts';
import { burdenFacts, typicalGpfa } from '../../../shared/gpfa/wording.ts';
import { counted, type Fact, formatDuration, formatNumber } from '../../../shared/format.ts';
import type { RunOf } from '../../analysis/use-analysis.ts';
import { useEvents } from '../../state/events.ts';
import { Button } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';
import { showGallery } from '../../events/gallery.tsx';
import { revealViewer } from '../../analysis/event-viewer.tsx';
import { BurdenCard, ProfileCard, SignatureCards } from './gpfa-cards.tsx';
import { GpfaDetections } from './gpfa-detections.tsx';
import { Summary } from '../../analysis/summary.tsx';
import { useKept } from '../../analysis/use-kept.ts';

export function GpfaResults({ run }: { run: RunOf<typeof gpfa> }): ReactElement {
  const { result } = run;
  const { events } = useEvents();
  const review = useMemo(() => gpfaVerdicts(result.events, events), [result, events]);
  const [selected, select] = useKept(run.id, 0);
  const waiting = events.filter(
    ({ status, proposalSet }) => status === 'proposed' && proposalSet === GPFA_PROPOSALS,
  );

  const analysedSeconds = totalSeconds(result.searched);
  const standing = [...review.confirmed, ...review.unreviewed];
  const burden = burdenWithin(standing, result.searched);
  const facts: Fact[] = [
    ['Marked or accepted', formatNumber(review.confirmed.length)],
    ['Proposed', formatNumber(review.unreviewed.length)],
    ...burdenFacts(burden, analysedSeconds),
    ['Searched', formatDuration(analysedSeconds)],
    ...typicalGpfa(result.events.filter((_, index) => review.verdicts[index] !== 'rejected')),
  ];
  const showFirstFrom = (seconds: number): void => {
    const index = result.events.findIndex(({ onset }) => onset >= seconds);
    if (index >= 0) select(index);
    revealViewer();
  };
  const exported = result.events.map((event, index) => ({ ...event, review: review.verdicts[index] }));
  return (
    <>
      <Summary noun="GPFA events" facts={facts} warnings={result.warnings} events={exported}>
        {waiting.length > 0 && (
          <Button icon={ListChecks} onClick={() => showGallery(waiting)}>
            Review {counted(waiting.length, 'proposal')}
          </Button>
        )}
      </Summary>
      {result.events.length > 0 ? (
        <GpfaDetections result={result} verdicts={review.verdicts} selected={selected} onSelect={select} />
      ) : (
        <Banner>
          The {result.method} detector found nothing in {formatDuration(analysedSeconds)} of EEG. Lower the
          threshold in Settings to see fainter bursts.
        </Banner>
      )}
      <SignatureCards result={result} />
      {standing.length > 0 && (
        <>
          {analysedSeconds >= SHORTEST_FOR_RATE_SECONDS && (
            <BurdenCard result={result} review={review} onPick={showFirstFrom} />
          )}
          <ProfileCard run={run} />
        </>
      )}
    </>
  );
}
