import { EyeOff, Play, Plus, Trash2 } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { RATED_ANALYSES, type RatedAnalysis } from '../../../core/cohorts/rating.ts';
import { type Cohort, cohortRunsApi } from '../../../shared/cohorts/api.ts';
import { ratingApi, type RoundStatus } from '../../../shared/cohorts/rating-api.ts';
import { capitalised, counted, formatMoment } from '../../../shared/format.ts';
import { call, refresh, useLoaded } from '../../state/api.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { confirm, Dialog, DialogActions, showDialog } from '../../ui/dialog.tsx';
import { NumberField, Select, TextArea } from '../../ui/fields.tsx';
import { Card, EmptyState } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { RatingResultsView } from './rating-results.tsx';
import { RatingScreen } from './rating-screen.tsx';
import { showView } from './views.ts';

export function RatingView({ cohort }: { cohort: Cohort }): ReactElement {
  const rounds = useLoaded(ratingApi.rounds, { cohortId: cohort.id });
  const [chosenId, choose] = useState<string>();
  const round = rounds.find(({ id }) => id === chosenId) ?? rounds[0];
  const begin = (): void =>
    void showDialog((close) => <RoundDialog cohortId={cohort.id} close={close} />).then(() =>
      choose(undefined),
    );
  if (!round) return <NoRound cohortId={cohort.id} onBegin={begin} />;

  const actions = (
    <div className="row">
      {rounds.length > 1 && (
        <Select
          label="Round"
          layout="inline"
          value={round.id}
          choices={rounds.map(({ id, createdAt }) => ({ value: id, label: formatMoment(createdAt) }))}
          onChange={choose}
        />
      )}
      {!round.isFinished && (
        <Button variant="quiet" onClick={() => void endEarly(round)}>
          End the round…
        </Button>
      )}
      <Button icon={Plus} onClick={begin}>
        New round…
      </Button>
      <IconButton icon={Trash2} label="Delete the round" onClick={() => void remove(round)} />
    </div>
  );
  return (
    <>
      <Card
        title={`${counted(round.events, 'event')}, drawn ${formatMoment(round.createdAt)}`}
        actions={actions}
        caption={
          round.isFinished
            ? undefined
            : 'Each answer is kept at once, so a rater can stop at any time. Agreement shows when all have finished.'
        }
      >
        <Table
          label="Raters"
          rows={round.raters}
          columns={[
            { title: 'Rater', cell: ({ name }) => name },
            {
              title: 'Rated',
              cell: ({ name, rated, total }) => (
                <div className="row">
                  <progress aria-label={name} max={total} value={rated} /> {rated} of {total}
                </div>
              ),
            },
            {
              title: '',
              numeric: true,
              cell: ({ name, rated, total }, rater) =>
                !round.isFinished &&
                total > 0 && (
                  <Button
                    icon={Play}
                    variant={rated < total ? 'primary' : 'plain'}
                    onClick={() => void rate(round, rater)}
                  >
                    {rated === 0 ? 'Start' : rated < total ? 'Resume' : 'Look again'} as {name}
                  </Button>
                ),
            },
          ]}
        />
      </Card>
      {round.isFinished && <RatingResultsView key={round.id} round={round} />}
    </>
  );
}

async function rate(round: RoundStatus, rater: number): Promise<void> {
  await showDialog((close) => <RatingScreen round={round} rater={rater} close={close} />);
  await refresh('rating');
}

async function endEarly({ id }: RoundStatus): Promise<void> {
  const message =
    'No more answers will be taken, and agreement will rest on the events that both of their raters have seen.';
  if (await confirm({ title: 'End the round now?', message, action: 'End the round', danger: true }))
    await call(ratingApi.end, { roundId: id });
}

async function remove({ id }: RoundStatus): Promise<void> {
  const message = 'Its sample and every answer will be deleted for good.';
  if (await confirm({ title: 'Delete this round?', message, action: 'Delete', danger: true }))
    await call(ratingApi.remove, { roundId: id });
}

/** Those that have been run on the cohort. */
function useRatable(cohortId: string): RatedAnalysis[] {
  const runs = {
    bursts: useLoaded(cohortRunsApi.latest, { cohortId, analysis: 'bursts' }),
    spikes: useLoaded(cohortRunsApi.latest, { cohortId, analysis: 'spikes' }),
  };
  return RATED_ANALYSES.filter((analysis) => runs[analysis]);
}

function NoRound({ cohortId, onBegin }: { cohortId: string; onBegin(): void }): ReactElement {
  const action =
    useRatable(cohortId).length > 0 ? (
      <Button variant="primary" onClick={onBegin}>
        New round…
      </Button>
    ) : (
      RATED_ANALYSES.map((analysis) => (
        <Button key={analysis} onClick={() => showView(analysis)}>
          Compare {analysis} first
        </Button>
      ))
    );
  return (
    <EmptyState icon={EyeOff} title="Rate events blind" actions={action}>
      Draws bursts or proposed spikes evenly from the groups, and gives each to two raters. They see 15 s of
      EEG, and nothing of the patient, the group, the time or the cluster.
    </EmptyState>
  );
}

function RoundDialog({ cohortId, close }: { cohortId: string; close(): void }): ReactElement {
  const [names, setNames] = useState('');
  const [perCluster, setPerCluster] = useState(10);
  const ratable = useRatable(cohortId);
  const [analysis, setAnalysis] = useState(ratable[0]);
  const raters = names
    .split('\n')
    .map((name) => name.trim())
    .filter(Boolean);
  const request = { cohortId, raters, analysis, perCluster: Math.round(perCluster) };
  return (
    <Dialog
      title="New round of rating"
      size="small"
      onClose={() => close()}
      onSubmit={() => void call(ratingApi.begin, request).then(close)}
      actions={
        <DialogActions
          action="Draw the sample"
          disabled={!ratingApi.begin.input.safeParse(request).success}
          onCancel={close}
        />
      }
    >
      <TextArea
        label="Raters"
        hint="Two to twelve names, one on each line."
        value={names}
        onChange={setNames}
      />
      <Select
        label="Events"
        value={analysis}
        choices={ratable.map((value) => ({ value, label: capitalised(value) }))}
        onChange={setAnalysis}
      />
      <NumberField
        label={analysis === 'spikes' ? 'Events from each third of the scores' : 'Events from each cluster'}
        min={1}
        max={500}
        value={perCluster}
        onChange={setPerCluster}
      />
    </Dialog>
  );
}
