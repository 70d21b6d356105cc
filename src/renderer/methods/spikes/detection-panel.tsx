import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { counted } from '../../../shared/format.ts';
import type { StudyEvent } from '../../../shared/study.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useEvents } from '../../state/events.ts';
import { goTo } from '../../state/place.ts';
import { Button } from '../../ui/button.tsx';
import { type Choice, Select } from '../../ui/fields.tsx';
import { Banner, EmptyState } from '../../ui/layout.tsx';
import { marksByLabel, searchInput } from './marks.ts';
import { PolarityBanner } from './polarity-banner.tsx';
import { SearchFigures } from './search-figures.tsx';
import { SearchSummary } from './search-summary.tsx';
import { useSearch, useSearchedLabel } from './use-search.ts';

const NOT_DISCHARGES: readonly string[] = Object.values(LABELS).filter((label) => label !== LABELS.spike);

function labelChoices(events: readonly StudyEvent[], current: string): Choice<string>[] {
  const marks = marksByLabel(events);
  const countOf = (label: string): number => marks.get(label)?.length ?? 0;
  const marked = [...marks.keys()]
    .filter((label) => !NOT_DISCHARGES.includes(label))
    .sort((a, b) => countOf(b) - countOf(a));
  return [...new Set([LABELS.spike, current, ...marked])].map((label) => ({
    value: label,
    label: `${label} (${marks.has(label) ? counted(countOf(label), 'mark') : 'no marks'})`,
  }));
}

export function DetectionPanel(): ReactElement {
  const { events } = useEvents();
  const [label, setLabel] = useSearchedLabel();
  const spikeSearch = useSearch(label);
  const { state, found } = spikeSearch;
  const hasMarks = marksByLabel(events).has(label);
  const rankCandidates = (): void => void state.start({ label });
  return (
    <>
      <AnalysisBar
        state={state}
        action={hasMarks ? 'Find similar' : 'Find candidates'}
        description={
          hasMarks
            ? 'Averages the marks into a template and searches the whole recording for it.'
            : 'Ranks sharp transients. Accept a few, and they become the marks of a better search.'
        }
        omit={['threshold']}
        onRun={hasMarks ? () => void state.start(searchInput(events, label)) : rankCandidates}
      >
        <Select
          label="Label"
          layout="inline"
          value={label}
          choices={labelChoices(events, label)}
          onChange={setLabel}
        />
        {hasMarks && (
          <Button disabled={Boolean(state.job)} onClick={rankCandidates}>
            Find candidates
          </Button>
        )}
      </AnalysisBar>
      {state.run?.result.warnings.map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {found && state.run ? (
        <>
          {found.search.template && !state.isOutdated && <PolarityBanner template={found.search.template} />}
          <SearchSummary {...spikeSearch} found={found} result={state.run.result} />
          <SearchFigures found={found} rateHz={state.run.result.rateHz} />
        </>
      ) : (
        <EmptyState
          icon={Activity}
          title="From a few marks, or none, to every discharge"
          actions={!hasMarks && <Button onClick={() => goTo('review')}>Mark a spike in Review</Button>}
        >
          One marked spike is enough to find others like it, and fifteen give a steadier template. With no
          mark, the sharpest transients are proposed for you to choose from.
        </EmptyState>
      )}
    </>
  );
}
