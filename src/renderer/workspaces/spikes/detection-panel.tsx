import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { commonest } from '../../../core/spikes/search.ts';
import { counted } from '../../../shared/format.ts';
import type { StudyEvent } from '../../../shared/study.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useEvents } from '../../state/events.ts';
import { goTo } from '../../state/place.ts';
import { Button } from '../../ui/button.tsx';
import { type Choice, Select } from '../../ui/fields.tsx';
import { Banner, EmptyState } from '../../ui/layout.tsx';
import { PolarityBanner } from './polarity-banner.tsx';
import { SearchFigures } from './search-figures.tsx';
import { SearchSummary } from './search-summary.tsx';
import { isMark, marksOf, useSearch, useSearchedLabel } from './use-search.ts';

const NOT_DISCHARGES: readonly string[] = Object.values(LABELS).filter((label) => label !== LABELS.spike);

function labelChoices(events: readonly StudyEvent[], current: string): Choice<string>[] {
  const marked = events.filter((event) => isMark(event) && !NOT_DISCHARGES.includes(event.label));
  const counts = new Map(commonest(marked.map(({ label }) => label)).map(({ name, count }) => [name, count]));
  return [...new Set([LABELS.spike, current, ...counts.keys()])].map((label) => ({
    value: label,
    label: `${label} (${counts.has(label) ? counted(counts.get(label)!, 'mark') : 'no marks'})`,
  }));
}

export function DetectionPanel(): ReactElement {
  const { events } = useEvents();
  const [label, setLabel] = useSearchedLabel();
  const spikeSearch = useSearch(label);
  const { state, found, find } = spikeSearch;
  const input = marksOf(events, label);
  const hasMarks = input.marks.length > 0;
  const rankCandidates = (): void => void find({ label });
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
        onRun={hasMarks ? () => void find(input) : rankCandidates}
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
