import { mean } from '../../src/core/stats/descriptive.ts';
import { healthy, measure, withAlphaScaled } from '../support/background.ts';
import { gpfaCluster, randomHalves } from '../support/cohorts.ts';
import { hasData } from '../support/data.ts';
import { figure } from './harness.ts';

for (const seed of [2, 3]) {
  const { held, planted, test } = await gpfaCluster(10, 120, seed);
  figure(
    `Seed ${seed}: cluster with ${held} of ${planted} planted GPFA, excess share in patients`,
    100 * test.statistic,
    '%',
    { atLeast: 0 },
  );
  figure(`Seed ${seed}: its corrected p`, test.adjustedP, '', { atMost: 0.05 });
}

if (hasData) {
  const [usual, weakened] = [[], []];
  for (let index = 0; index < 30; index++) {
    usual.push((await measure(healthy(index))).profile);
    weakened.push((await measure(withAlphaScaled(healthy(index), 0.5), { eyes: 'whole' })).profile);
  }
  const trials = (second, count: number) =>
    Array.from({ length: count }, (_, seed) => randomHalves(usual, second, seed + 1));
  const alike = trials(usual, 200);
  figure('30 healthy people in random halves, 200 times: mean AUC', mean(alike.map(({ auc }) => auc)), '', {
    atLeast: 0.45,
    atMost: 0.55,
  });
  // Three standard errors of a share of 5% in 200 trials come to 4.6%.
  figure(
    '  tests with an uncorrected p under 0.05',
    100 * mean(alike.map(({ falseAlarms }) => falseAlarms)),
    '%',
    { atMost: 9.6 },
  );
  figure(
    '  cohorts with any significant result',
    100 * mean(alike.map(({ anySignificant }) => Number(anySignificant))),
    '%',
    { atMost: 9.6 },
  );
  const aucs = trials(weakened, 50).map(({ auc }) => auc);
  figure("One half's alpha amplitude halved, 50 times: mean AUC", mean(aucs), '', { atLeast: 0.8 });
  figure('  lowest AUC', Math.min(...aucs), '', { atLeast: 0.8 });
}
