/** Fits the weights of `core/patterns`. */
import { Matrix, solve } from 'ml-matrix';
import { joinedLevels } from '../../src/core/patterns/band-levels.ts';
import { BuildUp } from '../../src/core/patterns/build-up.ts';
import {
  type LogisticModel,
  logOdds,
  type PatternModels,
  trainTraits,
} from '../../src/core/patterns/evidence.ts';
import { morphologyOf } from '../../src/core/patterns/runs.ts';
import { stretchesOf } from '../../src/core/patterns/seizures.ts';
import { mean, standardDeviation } from '../../src/core/stats/descriptive.ts';
import { hasNoSeizure, overlap, type ScannedCase } from './pattern-cases.ts';

type Traits = Record<string, number>;

const SHARED = {
  regularity: 1,
  length: 1,
  height: 1,
  extent: 1,
  slowShare: 1,
  roughness: -1,
  unevenness: -1,
};
/** The way each trait must count, if it counts at all. */
const SIGNS = {
  seizure: { rise: 1, slowness: -1, unsteadiness: -1, power: 1, focus: 1, eyes: -1 },
  discharges: { likeness: 1, contrast: 1, ...SHARED },
  delta: { rhythmicity: 1, ...SHARED },
};
/** A recording with a pattern shows it only in places, so its best few examples stand for it, with this weight in all. */
const BAGS = {
  seizure: { best: 6, weight: 6 },
  discharges: { best: 4, weight: 8 },
  delta: { best: 3, weight: 4 },
};
const PENALTY = 2;

/** Penalised logistic regression on standardised traits, by Newton's method. A trait that comes out with the wrong sign is dropped. */
function logistic(
  examples: { traits: Traits; truth: number; weight: number }[],
  signs: Traits,
): LogisticModel {
  const names = Object.keys(signs);
  const columns = names.map((name) => examples.map(({ traits }) => traits[name]));
  const [centres, scales] = [columns.map(mean), columns.map((column) => standardDeviation(column))];
  const rows = examples.map((_, i) => [
    ...columns.map((column, j) => (column[i] - centres[j]) / scales[j]),
    1,
  ]);
  let fitted = rows[0].map(() => 0);
  for (let step = 0; step < 10; step++) {
    const slope = fitted.map((value, j) => (j < names.length ? -PENALTY * value : 0));
    const curve = fitted.map((_, j) => fitted.map((__, k) => (j === k && j < names.length ? PENALTY : 0)));
    rows.forEach((row, i) => {
      const chance = 1 / (1 + Math.exp(-row.reduce((sum, value, j) => sum + value * fitted[j], 0)));
      const { truth, weight } = examples[i];
      for (let j = 0; j < row.length; j++) {
        slope[j] += weight * (truth - chance) * row[j];
        for (let k = 0; k < row.length; k++) curve[j][k] += weight * chance * (1 - chance) * row[j] * row[k];
      }
    });
    const change = solve(new Matrix(curve), Matrix.columnVector(slope)).to1DArray();
    fitted = fitted.map((value, j) => value + change[j]);
  }
  const wrong = names.find((name, j) => fitted[j] * signs[name] < 0);
  if (wrong)
    return logistic(examples, Object.fromEntries(Object.entries(signs).filter(([name]) => name !== wrong)));
  const weights = names.map((_, j) => Number((fitted[j] / scales[j]).toFixed(2)));
  return {
    intercept: Number(
      weights.reduce((sum, weight, j) => sum - weight * centres[j], fitted.at(-1)!).toFixed(2),
    ),
    weights: Object.fromEntries(names.map((name, j) => [name, weights[j]])),
  };
}

/** A case's examples for each model: `with` from where the pattern is known to be, `without` from where it is not. */
export function examplesOf(one: ScannedCase) {
  const { scans, derivations, group, voted, lastStart } = one;
  const buildUp = new BuildUp(joinedLevels(scans.map(({ levels }) => levels)), derivations, {
    keepsLoneElectrodes: true,
  });
  // Simulated stretches are all much alike, and would outweigh the real ones.
  const every = group === 'falling asleep' ? 3 : 1;
  const stretches = [...stretchesOf(buildUp)].filter(({ traits }, index) => traits && index % every === 0);
  const hasSeizure = group === 'after background' || group === 'from onset';
  const trains = (kind: 'discharges' | 'delta', names: string[]) => {
    const traits = scans
      .flatMap((scan) => scan.trains)
      .filter((train) => train.kind === kind && morphologyOf(train, derivations))
      .filter((train) => !voted || overlap(train, voted) > train.duration / 2)
      .map((train) => trainTraits(train, derivations));
    const isWithout = voted ? voted.names.join() === 'Other' : hasNoSeizure(one);
    return {
      with: voted?.names.some((name) => names.includes(name)) ? traits : [],
      without: isWithout ? traits : [],
    };
  };
  return {
    // The licence of the sleep recording allows measuring only.
    isFitted: group !== 'sleep',
    person: one.person,
    seizure: {
      with: hasSeizure
        ? stretches.filter(({ window }) => window >= lastStart).map(({ traits }) => traits!)
        : [],
      without: hasNoSeizure(one) || group === 'falling asleep' ? stretches.map(({ traits }) => traits!) : [],
    },
    discharges: trains('discharges', ['LPD', 'GPD']),
    delta: trains('delta', ['LRDA', 'GRDA']),
  };
}

export function fittedModels(cases: ReturnType<typeof examplesOf>[]): PatternModels {
  const fit = (name: keyof PatternModels) => {
    const parts = cases.filter(({ isFitted }) => isFitted).map((one) => one[name]);
    const without = parts.flatMap((part) => part.without).map((traits) => ({ traits, truth: 0, weight: 1 }));
    let model: LogisticModel = { intercept: 0, weights: SIGNS[name] };
    for (let round = 0; round < 3; round++) {
      const chosen = parts.flatMap((part) => {
        const best = part.with
          .toSorted((a, b) => logOdds(model, b) - logOdds(model, a))
          .slice(0, BAGS[name].best);
        return best.map((traits) => ({ traits, truth: 1, weight: BAGS[name].weight / best.length }));
      });
      model = logistic([...chosen, ...without], SIGNS[name]);
    }
    return model;
  };
  return { seizure: fit('seizure'), discharges: fit('discharges'), delta: fit('delta') };
}

const FOLDS = 8;

/** For each person, models fitted without them. The monitored patients fall into different folds. */
export function leftOutModels(cases: ReturnType<typeof examplesOf>[]) {
  const people = [...new Set(cases.map(({ person }) => person))];
  const foldOf = (person: string) => people.indexOf(person) % FOLDS;
  const models = Array.from({ length: FOLDS }, (_, fold) =>
    fittedModels(cases.filter(({ person }) => foldOf(person) !== fold)),
  );
  return (person: string) => models[foldOf(person)];
}
