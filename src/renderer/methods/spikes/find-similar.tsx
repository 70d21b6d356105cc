import { ChartSpline, ScanSearch } from 'lucide-react';
import { type ReactElement, useDeferredValue } from 'react';
import { classLabel, classNameOf, namesDischarge } from '../../../core/spikes/labels.ts';
import sort from '../../../core/spikes/sort.analysis.ts';
import type { Template } from '../../../core/spikes/template.ts';
import { counted } from '../../../shared/format.ts';
import type { StudyEvent } from '../../../shared/study.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { useEvents } from '../../state/events.ts';
import { goTo } from '../../state/place.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';
import { oncePerList } from '../../state/event-index.ts';
import { useSelectedEvent } from '../../events/use-listed-events.ts';
import { isMark, marksByLabel, searchInput } from './marks.ts';
import { PolarityBanner } from './polarity-banner.tsx';
import styles from './spikes.module.css';
import { ThresholdSlider } from './threshold-slider.tsx';
import { useSearch, useSearchedLabel, useShownKind } from './use-search.ts';

const newestSpikeLabel = oncePerList((events) => {
  const marks = [...marksByLabel(events)].flatMap(([label, group]) => (namesDischarge(label) ? group : []));
  return marks.reduce((newest, mark) => (mark.id > newest.id ? mark : newest), marks[0])?.label;
});

/** The selected mark's label; else the one searched last, if it has marks; else that of the newest spike mark. */
function labelToSearch(
  events: readonly StudyEvent[],
  selected: StudyEvent | undefined,
  searched: string,
): string {
  if (selected && isMark(selected)) return selected.label;
  return marksByLabel(events).has(searched) ? searched : (newestSpikeLabel(events) ?? searched);
}

const acceptedLabels = oncePerList(
  (events) => new Set(events.filter(({ status }) => status === 'accepted').map(({ label }) => label)),
);

/**
 * The mean discharge that the file's polarity is judged by: that of the marks, or else of the largest class that a
 * reader has accepted. One that is only proposed may be of normal variants, many of which do point positive.
 */
function useTellingTemplate(ofMarks: Template | null | undefined): Template | undefined {
  const { run, isOutdated } = useAnalysis(sort);
  const accepted = acceptedLabels(useEvents().events);
  const classes = (!isOutdated && run?.result.classes) || [];
  return ofMarks ?? classes.find(({ label }) => accepted.has(classLabel(label)))?.mean;
}

/** Review's way to the matched filter: one button, and a slider that moves the proposals. */
export default function FindSimilar(): ReactElement {
  const { events } = useEvents();
  const [searched, setSearched] = useSearchedLabel();
  // Deferred, so that the panel stays in place while another label's search is fetched.
  const label = useDeferredValue(labelToSearch(events, useSelectedEvent(), searched));
  const { state, found, undecided, setThreshold } = useSearch(label, 'similar');
  const template = useTellingTemplate(state.isOutdated ? undefined : found?.search.template);
  const [, setKind] = useShownKind();
  const markCount = marksByLabel(events).get(label)?.length ?? 0;
  const start = (): void => {
    setSearched(label);
    setKind('similar');
    void state.start(searchInput(events, label));
  };
  const status =
    markCount > 0 ? `${counted(markCount, 'mark')}: ${classNameOf(label)}` : 'Mark a spike first (key 1)';
  return (
    <section className={styles.findSimilar} aria-label="Similar events">
      {state.job ? (
        <JobProgress job={state.job} />
      ) : (
        <div className="row">
          <Button icon={ScanSearch} disabled={markCount === 0} onClick={start}>
            Find similar
          </Button>
          <span className="hint grow truncate" title={status} role="status">
            {undecided.length > 0 ? `${undecided.length} proposed` : status}
          </span>
          {found && (
            <IconButton
              icon={ChartSpline}
              label="Show the template and scores"
              onClick={() => {
                setSearched(label);
                setKind('similar');
                goTo('spikes');
              }}
            />
          )}
        </div>
      )}
      {found?.search.template && <ThresholdSlider found={found} onChange={setThreshold} />}
      {template && <PolarityBanner template={template} />}
      {state.error && <Banner tone="danger">{state.error}</Banner>}
    </section>
  );
}
