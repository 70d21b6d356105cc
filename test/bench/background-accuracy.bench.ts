import { readdirSync } from 'node:fs';
import { InputError } from '../../src/core/errors.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { cliJson } from '../support/cli.ts';
import { mean } from '../../src/core/stats/descriptive.ts';
import {
  cleaningOf,
  EQUIPMENT,
  healthy,
  joined,
  measure,
  minuteOf,
  PEOPLE,
  plantedSourceCorrelations,
  proposalAccuracy,
  scoreOf,
  withAlphaScaled,
} from '../support/background.ts';
import { dataPath, hasData, scratchFolder } from '../support/data.ts';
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

  const scoredIn = async (folder: string, names: RegExp) => {
    let scored = 0;
    for (const name of readdirSync(dataPath(folder)).filter((own) => names.test(own))) {
      const recording = openRecording({ path: dataPath(folder, name) });
      const result = await measure(recording).catch((error) =>
        error instanceof InputError ? null : Promise.reject(error),
      );
      scored += Number(Boolean(result?.profile));
      recording.close();
    }
    return scored;
  };
  const closedScored = (await scoredIn('healthy', /edf$/)) + (await scoredIn('open-closed', /closed/));
  figure('Unmarked, eyes closed: scored of 38', closedScored, '', { atLeast: 38 });
  figure('Unmarked, eyes open: scored of 8', await scoredIn('open-closed', /open/), '', { atMost: 0 });
  const abnormalScored =
    (await scoredIn('epilepsy', /(edf|vhdr)$/)) + (await scoredIn('formats/ifcn6', /edf$/));
  figure('Sleep, seizures and patterns: scored of 33', abnormalScored, '', { atMost: 0 });

  using folder = scratchFolder();
  const table = dataPath('headset', 'participants.tsv');
  const { leftOutAreas } = cliJson('cohort', table, '--analysis', 'alpha', '--out', folder.path, '--no-pdf');
  for (const { featureSet, auc, interval } of leftOutAreas)
    figure(`Headset, ${featureSet}: AUC (${interval.map((end) => end.toFixed(2)).join(' to ')})`, auc);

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
