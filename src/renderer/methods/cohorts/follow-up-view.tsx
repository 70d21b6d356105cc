import { useSuspenseQuery } from '@tanstack/react-query';
import { FolderPlus, TrendingUp } from 'lucide-react';
import { type ReactElement, type ReactNode, use } from 'react';
import type { FollowUpPoint, FollowUpRates } from '../../../core/cohorts/follow-up.ts';
import { followUpApi } from '../../../shared/cohorts/api.ts';
import { studiesApi } from '../../../shared/api/studies.ts';
import { probabilityText } from '../../../shared/alpha/wording.ts';
import type { DataTable } from '../../../shared/cohorts/table.ts';
import { FOLLOW_UP_MEASURES, followUpFigure, isMeasured } from '../../../shared/cohorts/figures/follow-up.ts';
import { formatDateTime, formatDuration, formatNumber } from '../../../shared/format.ts';
import { newestVersions, type Study, studyTitle } from '../../../shared/study.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { chooseAndOpen } from '../../library/open.ts';
import { StartButtons } from '../../library/start-buttons.tsx';
import { queryOf, useLoaded } from '../../state/api.ts';
import { CurrentContext } from '../../state/current.ts';
import { selectRecording, type WorkspaceId } from '../../state/place.ts';
import { Button } from '../../ui/button.tsx';
import { Select } from '../../ui/fields.tsx';
import { Badge, Banner, Card, EmptyState } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { ExportButton } from './table-card.tsx';

export function FollowUpView(): ReactElement {
  const study = use(CurrentContext)?.study;
  return study ? (
    <FollowUp key={study.id} study={study} />
  ) : (
    <EmptyState icon={TrendingUp} title="Follow one patient over time" actions={<StartButtons />}>
      Plots spike rate, GPFA burden and alpha across the recordings of the open study.
    </EmptyState>
  );
}

function tableOf(points: readonly FollowUpPoint[]): DataTable {
  const series = FOLLOW_UP_MEASURES.flatMap(({ title, unit, series: own }) =>
    Object.entries(own).map(([name, valueOf]) => ({ heading: `${title}, ${name} (${unit})`, valueOf })),
  );
  return {
    name: 'follow-up',
    title: 'Follow-up',
    columns: [
      'Recording',
      'Start',
      'Recorded (s)',
      'Usable (s)',
      ...series.map(({ heading }) => heading),
      'Alpha reference',
    ],
    rows: points.map((point) => [
      point.name,
      point.startTime,
      point.recordedSeconds,
      point.searchedSeconds,
      ...series.map(({ valueOf }) => valueOf(point) ?? null),
      point.alpha?.reference ?? null,
    ]),
  };
}

function tallyText(tally: FollowUpRates | null): string | null {
  return (
    tally &&
    `${formatNumber(tally.confirmed)}${tally.unreviewed > 0 ? ` + ${formatNumber(tally.unreviewed)} proposed` : ''}`
  );
}

function FollowUp({ study }: { study: Study }): ReactElement {
  const studies = useLoaded(studiesApi.list, undefined);
  // Marks and runs change in other workspaces, so the points are fetched at each visit.
  const { data: points } = useSuspenseQuery({
    ...queryOf(followUpApi.of, { studyId: study.id }),
    refetchOnMount: 'always',
  });
  // Scanner EEG is read and measured in its newest cleaned copy.
  const open = ({ recordingId }: FollowUpPoint, workspace: WorkspaceId): void =>
    void selectRecording(newestVersions(study.recordings).get(recordingId) ?? recordingId, workspace);
  const orMeasure = (text: string | null, point: FollowUpPoint, workspace: WorkspaceId): ReactNode =>
    text ?? (
      <Button variant="quiet" onClick={() => open(point, workspace)}>
        Measure…
      </Button>
    );
  const references = new Set(points.flatMap(({ alpha }) => alpha?.reference ?? []));
  const actions = (
    <div className="row">
      {study.simulated && <Badge tone="warning">Simulated</Badge>}
      <Select
        label="Patient"
        layout="inline"
        value={study.id}
        choices={studies.map((other) => ({ value: other.id, label: studyTitle(other) }))}
        onChange={(id) => void selectRecording(studies.find((other) => other.id === id)!.recordings[0].id)}
      />
      <Button icon={FolderPlus} onClick={() => void chooseAndOpen(study.id)}>
        Add a recording…
      </Button>
      <ExportButton table={tableOf(points)} />
    </div>
  );
  return (
    <>
      <Card
        title="Measures across recordings"
        actions={actions}
        caption={`Rates are for each hour of usable EEG, outside artefact, seizures and runs, and depend on how much of it was sleep.${references.size > 0 ? ` Alpha is scored against ${[...references].join(' and ')}; age, medication and equipment all shift it.` : ''}`}
      >
        <Table
          label="Recordings"
          rows={points}
          maxHeight={220}
          onPick={(point) => open(point, 'review')}
          columns={[
            { title: 'Recording', cell: ({ name }) => name },
            { title: 'Start', cell: ({ startTime }) => (startTime ? formatDateTime(startTime) : '–') },
            {
              title: 'Length',
              numeric: true,
              cell: ({ recordedSeconds }) => formatDuration(recordedSeconds),
            },
            {
              title: 'Usable',
              numeric: true,
              cell: ({ searchedSeconds }) => formatDuration(searchedSeconds),
            },
            {
              title: 'Spikes an hour',
              numeric: true,
              cell: (point) => orMeasure(tallyText(point.spikesPerHour), point, 'spikes'),
            },
            {
              title: 'GPFA, seconds an hour',
              numeric: true,
              cell: (point) => orMeasure(tallyText(point.gpfaSecondsPerHour), point, 'bursts'),
            },
            {
              title: 'Alpha normality',
              numeric: true,
              cell: (point) =>
                orMeasure(
                  point.alpha ? probabilityText(point.alpha.probability) : point.dominantHz && 'no score',
                  point,
                  'background',
                ),
            },
          ]}
        />
      </Card>
      {references.size > 1 && (
        <Banner tone="warning">
          These alpha scores come from different references, so they do not compare. Measure again with one.
        </Banner>
      )}
      {FOLLOW_UP_MEASURES.filter((measure) => points.some((point) => isMeasured(point, measure))).map(
        (measure) => (
          <FigureCard
            key={measure.title}
            title={measure.title}
            span={6}
            draw={(palette, width) => followUpFigure(points, measure, palette, width)}
            onPick={({ dataIndex }) => open(points[dataIndex], 'review')}
          />
        ),
      )}
    </>
  );
}
