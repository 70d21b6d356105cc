import { expect, test } from 'vitest';
import { FEATURES } from '../../../../src/core/alpha/features.ts';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { drawSplit } from '../../../../src/core/cohorts/alpha-splits.ts';
import alpha from '../../../../src/core/cohorts/alpha.ts';
import { groupsOf, orderedGroups } from '../../../../src/core/cohorts/groups.ts';
import networks from '../../../../src/core/cohorts/networks.ts';
import { matrixOf } from '../../../../src/core/networks/links.ts';
import network from '../../../../src/core/networks/network.analysis.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { tukeyIntervals } from '../../../../src/core/stats/anova.ts';
import { areaWithInterval } from '../../../../src/core/stats/roc.ts';
import { largestDifference } from '../../../support/numbers.ts';
import { mean } from '../../../../src/core/stats/descriptive.ts';
import { permutationTests, sharePermutationTest } from '../../../../src/core/stats/permutation.ts';
import { Random } from '../../../../src/core/stats/random.ts';
import { testsByQuestion } from '../../../../src/shared/cohorts/test-tables.ts';
import python from '../../../reference/cohorts.json';
import { healthy, measure, withAlphaScaled } from '../../../support/background.ts';
import { gpfaCluster, GROUPS, randomHalves, subjectOf } from '../../../support/cohorts.ts';
import { hasData } from '../../../support/data.ts';

function profileAround(level: number, random: Random) {
  const own = level + 0.4 * random.normal();
  return { features: Array.from({ length: 12 }, () => FEATURES.map(() => own + 0.1 * random.normal())) };
}

test("permutation tests equal SciPy's exact ones", () => {
  const { first, second, p } = python.permutation;
  const [result] = permutationTests(
    first.map((value) => [value]),
    second.map((value) => [value]),
    20_000,
    new Random(1),
  );
  expect(result.statistic).toBeCloseTo(mean(second) - mean(first), 12);
  expect(Math.abs(result.p - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / 20_000));
  expect(sharePermutationTest(4, 40, 13, 40).p).toBeCloseTo(python.fisherP, 10);
});

test('a covariate or its bands make the groups, and a member without it keeps their own', () => {
  const members = [
    ['HC', '', '70'],
    ['patient', 'Left', '9,5'],
    ['patient', 'left', '18'],
    ['hc', '', ''],
  ].map(([group, side, age]) => ({ group, covariates: { side, age } }));
  expect(groupsOf(members, { groupBy: 'Side', bandEdges: [] })).toEqual(['HC', 'Left', 'Left', 'HC']);
  const bands = groupsOf(members, { groupBy: 'age', bandEdges: ['40', '18'] });
  expect(orderedGroups(bands)).toEqual(['hc', 'age under 18', 'age 18 to <40', 'age 40 and over']);
  const infants = ['age 0.25 to <0.5', 'age 0.5 to <2', 'age 2 to <10', 'age 10 and over'];
  expect(orderedGroups(infants.toReversed())).toEqual(infants);
  expect(() => groupsOf(members, { groupBy: 'dose', bandEdges: [] })).toThrow('choose from group, side, age');
});

test('patients whose epilepsy is controlled are not taken for the controls', () => {
  expect(orderedGroups(['controlled', 'refractory', 'healthy'])).toEqual([
    'healthy',
    'controlled',
    'refractory',
  ]);
});

test('no test subject is ever in the reference, even with recordings in several groups', () => {
  const subjects = Array.from({ length: 40 }, (_, member) => ({
    ...subjectOf(member, GROUPS[Number(member >= 24)], null),
    person: `p${member % 18}`,
  }));
  for (let seed = 0; seed < 100; seed++) {
    const { reference, test: tested } = drawSplit(subjects, 'control', new Random(seed));
    const people = new Set(reference.map(({ person }) => person));
    expect(people.size).toBe(12);
    expect(tested.map(({ person }) => people.has(person))).toEqual(Array(tested.length).fill(false));
    expect(reference.every(({ group }) => group === 'control')).toBe(true);
  }
});

