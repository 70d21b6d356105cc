import { Check, X } from 'lucide-react';
import { type ReactElement, useCallback, useMemo } from 'react';
import { matchSpans } from '../../../core/eeg/matching.ts';
import type { GpfaEvent } from '../../../core/gpfa/detector.ts';
import type { GpfaResult } from '../../../core/gpfa/gpfa.analysis.ts';
import { GPFA_PROPOSALS, type Verdict } from '../../../shared/gpfa/verdicts.ts';
import { bandsText } from '../../../shared/gpfa/wording.ts';
import { pageScoreFigure, wholeScoreFigure } from '../../../shared/gpfa/figures/score.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { DecisionButtons } from '../../events/decision-buttons.tsx';
import { decided, type Decision } from '../../events/edits.ts';
import { FigureCard, FigureView } from '../../figures/figure-view.tsx';
import { useEvents } from '../../state/events.ts';
import { useTimeLine } from '../../state/time.ts';
import type { Column } from '../../ui/table.tsx';
import { EventTable } from '../../analysis/event-table.tsx';
import { EventViewer, GUTTER_PX, revealViewer } from '../../analysis/event-viewer.tsx';

interface GpfaDetectionsProps {
  result: GpfaResult;
  verdicts: readonly Verdict[];
  selected: number;
  onSelect(index: number): void;
}

const STATUSES = { confirmed: 'accepted', unreviewed: 'proposed', rejected: 'rejected' } as const;
const SYMBOLS = {
  confirmed: <Check size={14} color="var(--good)" role="img" aria-label="Marked or accepted" />,
  unreviewed: null,
  rejected: <X size={14} color="var(--danger)" role="img" aria-label="Rejected" />,
};

function columnsFor({ method }: GpfaResult, verdicts: readonly Verdict[]): Column<GpfaEvent>[] {
  const numeric = (
    title: string,
    key: 'duration' | 'frequencyHz' | 'amplitudeUv' | 'score',
    decimals: number,
  ): Column<GpfaEvent> => ({
    title,
    numeric: true,
    cell: (event) => event[key]?.toFixed(decimals),
  });
  return [
    numeric('Length (s)', 'duration', 1),
    ...(method === 'robust'
      ? [numeric('Hz', 'frequencyHz', 0), numeric('µV', 'amplitudeUv', 0), numeric('Score', 'score', 2)]
      : [numeric('Log score', 'score', 0)]),
    { title: '', cell: (_, index) => SYMBOLS[verdicts[index]] },
  ];
}

/** Accepts or rejects the selected detection and moves on; undefined where a mark already stands in its place. */
function useDecision({
  result,
  selected,
  onSelect,
}: GpfaDetectionsProps): ((decision: Decision) => void) | undefined {
  const { events, edit } = useEvents();
  const own = events.filter(({ proposalSet }) => proposalSet === GPFA_PROPOSALS);
  const [pair] = matchSpans([result.events[selected]], own).pairs;
  if (!pair) return undefined;
  return (decision) => {
    void edit(decided([own[pair[1]]], decision));
    onSelect(Math.min(selected + 1, result.events.length - 1));
  };
}

export function GpfaDetections(props: GpfaDetectionsProps): ReactElement {
  const { result, verdicts, selected, onSelect } = props;
  const header = useTimeLine();
  const selection = { events: result.events, selected, onSelect };
  const statuses = useMemo(() => verdicts.map((verdict) => STATUSES[verdict]), [verdicts]);
  const decide = useDecision(props);

  const drawWhole = useCallback<DrawFigure>(
    (palette, width) => wholeScoreFigure(result, header, selected, palette, width),
    [result, header, selected],
  );

  return (
    <>
      <EventViewer
        {...selection}
        noun="GPFA"
        pageSeconds={8}
        span={8}
        statuses={statuses}
        actions={<DecisionButtons onDecide={decide} />}
        under={(page) => (
          <FigureView
            title="The score under this page"
            draw={(palette, width) => pageScoreFigure(result, page, GUTTER_PX, palette, width)}
          />
        )}
      />
      <EventTable
        {...selection}
        title="All that was found"
        span={4}
        height={446}
        columns={columnsFor(result, verdicts)}
      />
      <FigureCard
        title="Score over the whole recording"
        caption={
          result.bands
            ? `The logarithm of the product of every channel's envelopes at ${bandsText(result.bands)}. Each dot is a proposal.`
            : 'How paroxysmal, rhythmic and generalised each burst of fast activity is, from 0 to 1. Each dot is a proposal.'
        }
        draw={drawWhole}
        onPick={({ dataIndex }) => {
          onSelect(dataIndex);
          revealViewer();
        }}
      />
    </>
  );
}
