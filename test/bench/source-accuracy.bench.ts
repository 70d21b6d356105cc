/** Sources of MNE's dipoles planted in real EEG, of real blinks, and of events at which nothing happens. */
import { lobeAt } from '../../src/core/anatomy/lobes.ts';
import { headFrameOf } from '../../src/core/source/head-frame.ts';
import { distance, type Point, transform } from '../../src/core/space/affine.ts';
import { median, quantile } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { healthy, minuteOf } from '../support/background.ts';
import { hasData } from '../support/data.ts';
import {
  blinksIn,
  headIn,
  mne,
  OPEN_CLOSED,
  plantedTrial,
  publicImage,
  sourceAt,
  storedAs,
  withElectrodes,
} from '../support/sources.ts';
import { figure } from './harness.ts';

async function planted() {
  // The constants were set on each person's other recording, and with other seeds.
  const backgrounds = OPEN_CLOSED.map((person, index) => minuteOf(person, index % 2 ? 'closed' : 'open'));
  for (const [kind, name] of [
    ['other', 'other spheres'],
    ['shaped', 'a head of real shape'],
  ] as const) {
    for (const [count, mostMm] of [
      [19, 15],
      [64, 10],
    ]) {
      const trials = [];
      for (const [index, dipole] of mne[kind].entries())
        trials.push({
          dipole,
          ...(await plantedTrial(withElectrodes(backgrounds[index % 8], count), dipole, {
            seed: 100 + index,
          })),
        });
      const found = trials.filter(({ fit }) => fit);
      const errorsMm = trials.map(({ errorMm }) => Math.min(errorMm, 200));
      figure(
        `${name}, ${count} electrodes: median error`,
        median(errorsMm),
        'mm',
        kind === 'other' ? { atMost: mostMm } : {},
      );
      figure(
        '  90th percentile of those given a source',
        quantile(
          found.map(({ errorMm }) => errorMm),
          0.9,
        ),
        'mm',
      );
      figure(`  given a source, of ${trials.length}`, found.length);
      figure('  on the wrong side', trials.filter(({ isWrongSide }) => isWrongSide).length, '', {
        atMost: 0,
      });
      figure(
        '  within the region of uncertainty',
        found.filter(({ errorMm, fit }) => errorMm < fit.uncertaintyMm).length,
      );
      figure(
        '  fitted at the peak, for a faint rise',
        found.filter(({ source }) => source.moment === 'peak').length,
      );
      if (kind === 'shaped')
        figure(
          '  in the right lobe',
          found.filter(({ dipole, fit }) => fit.lobe === lobeAt(dipole['standardMm'])).length,
        );
    }
  }
}

async function onT1() {
  const t1 = await publicImage('blocks/t1');
  const orders = [
    [[0, 1, 2], []],
    [[0, 1, 2], [0]],
    [
      [1, 2, 0],
      [1, 2],
    ],
    [
      [2, 0, 1],
      [0, 1],
    ],
  ];
  const heads = orders.map(([order, reversed]) => headIn(storedAs(t1, order, reversed)));
  const background = minuteOf('S004', 'closed');
  for (const [count, mostMm] of [
    [19, 15],
    [64, 10],
  ]) {
    const trials = [];
    for (const [index, dipole] of mne.other.entries()) {
      if (index % 2 === 1) continue;
      const imaged = heads[(index / 2) % heads.length];
      const trial = await plantedTrial(
        withElectrodes(background, count),
        dipole,
        { seed: index },
        { imaged },
      );
      // Back from the T1 by the first order's landmarks, so that an order that mirrors the head would show.
      const mm =
        trial.fit &&
        transform(headFrameOf(heads[0].landmarks), transform(trial.result.toT1, trial.fit.positionMm));
      // The dipoles lie in another head than this one, so they are scaled with it.
      const errorMm = mm ? distance(transform(trial.result.toAverage, mm), dipole.positionMm as Point) : 200;
      trials.push({ errorMm, isWrongSide: trial.isWrongSide || (mm && mm[0] * dipole.positionMm[0] < 0) });
    }
    figure(
      `on a real T1 stored in four orders, ${count} electrodes: median error`,
      median(trials.map(({ errorMm }) => errorMm)),
      'mm',
      { atMost: mostMm },
    );
    figure('  on the wrong side', trials.filter(({ isWrongSide }) => isWrongSide).length, '', { atMost: 0 });
  }
}

async function refused() {
  const outcomes = [];
  for (const person of OPEN_CLOSED) {
    const recording = minuteOf(person, 'open');
    const blinks = blinksIn(recording);
    for (const [count, onsets] of [
      [19, blinks],
      [64, blinks],
      [19, blinks.slice(0, 4)],
      [19, blinks.slice(-4)],
    ] as const)
      outcomes.push(await sourceAt(withElectrodes(recording, count), onsets));
  }
  figure(
    `sets of real blinks put in the cortex, of ${outcomes.length}`,
    outcomes.filter(({ source }) => source).length,
    '',
    { atMost: 0 },
  );
  figure('  put at the eyes', outcomes.filter(({ reason }) => /eyes/.test(reason)).length);

  const random = new Random(1);
  let given = 0;
  for (let person = 0; person < 10; person++) {
    const recording = healthy(person);
    for (const length of [3, 6, 20]) {
      const onsets = Array.from({ length }, () => random.between(2, recording.durationSeconds - 2));
      given += Number((await sourceAt(recording, onsets)).source !== null);
    }
  }
  figure('sets of random times in healthy EEG given a source, of 30', given, '', { atMost: 0 });
}

if (hasData) for (const part of [planted, onT1, refused]) await part();
