import { type ReactElement, useState } from 'react';
import { SCORE_BANDS } from '../../../core/cohorts/rating.ts';
import { ratingApi, type RoundStatus } from '../../../shared/cohorts/rating-api.ts';
import { useLoaded } from '../../state/api.ts';
import { Select } from '../../ui/fields.tsx';
import { Banner } from '../../ui/layout.tsx';
import { AgreementCards } from './agreement-cards.tsx';
import { TableCard } from './table-card.tsx';

export function RatingResultsView({ round }: { round: RoundStatus }): ReactElement {
  const { comparisons, accuracy, clusters, key } = useLoaded(ratingApi.results, { roundId: round.id });
  const [shown, show] = useState(0);
  if (comparisons.length === 0)
    return <Banner>No event was seen by both of its raters, so there is no agreement to show.</Banner>;
  const { eventType, subjectType } = comparisons[shown];
  const types = [...new Set(clusters.flatMap(({ eventTypes }) => Object.keys(eventTypes)))];
  const isOfSpikes = round.analysis === 'spikes';
  const raters = (
    <Select
      label="Raters"
      layout="inline"
      value={shown}
      choices={comparisons.map(({ title }, value) => ({ value, label: title }))}
      onChange={show}
    />
  );
  return (
    <>
      <AgreementCards eventType={eventType} subjectType={subjectType} actions={raters} />
      <TableCard
        span={6}
        table={{
          name: 'accuracy',
          title: 'Accuracy of the subject type',
          columns: ['Rater', 'All events', ...round.groups.map((group) => `From ${group}`)],
          rows: accuracy.map(({ rater, overall, byGroup }) => [rater, overall, ...byGroup]),
          note: 'The share of answers that named the true group.',
        }}
      />
      <TableCard
        table={{
          name: 'clusters',
          title: `Answers by ${isOfSpikes ? 'score' : 'cluster'}`,
          columns: [
            isOfSpikes ? 'Score' : 'Cluster',
            'Answers',
            ...round.groups.map((group) => `Right, from ${group}`),
            ...types,
          ],
          rows: clusters.map(({ cluster, answers, byGroup, eventTypes }) => [
            isOfSpikes ? SCORE_BANDS[cluster - 1] : cluster,
            answers,
            ...byGroup,
            ...types.map((type) => eventTypes[type] ?? 0),
          ]),
          note: 'The share of answers that named the true group, and how often each event type was chosen.',
        }}
      />
      <TableCard table={key} />
    </>
  );
}
