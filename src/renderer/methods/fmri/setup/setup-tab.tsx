import { type ReactElement, useState } from 'react';
import { type FmriParameters, fmriParameters } from '../../../../core/fmri/parameters.ts';
import { sum } from '../../../../core/stats/descriptive.ts';
import { type EventSet, fitTag, fmriApi, type FmriOverview } from '../../../../shared/fmri/api.ts';
import { setTitle } from '../../../../shared/fmri/event-sets.ts';
import { formatNumber } from '../../../../shared/format.ts';
import { AnalysisBar } from '../../../analysis/analysis-bar.tsx';
import { useAttempt } from '../../../analysis/use-attempt.ts';
import { call, refresh } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { useJob } from '../../../state/jobs.ts';
import { goTo } from '../../../state/place.ts';
import { useSetting } from '../../../state/settings.ts';
import { Button } from '../../../ui/button.tsx';
import { Checkbox } from '../../../ui/fields.tsx';
import { Card, Page } from '../../../ui/layout.tsx';
import { Table } from '../../../ui/table.tsx';
import styles from '../fmri.module.css';
import { AnatomyCard } from './anatomy-card.tsx';
import { AddRunButtons } from './image-buttons.tsx';
import { RunPanel } from './run-panel.tsx';
import { ZonesCard } from './zones-card.tsx';

const ANALYSIS = { title: 'EEG-fMRI', parameters: fmriParameters };
const UNCHANGED = {};
const SPLIT_CAPTION =
  'To compare your marks with what the search found, make the map of each set, one after the other. The report then gives how far they agree.';

export function SetupTab({
  overview,
  onFitted,
}: {
  overview: FmriOverview;
  onFitted(modelKey: string): void;
}): ReactElement {
  const studyId = useCurrent().study.id;
  const { runs, eventSets, stretches } = overview;
  const [settings, setSettings] = useSetting<Partial<FmriParameters>>(studyId, 'fmri.parameters', UNCHANGED);
  const [ticks, setTicks] = useSetting<Record<string, boolean>>(studyId, 'fmri.conditions', UNCHANGED);
  const [error, attempt] = useAttempt();
  const job = useJob(fitTag(studyId));
  const chosen = eventSets.filter(({ name, isUsual }) =>
    Object.hasOwn(ticks, name) ? ticks[name] : isUsual,
  );

  const fit = async (): Promise<void> => {
    const modelKey = await call(fmriApi.fit, {
      studyId,
      conditions: chosen.map(({ name }) => name),
      parameters: settings,
    });
    await refresh('fmri');
    onFitted(modelKey);
  };
  return (
    <Page>
      <AnalysisBar
        state={{ analysis: ANALYSIS, job, error, isOutdated: false, settings, setSettings }}
        action="Make maps"
        description="Finds where the BOLD signal follows each kind of event that is ticked."
        disabled={chosen.length === 0}
        onRun={() => attempt(fit)}
      />
      <Card
        title="BOLD runs"
        span={8}
        actions={<AddRunButtons />}
        caption="Markers and images should line up one to one. Click a tick to see that moment in the EEG."
      >
        {runs.map((run, index) => (
          <RunPanel
            key={run.id}
            run={run}
            stretches={stretches}
            events={chosen.map(({ name, onsets }) => ({ name: setTitle(name), onsets: onsets[index] }))}
          />
        ))}
      </Card>
      <div className={styles.side}>
        <ConditionsCard
          eventSets={eventSets}
          chosen={chosen}
          onTick={(name, isTicked) => setTicks({ ...ticks, [name]: isTicked })}
        />
        {chosen.length > 0 && (
          <ZonesCard sets={chosen.map(({ name }) => name)} mappedKinds={overview.mappedKinds} />
        )}
        <AnatomyCard {...overview} />
      </div>
    </Page>
  );
}

function ConditionsCard({
  eventSets,
  chosen,
  onTick,
}: {
  eventSets: EventSet[];
  chosen: EventSet[];
  onTick(name: string, isTicked: boolean): void;
}): ReactElement {
  const [isSplit, setSplit] = useState(false);
  // With nothing confirmed yet, the proposed events are all there is to choose from.
  const isListed = (set: EventSet): boolean =>
    !set.isSubset || chosen.includes(set) || !eventSets.some(({ isUsual }) => isUsual);
  if (eventSets.length === 0) {
    return (
      <Card title="Conditions" actions={<Button onClick={() => goTo('review')}>Go to Review</Button>}>
        <p className="hint">
          No event falls in an aligned run. Mark the discharges in the cleaned EEG, or let a detector find
          them.
        </p>
      </Card>
    );
  }
  return (
    <Card
      title="Conditions"
      actions={
        eventSets.some(({ isSubset }) => isSubset) && (
          <Checkbox label="Split by review" value={isSplit} onChange={setSplit} />
        )
      }
      caption={isSplit ? SPLIT_CAPTION : 'Each label or sorted class holds its marked and accepted events.'}
    >
      <Table
        label="Conditions"
        rows={eventSets.filter((set) => isSplit || isListed(set))}
        maxHeight={340}
        columns={[
          {
            title: 'Events',
            cell: (set) => (
              <Checkbox
                label={setTitle(set.name)}
                value={chosen.includes(set)}
                onChange={(isTicked) => onTick(set.name, isTicked)}
              />
            ),
          },
          {
            title: 'In the runs',
            numeric: true,
            cell: ({ onsets, outside }) => {
              const inside = sum(onsets.map(({ length }) => length));
              return formatNumber(inside) + (outside > 0 ? ` of ${formatNumber(inside + outside)}` : '');
            },
          },
        ]}
      />
    </Card>
  );
}
