/** Trials of the cohort analyses, shared by their tests and their benchmarks. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AlphaProfile } from '../../src/core/alpha/features.ts';
import { inlineContext } from '../../src/core/analysis.ts';
import alpha from '../../src/core/cohorts/alpha.ts';
import bursts from '../../src/core/cohorts/bursts.ts';
import { matchSpans } from '../../src/core/eeg/matching.ts';
import { lennoxGastautEeg } from '../../src/core/simulate/lennox-gastaut.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { argMax, mean } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';

export const GROUPS = ['control', 'patient'];

export const subjectOf = <Measure>(member: number, group: string, measure: Measure) => ({
  member,
  name: `s${member}`,
  person: `p${member}`,
  group,
  measure,
});

/** Deals people into two equal groups at random. Those dealt to the second group take their profile from `second`. */
export function randomHalves(first: AlphaProfile[], second: AlphaProfile[], seed: number) {
  const subjects = new Random(seed)
    .shuffled(first.keys())
    .map((person, turn) => subjectOf(person, GROUPS[turn % 2], [first, second][turn % 2][person]));
  const { classification, tests } = alpha.compare(subjects, GROUPS, alpha.parameters.parse({}), seed);
  return {
    auc: classification[0].auc,
    falseAlarms: mean(tests.map(({ p }) => Number(p < 0.05))),
    anySignificant: tests.some(({ significant }) => significant),
  };
}

/** Sleepers with and without planted GPFA. Finds the cluster that holds most of it, and that cluster's test. */
export async function gpfaCluster(perGroup: number, seconds: number, seed: number) {
  const settings = bursts.parameters.parse({});
  const [subjects, planted] = [[], []];
  for (let member = 0; member < 2 * perGroup; member++) {
    const isPatient = member >= perGroup;
    const { recording, events } = lennoxGastautEeg({
      seconds,
      seed: 100 * seed + member,
      gpfaPerMinute: isPatient ? 6 : 0,
      spikeWavePerMinute: 0,
      spindlesPerMinute: 4,
    });
    planted.push(events.filter(({ label }) => label === 'GPFA'));
    subjects.push(
      subjectOf(
        member,
        GROUPS[Number(isPatient)],
        await bursts.measure(recording, [], settings, inlineContext()),
      ),
    );
  }
  const result = bursts.compare(subjects, GROUPS, settings, seed);
  const held = result.clusters.map(() => 0);
  subjects.forEach(({ measure }, member) => {
    for (const [burst] of matchSpans(measure.bursts, planted[member]).pairs)
      held[result.subjects[member].events.clusters[burst] - 1]++;
  });
  const cluster = argMax(held);
  return {
    result,
    held: held[cluster],
    planted: planted.flat().length,
    test: result.tests.find(({ measure }) => measure === `Cluster ${cluster + 1}`),
  };
}

/** Writes short simulated recordings, patients with weak alpha, and their participants table. */
export function writeSmallCohort(folder: string, count: number, extraRows: string[] = []) {
  const rows = Array.from({ length: count }, (_, index) => {
    const { recording } = routineEeg({
      seconds: 50,
      seed: index + 1,
      rateHz: 128,
      foci: [],
      blinksPerMinute: 0,
      musclePerMinute: 0,
      popsPerMinute: 0,
      alphaUv: index % 2 ? 4 : 20,
    });
    writeEdf(join(folder, `s${index}.edf`), recording, { simulated: true });
    return `s${index}.edf\t${GROUPS[index % 2]}\t${20 + index}`;
  });
  const table = join(folder, 'participants.tsv');
  writeFileSync(table, ['file\tgroup\tage', ...rows, ...extraRows, ''].join('\n'));
  return table;
}
