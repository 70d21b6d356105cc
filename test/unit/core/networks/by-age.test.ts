import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { referenceFromCohort } from '../../../../src/core/cohorts/network-reference.ts';
import networks from '../../../../src/core/cohorts/networks.ts';
import byAge from '../../../../src/core/networks/network-age.analysis.ts';
import network from '../../../../src/core/networks/network.analysis.ts';
import { checkedNetworkReference } from '../../../../src/core/networks/reference.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { byAgeNote, byAgeRows } from '../../../../src/shared/networks/by-age.ts';
import { GROUPS, subjectOf } from '../../../support/cohorts.ts';

const { recording } = routineEeg({ seconds: 90, seed: 1, rateHz: 128, foci: [], popsPerMinute: 0 });
const stages = Object.entries({ N1: 0, N2: 30, N3: 70 }).map(([label, onset]) => ({
  label,
  onset,
  duration: 0,
}));
const quick = { state: 'N2', leastSeconds: 20, permutations: 100 };

test.each(['detected', 'marked'])(
  'one stage of sleep is analysed alone, outside %s seizures',
  async (patterns) => {
    const events = [...stages, { label: 'seizure', onset: 60, duration: 20 }];
    const { used } = await network.run(
      { recording, parameters: network.parameters.parse({ ...quick, patterns }), input: { events } },
      inlineContext(),
    );
    expect(used[0].onset).toBeGreaterThanOrEqual(30);
    expect(used.at(-1).onset + used.at(-1).duration).toBeLessThanOrEqual(60);
  },
);

test("a cohort's controls become a reference, and a patient is placed among those of their age", async () => {
  const parameters = networks.parameters.parse(quick);
  const measure = await networks.measure(recording, stages, parameters, inlineContext());
  const ages = [4, 9, 9, 10, 11, 12, 30, null, 50];
  const subjects = ages.map((ageYears, member) => ({
    ...subjectOf(member, GROUPS[Number(member === 8)], measure),
    ageYears,
  }));
  const result = {
    ...networks.compare(subjects, GROUPS, parameters, 1),
    groups: GROUPS.map((name) => ({ name })),
    parameters,
  };
  const reference = checkedNetworkReference(
    JSON.parse(JSON.stringify(referenceFromCohort(result, 'Ward'))),
    'ward.json',
  );
  const place = (ageYears: number | null) =>
    byAge.run({ recording, parameters: {}, input: { events: stages, reference, ageYears } }, inlineContext());

  const placed = await place(10);
  expect(placed.metrics).toEqual(reference.subjects[0].metrics);
  expect(byAgeNote(placed)).toContain('5 people of 9 to 12 years in the reference Ward (N2, 4 to 30 years)');
  const stronger = { ...placed, metrics: placed.metrics.map((metrics) => ({ ...metrics, strength: 1 })) };
  expect(byAgeRows(stronger)[0][1]).toMatch(/^100% \(.*\)$/);
  expect(byAgeRows({ ...stronger, peers: Array(19).fill(1) })[0][1]).toMatch(/above$/);
  await expect(place(50)).rejects.toThrow('does not cover a patient of 50 years');
  await expect(place(null)).rejects.toThrow('age is not known');
  expect(() => referenceFromCohort({ ...result, subjects: result.subjects.slice(3) }, 'Few')).toThrow(
    'has 4',
  );
  expect(() => checkedNetworkReference({ format: 'other' }, 'a.json')).toThrow(
    'a.json is not an Interictal network reference',
  );
});