test('comparison intervals equal those of statsmodels, and the AUC has the interval that NumPy gives it', () => {
  const groups = [
    [1, 3, 2, 5, 4],
    [4, 6, 5, 8],
    [7, 6, 9, 10, 8, 7],
  ];
  const widths = [...tukeyIntervals(groups), ...tukeyIntervals(groups.slice(0, 2))].map(
    ({ halfWidth }) => halfWidth,
  );
  expect(largestDifference(widths, [1.32128, 1.4887, 1.2152, 1.29805, 1.29805])).toBeLessThan(1e-3);
  const { auc, interval } = areaWithInterval([0.9, 0.8, 0.6, 0.55, 0.4, 0.7], [0.5, 0.4, 0.3, 0.65, 0.2]);
  expect(largestDifference([auc, ...interval], [0.85, 0.46131, 0.97402])).toBeLessThan(1e-4);
});

test('open eyes are compared with closed ones in the reference group', () => {
  const random = new Random(2);
  const subjects = Array.from({ length: 16 }, (_, member) =>
    subjectOf(member, GROUPS[member % 2], {
      ...profileAround(-2, random),
      open: profileAround(-3.5, random),
    }),
  );
  const { eyesDistance, tests } = alpha.compare(subjects, GROUPS, alpha.parameters.parse({}), 1);
  expect(Math.abs(mean(eyesDistance.values) - 1.5)).toBeLessThan(0.4);
  expect(tests.at(-1)).toMatchObject({ higher: 'eyes closed', sizes: [8, 8], significant: true });
});

test('one bad electrode leaves its owner out, and a poorer montage narrows everyone', () => {
  const [full, few] = [{}, { derivations: ['F7-F3', 'F8-F4', 'P7-P3', 'P8-P4'] }];
  const misfitsWith = (poor: number) =>
    alpha.misfits(
      Array.from({ length: 10 }, (_, member) => subjectOf(member, 'control', member < poor ? few : full)),
    );
  expect(misfitsWith(1).filter(Boolean)).toEqual([expect.stringContaining('lacks T7-C3')]);
  expect(misfitsWith(4).filter(Boolean)).toEqual([]);
});

test("three groups are classified in pairs, and the papers' way counts windows", () => {
  const random = new Random(1);
  const groups = ['control', 'left', 'right'];
  const subjects = Array.from({ length: 36 }, (_, member) =>
    subjectOf(member, groups[member % 3], profileAround([-2, -4, -2][member % 3], random)),
  );
  const result = alpha.compare(subjects, groups, alpha.parameters.parse({}), 1);
  const aucs = result.classification.filter(({ featureSet }) => featureSet === 'all');
  expect(aucs.map(({ negative, positive }) => `${negative} ${positive}`)).toEqual([
    'control left',
    'control right',
    'left right',
  ]);
  expect(aucs[0].auc).toBeGreaterThan(0.9);
  const { meanRoc, band } = result.classification.find(
    ({ negative, positive }) => `${negative} ${positive}` === 'control right',
  );
  expect([band.low[50] < meanRoc[50], meanRoc[50] < band.high[50]]).toEqual([true, true]);
  expect(aucs[2].auc).toBeLessThan(0.1);
  expect(Math.abs(mean(result.distances[0].values) - 2)).toBeLessThan(0.4);
  const withLeft = result.tests.filter(
    ({ between, measure: name }) => between.includes('left') && !name.includes('index'),
  );
  expect(withLeft.map(({ higher }) => higher)).toEqual(Array(6).fill(['control', 'right']).flat());
  expect(result.tests[0]).toMatchObject({ unit: 'subjects', sizes: [12, 12], significant: true });
  expect(
    alpha.compare(subjects, groups, alpha.parameters.parse({ testUnit: 'events' }), 1).tests[0],
  ).toMatchObject({ unit: 'windows', sizes: [144, 144] });
});

