import { Activity } from 'lucide-react';
import type { ReactElement } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { classNameOf } from '../../../core/spikes/labels.ts';
import type { SearchKind } from '../../../core/spikes/search.ts';
import type { SpikeInput } from '../../../core/spikes/spikes.analysis.ts';
import { counted } from '../../../shared/format.ts';
import type { StudyEvent } from '../../../shared/study.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useEvents } from '../../state/events.ts';
import { goTo } from '../../state/place.ts';
import { Button } from '../../ui/button.tsx';
import { type Choice, Segmented, Select } from '../../ui/fields.tsx';
import { EmptyState, Warnings } from '../../ui/layout.tsx';
import { candidatesInput, marksByLabel, searchInput } from './marks.ts';
import { PolarityBanner } from './polarity-banner.tsx';
import { SearchFigures } from './search-figures.tsx';
import { SearchSummary } from './search-summary.tsx';
import { useSearch, useSearchedLabel, useShownKind } from './use-search.ts';

const NOT_DISCHARGES: readonly string[] = Object.values(LABELS).filter((label) => label !== LABELS.spike);

const KINDS: Choice<SearchKind>[] = [
  { value: 'similar', label: 'Similar' },
  { value: 'candidates', label: 'Candidates' },
  { value: 'template', label: 'Saved template' },
];

function labelChoices(events: readonly StudyEvent[], current: string): Choice<string>[] {
  const marks = marksByLabel(events);
  const countOf = (label: string): number => marks.get(label)?.length ?? 0;
  const marked = [...marks.keys()]
    .filter((label) => !NOT_DISCHARGES.includes(label))
    .sort((a, b) => countOf(b) - countOf(a));
  return [...new Set([LABELS.spike, current, ...marked])].map((label) => ({
    value: label,
    label: `${classNameOf(label)} (${marks.has(label) ? counted(countOf(label), 'mark') : 'no marks'})`,
  }));
}

export function DetectionPanel(): ReactElement {
  const { events } = useEvents();
  const [label, setLabel] = useSearchedLabel();
  const searches = {
    similar: useSearch(label, 'similar'),
    candidates: useSearch(label, 'candidates'),
    template: useSearch(label, 'template'),
  };
  const [chosen, setKind] = useShownKind();
  const made = KINDS.filter(({ value }) => searches[value].found);
  const kind = searches[chosen].found ? chosen : (made[0]?.value ?? chosen);
  const spikeSearch = searches[kind];
  const { state, found } = spikeSearch;
  const job = Object.values(searches).find((one) => one.state.job)?.state.job;
  const hasMarks = marksByLabel(events).has(label);
  const start = (wanted: SearchKind, input: SpikeInput): void => {
    setKind(wanted);
    void searches[wanted].state.start(input);
  };
  const rankCandidates = (): void => start('candidates', candidatesInput(events, label));
  return (
    <>
      <AnalysisBar
        state={{ ...state, job, error: searches[chosen].state.error }}
        action={hasMarks ? 'Find similar' : 'Find candidates'}
        description={
          hasMarks
            ? 'Averages the marks into a template and searches the whole recording for it.'
            : 'Proposes waves that look like discharges. What you accept and reject teaches the next search.'
        }
        omit={['threshold']}
        onRun={hasMarks ? () => start('similar', searchInput(events, label)) : rankCandidates}
      >
        {made.length > 1 && <Segmented label="Search shown" value={kind} choices={made} onChange={setKind} />}
        <Select
          label="Label"
          layout="inline"
          value={label}
          choices={labelChoices(events, label)}
          onChange={setLabel}
        />
        {hasMarks && (
          <Button disabled={Boolean(job)} onClick={rankCandidates}>
            Find candidates
          </Button>
        )}
      </AnalysisBar>
      <Warnings warnings={state.run?.result.warnings} />
      {found && state.run ? (
        <>
          {found.search.template && !state.isOutdated && <PolarityBanner template={found.search.template} />}
          <SearchSummary {...spikeSearch} found={found} result={state.run.result} />
          <SearchFigures found={found} result={state.run.result} />
        </>
      ) : (
        <EmptyState
          icon={Activity}
          title="Discharges have not been looked for"
          actions={!hasMarks && <Button onClick={() => goTo('review')}>Mark a spike in Review</Button>}
        >
          One marked spike is enough to find others like it, and fifteen give a steadier template. With no
          mark, the likeliest discharges are proposed for you to choose from.
        </EmptyState>
      )}
    </>
  );
}
