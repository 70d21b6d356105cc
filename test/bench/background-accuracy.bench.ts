import { mean } from '../../src/core/stats/descriptive.ts';
import {
  cleaningOf,
  EQUIPMENT,
  healthy,
  joined,
  minuteOf,
  PEOPLE,
  plantedSourceCorrelations,
  proposalAccuracy,
  scoreOf,
  withAlphaScaled,
} from '../support/background.ts';
import { hasData } from '../support/data.ts';
import { figure } from './harness.ts';

figure(
  'ICA: lowest correlation with 6 planted sources, 5 mixtures',
  Math.min(...[1, 2, 3, 4, 5].flatMap(plantedSourceCorrelations)),
  '',
  { atLeast: 0.95 },
);

if (hasData) {
  for (const person of PEOPLE) {
    const [open, closed] = ['open', 'closed'].map((eyes) => minuteOf(person, eyes));
    const { blinks, blinkCut, alphaChange } = await cleaningOf(joined([open, closed]));
    figure(`${person}: mean of ${blinks} blinks at Fp1, cut by`, 100 * blinkCut, '%', { atLeast: 80 });
    figure(`${person}: occipital alpha power, changed by`, 100 * alphaChange, '%', { atMost: 10 });
    const alone = await cleaningOf(open);
    figure(`${person}: eyes-open minute alone, blinks cut by`, 100 * alone.blinkCut, '%', { atLeast: 80 });
    figure(`${person}: eyes-open minute alone, occipital alpha changed by`, 100 * alone.alphaChange, '%', {
      atMost: 10,
    });
    const closedScore = await scoreOf(closed);
    figure(`${person}: score with eyes closed`, closedScore);
    figure(`${person}: score with eyes open`, await scoreOf(open, 'whole'), '', {
      atMost: Number(closedScore.toFixed(3)),
    });
    const right = [
      await proposalAccuracy([open, closed], 'open'),
      await proposalAccuracy([closed, open], 'closed'),
    ];
    figure(`${person}: windows proposed rightly, both orders`, 100 * mean(right), '%', { atLeast: 85 });
  }
  const everyone = PEOPLE.flatMap((person) => [minuteOf(person, 'open'), minuteOf(person, 'closed')]);
  figure(
    'All four in one recording: windows proposed rightly',
    100 * (await proposalAccuracy(everyone, 'open')),
    '%',
    { atLeast: 85 },
  );

  const ratios = [];
  for (let index = 0; index < 30; index += 3)
    ratios.push(
      (await scoreOf(withAlphaScaled(healthy(index), 0.5), 'whole')) / (await scoreOf(healthy(index))),
    );
  figure('Alpha amplitude halved in 10 healthy people: mean score, of the original', 100 * mean(ratios), '%');
  figure('Alpha amplitude halved: the highest, of the original', 100 * Math.max(...ratios), '%', {
    atMost: 75,
  });

  const recordings = [
    healthy(1),
    healthy(11),
    healthy(25),
    joined([minuteOf('S002', 'open'), minuteOf('S002', 'closed')]),
  ];
  const scores = await Promise.all(recordings.map((recording) => scoreOf(recording)));
  for (const [name, store] of Object.entries(EQUIPMENT)) {
    const moved = await Promise.all(
      recordings.map(async (recording, index) => Math.abs((await scoreOf(store(recording))) - scores[index])),
    );
    figure(`Largest change of score in 4 recordings ${name}`, Math.max(...moved), '', { atMost: 0.03 });
  }
}