test.skipIf(!hasData)(
  'healthy people in random halves differ only by chance, until alpha is weakened',
  async () => {
    const [usual, weakened] = [[], []];
    for (let index = 0; index < 30; index++) {
      const recording = healthy(index);
      usual.push((await measure(recording, { ica: false, rejectElectrodes: false })).profile);
      weakened.push(
        (
          await measure(withAlphaScaled(recording, 0.5), {
            eyes: 'whole',
            ica: false,
            rejectElectrodes: false,
          })
        ).profile,
      );
    }
    const alike = Array.from({ length: 30 }, (_, seed) => randomHalves(usual, usual, seed));
    expect(Math.abs(mean(alike.map(({ auc }) => auc)) - 0.5)).toBeLessThan(0.07);
    // A true rate of 5% gives more than 4 in 30 less than one time in fifty.
    expect(alike.filter(({ anySignificant }) => anySignificant).length).toBeLessThanOrEqual(4);
    expect(randomHalves(usual, weakened, 1).auc).toBeGreaterThan(0.8);
  },
);

test('the cluster that holds planted GPFA is enriched in the patients', async () => {
  const { test: share, result } = await gpfaCluster(9, 90, 1);
  expect(share).toMatchObject({ between: GROUPS, higher: GROUPS[1], unit: 'subjects', significant: true });
  expect(share.statistic).toBeGreaterThan(0);
  expect(result.tests.find(({ measure: name }) => name === 'Spindle frequency (Hz)').significant).toBe(false);
});

test("a subject's network in a cohort is the one that the recording gives alone", async () => {
  const { recording } = routineEeg({ seconds: 40, seed: 2, rateHz: 128 });
  const settings = { leastSeconds: 20, permutations: 100 };
  const [own] = (await networks.measure(recording, [], networks.parameters.parse(settings), inlineContext()))
    .networks;
  const { matrix, strength, smallWorld } = await network.run(
    { recording, parameters: network.parameters.parse(settings), input: { events: [] } },
    inlineContext(),
  );
  expect(own).toMatchObject({ matrix, metrics: { strength, smallWorld } });
});

test('networks are averaged by electrode name, and a planted difference in strength is found', () => {
  const random = new Random(1);
  const subjects = Array.from({ length: 16 }, (_, member) => {
    const electrodes = member === 0 ? ['O2', 'O1', 'Fz'] : ['Fz', 'Cz', 'O1', 'O2'];
    const matrix = matrixOf(
      member === 0 ? [0.9, 0.2, 0.2] : [0.2, 0.2, 0.2, 0.2, 0.2, 0.1],
      electrodes.length,
    );
    const metrics = (method: number) => ({
      strength: (member % 2) + method + 0.1 * random.normal(),
      clustering: random.next(),
      pathLength: null,
      smallWorld: null,
    });
    return subjectOf(member, GROUPS[member % 2], {
      networks: Array.from({ length: 5 }, (_network, method) => ({
        electrodes,
        matrix,
        metrics: metrics(method),
      })),
      halves: [
        { electrodes, matrix },
        { electrodes, matrix },
      ],
      rateHz: member % 2 ? 200 : 256,
    });
  });
  const { meanNetworks, tests, warnings } = networks.compare(
    subjects,
    GROUPS,
    networks.parameters.parse({}),
    1,
  );
  expect(meanNetworks[0].matrix[2][3]).toBeCloseTo((0.9 + 7 * 0.1) / 8, 12);
  expect(meanNetworks[0].matrix[1][2]).toBeCloseTo(0.2, 12);
  const found = tests.filter((row) => row.test === 'ANOVA F' && row.significant);
  expect(found.map((row) => row.measure.split(',')[0])).toEqual(Array(5).fill('Strength'));
  const [ofGroups, ofMethods] = testsByQuestion(tests);
  expect(ofGroups.rows.slice(0, ofGroups.significant).map((row) => row.at(-1))).toEqual(
    Array(5).fill(GROUPS[1]),
  );
  expect(
    ofMethods.rows.find((row) => row[0] === 'Strength' && row[1] === 'Delta wPLI and Beta wPLI'),
  ).toEqual(expect.arrayContaining(['16 subjects', 'Beta wPLI']));
  expect(warnings[0]).toContain('from 3 to 4 usable electrodes');
  expect(warnings[1]).toContain('at 200 to 256 Hz');
});
