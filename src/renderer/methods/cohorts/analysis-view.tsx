import { BookmarkPlus, ChartScatter, FileText } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { COHORT_METHODS } from '../../../core/cohorts/cohort.ts';
import { covariateNames, GROUP_COLUMN } from '../../../core/cohorts/groups.ts';
import type { CohortAnalysis } from '../../../core/cohorts/method.ts';
import type { MeasureName } from '../../../core/networks/measures.ts';
import { type Cohort, type CohortRun, cohortRunsApi, cohortTag } from '../../../shared/cohorts/api.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { failedTable, groupsText, resultTables } from '../../../shared/cohorts/result-tables.ts';
import { testsByQuestion } from '../../../shared/cohorts/test-tables.ts';
import { cohortPanels } from '../../../shared/cohorts/figures/panels.ts';
import { counted, formatMoment } from '../../../shared/format.ts';
import { networkReferencesApi } from '../../../shared/networks/references-api.ts';
import { MEASURE_CHOICES } from '../../../shared/networks/wording.ts';
import { AnalysisBar } from '../../analysis/analysis-bar.tsx';
import { useAttempt } from '../../analysis/use-attempt.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { call, useLoaded } from '../../state/api.ts';
import { useJob } from '../../state/jobs.ts';
import { useSetting } from '../../state/settings.ts';
import { Button } from '../../ui/button.tsx';
import { askForText } from '../../ui/dialog.tsx';
import { Segmented, Select } from '../../ui/fields.tsx';
import { Banner, Card, EmptyState, Warnings } from '../../ui/layout.tsx';
import { notify } from '../../ui/toast.tsx';
import { exportPdf } from './cohort-menu.tsx';
import { FailuresTable } from '../../analysis/failures-table.tsx';
import { openMember } from './open-member.ts';
import { ExportButton, TableCard } from './table-card.tsx';

const PURPOSES: Record<CohortAnalysis, string> = {
  alpha:
    'Builds a reference from one group and tests how well the alpha score tells the groups apart. Each recording needs 40 s of waking EEG with closed eyes.',
  networks:
    "Gives each group's mean networks and compares their graph measures. Each recording needs 100 s of clean EEG.",
  bursts:
    "Pools everyone's time-frequency bursts, clusters them, and tests which kinds belong to which group.",
  gpfa: "Compares GPFA's rate and burden, and gives each group's mean spectrogram. Marks of GPFA add each patient's detection profile, and fMRI maps of marked and detected events their correlation.",
  spikes:
    "Compares spike rates. Marked spikes add each patient's detection profile, and fMRI maps of marked and detected spikes their correlation.",
};

const NO_SETTINGS: Record<string, unknown> = {};

async function saveReference(cohort: Cohort): Promise<void> {
  const name = await askForText({
    title: 'Save as a network reference',
    label: 'Name',
    action: 'Save',
    value: cohort.name,
  });
  if (!name) return;
  const { subjects } = await call(networkReferencesApi.fromCohort, { cohortId: cohort.id, name });
  notify(`Saved ${name}, of ${counted(subjects, 'person', 'people')}. Use it under Networks, Against age.`);
}

export function AnalysisView({
  cohort,
  analysis,
}: {
  cohort: Cohort;
  analysis: CohortAnalysis;
}): ReactElement {
  const run = useLoaded(cohortRunsApi.latest, { cohortId: cohort.id, analysis });
  const [settings, setSettings] = useSetting(LIBRARY, `cohorts.${cohort.id}.${analysis}`, NO_SETTINGS);
  const job = useJob(cohortTag(cohort.id, analysis));
  const [error, attempt] = useAttempt();
  const start = (): void =>
    attempt(() => call(cohortRunsApi.start, { cohortId: cohort.id, analysis, parameters: settings }));
  return (
    <>
      <AnalysisBar
        state={{ analysis: COHORT_METHODS[analysis], job, error, isOutdated: false, settings, setSettings }}
        action="Compare groups"
        description={
          run
            ? `${groupsText(run.result)}; ${formatMoment(run.createdAt)}. Click a subject's dot to see their EEG.`
            : undefined
        }
        disabled={cohort.members.length === 0}
        omit={['groupBy']}
        onRun={start}
      >
        <Select
          label="Group by"
          layout="inline"
          value={settings.groupBy ?? GROUP_COLUMN}
          choices={[GROUP_COLUMN, ...covariateNames(cohort.members)].map((label) => ({
            label,
            value: label as unknown,
          }))}
          onChange={(groupBy) => setSettings({ ...settings, groupBy })}
        />
        {run && analysis === 'networks' && (
          <Button icon={BookmarkPlus} variant="quiet" onClick={() => void saveReference(cohort)}>
            Save as a reference…
          </Button>
        )}
        {run && (
          <Button icon={FileText} variant="quiet" onClick={() => void exportPdf(cohort)}>
            Export PDF…
          </Button>
        )}
      </AnalysisBar>
      {run && JSON.stringify(run.members) !== JSON.stringify(cohort.members) && (
        <Banner tone="warning">
          The members or their groups have changed since this result. Compare again; only new recordings are
          measured.
        </Banner>
      )}
      {run ? (
        <Results key={run.createdAt} run={run} />
      ) : (
        <EmptyState icon={ChartScatter} title="The groups have not been compared">
          {PURPOSES[analysis]} A batch that is stopped takes up where it left off.
        </EmptyState>
      )}
    </>
  );
}

function Results({ run: { result, members } }: { run: CohortRun }): ReactElement {
  const panels = useMemo(() => cohortPanels(result), [result]);
  const { summary, details } = useMemo(() => resultTables(result), [result]);
  const [measure, setMeasure] = useState<MeasureName>('cc');
  const [detail, setDetail] = useState(0);
  const pick = ({ data }: { data?: unknown }): void => {
    const { member, onset } = (data ?? {}) as { member?: number; onset?: number };
    if (member !== undefined) void openMember(members[member], onset);
  };
  return (
    <>
      <Warnings warnings={result.warnings} />
      {result.failed.length > 0 && (
        <Card
          title={`${counted(result.failed.length, 'recording')} left out`}
          actions={<ExportButton table={failedTable(result)} />}
        >
          <FailuresTable failed={result.failed} />
        </Card>
      )}
      {result.analysis === 'networks' && (
        <div>
          <Segmented label="Method" value={measure} choices={MEASURE_CHOICES} onChange={setMeasure} />
        </div>
      )}
      {panels
        .filter((panel) => !panel.measure || panel.measure === measure)
        .map(({ title, caption, span, draw }) => (
          <FigureCard key={title} {...{ title, caption, span, draw }} inReport={false} onPick={pick} />
        ))}
      {summary
        .filter(({ rows }) => rows.length > 0)
        .map((table) => (
          <TableCard key={table.name} table={table} />
        ))}
      {testsByQuestion(result.tests).map((table) => (
        <TableCard key={table.name} table={table} strongRows={table.significant} />
      ))}
      <TableCard
        table={details[detail]}
        actions={
          <Select
            label="Table"
            layout="inline"
            value={detail}
            choices={details.map(({ title }, value) => ({ value, label: title }))}
            onChange={setDetail}
          />
        }
      />
    </>
  );
}
