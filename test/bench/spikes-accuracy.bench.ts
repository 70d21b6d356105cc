/**
 * Spike detection and sorting on discharges planted in real EEG. The methods were tuned on other seeds and foci,
 * and on volunteers 0 to 12; the one sleep recording served for both. The model of candidates was fitted to
 * the volunteers, so `spikes-real-accuracy` measures its false rate. The sorter
 * was also tried on these backgrounds and foci, with other seeds.
 */
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import { matchesAbove, type Search } from '../../src/core/spikes/search.ts';
import { classNamesOf } from '../../src/core/spikes/sort.analysis.ts';
import { mean } from '../../src/core/stats/descriptive.ts';
import { readEventTable } from '../../src/main/frame/files/event-files.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import {
  adjustedRandIndex,
  asBipolar,
  findSpikes,
  fociOf,
  joined,
  runTrial,
  scoreOf,
  sortSpikes,
  trial,
} from '../support/planted-spikes.ts';
import { figure } from './harness.ts';

const open = (path: string) => openRecording({ path: dataPath(path) });
const volunteer = (number: number) => open(`healthy/Subject${String(number).padStart(2, '0')}.edf`);
const sleeper = () =>
  openRecording({ path: dataPath('formats/ifcn6/sampleInput.edf'), corrections: { unit: 'uV' } });
const search = async (recording: Recording, marks: EegEvent[], method = 'whitened') =>
  (await findSpikes(recording, { marks: marks.map((mark) => ({ ...mark, label: 'spike' })) }, { method }))
    .searches[0];
const ranked = ({ matches }: Search) => matches.toSorted((a, b) => b.score - a.score);

function backgrounds() {
  const eyes = ['S003-eyes-open', 'S003-eyes-closed', 'S004-eyes-open', 'S004-eyes-closed'];
  return {
    asleep: joined([sleeper()]),
    awake: joined([15, 17, 19].map(volunteer)),
    'awake, 200 Hz': joined([21, 23, 25].map(volunteer), 200),
    'awake, 500 Hz': joined([13, 27, 29].map(volunteer), 500),
    '64 channels': joined(eyes.map((name) => open(`open-closed/${name}.edf`))),
  };
}

type Backgrounds = ReturnType<typeof backgrounds>;

/** Every second trial is upside down, and every fifth is seen through a bipolar montage. */
function trialsOf(eeg: Backgrounds, cases: [keyof Backgrounds, string][], firstSeed: number, size = 4) {
  return cases.values().map(([background, foci], index) => {
    const planted = trial(eeg[background], {
      seed: firstSeed + index,
      foci: fociOf(foci),
      size,
      polarity: index % 2 ? -1 : 1,
    });
    const bipolar = index % 5 === 4;
    const name = `${background}${bipolar ? ', bipolar' : ''}: ${foci}`;
    return { ...planted, name, recording: bipolar ? asBipolar(planted.recording) : planted.recording };
  });
}

const ONE_FOCUS: [keyof Backgrounds, string][] = [
  ['asleep', 'F7 100 bells dipole'],
  ['asleep', 'P3 100 spikeWave blob'],
  ['asleep', 'C4 100 sharpWave dipole'],
  ['awake', 'T8 100 spikeWave dipole'],
  ['awake', 'F3 100 bells blob'],
  ['awake, 200 Hz', 'O2 100 triangle blob'],
  ['awake, 200 Hz', 'F8 100 sharpWave blob'],
  ['awake, 500 Hz', 'Cz 100 bells dipole'],
  ['awake, 500 Hz', 'Fp2 100 spikeWave blob'],
  ['asleep', 'T7 100 triangle dipole'],
  ['64 channels', 'FC5 100 spikeWave dipole'],
];

async function detection(eeg: Backgrounds) {
  const rows = [];
  for (const { name, recording, events, marks } of trialsOf(eeg, ONE_FOCUS, 100)) {
    const whitened = scoreOf(await search(recording, marks.slice(0, 15)), events).f1;
    const matched = await search(recording, marks.slice(0, 15), 'matched');
    const best = Math.max(...matched.curve.map(({ threshold }) => scoreOf(matched, events, threshold).f1));
    const single = scoreOf(await search(recording, marks.slice(0, 1)), events).f1;
    figure(`F1, ${name}`, whitened);
    rows.push({ whitened, best, roc: scoreOf(matched, events).f1, single });
  }
  const meanOf = (key: string) => mean(rows.map((row) => row[key]));
  figure('Peaks of 4 SD, 15 of 100 marked: mean F1 of the whitened filter', meanOf('whitened'), '', {
    atLeast: 0.85,
  });
  figure('  of the single-channel filter at its ROC threshold', meanOf('roc'));
  figure('  of the single-channel filter at its best threshold', meanOf('best'));
  figure(
    '  least lead of the whitened filter over that',
    Math.min(...rows.map((row) => row.whitened - row.best)),
    '',
    { atLeast: 0 },
  );
  figure('  of the whitened filter from one mark', meanOf('single'));

  const clear = [];
  for (const { recording, events, marks } of trialsOf(eeg, ONE_FOCUS.slice(0, 7), 200, 8)) {
    const single = scoreOf(await search(recording, marks.slice(0, 1)), events).f1;
    clear.push({ single, ...scoreOf(await search(recording, []), events) });
  }
  figure('Peaks of 8 SD: mean F1 from one mark', mean(clear.map(({ single }) => single)));
  figure('  share found as candidates, with no mark', mean(clear.map(({ recall }) => recall)), '', {
    atLeast: 0.77,
  });
  figure('  share of those candidates that were planted', mean(clear.map(({ precision }) => precision)), '', {
    atLeast: 0.9,
  });
}

/** Discharges a second, seconds in a run, and the focus if there is one. */
const RUNS: [keyof Backgrounds, number, number, string?][] = [
  ['awake', 3, 12],
  ['asleep', 3, 1.5],
  ['awake, 200 Hz', 4, 2],
  ['awake, 500 Hz', 3.5, 6],
  ['asleep', 2, 30],
  ['asleep', 2.5, 500, 'C4'],
  ['awake', 1.5, 500, 'T7'],
  ['awake, 200 Hz', 1, 500, 'P3'],
  ['awake, 500 Hz', 0.8, 500],
  ['64 channels', 2.5, 4, 'F4'],
];

async function runs(eeg: Backgrounds) {
  const scores = [];
  for (const [index, [background, hz, seconds, electrode]] of RUNS.entries()) {
    const { recording, events } = runTrial(eeg[background], { seed: 300 + index, hz, seconds, electrode });
    scores.push(scoreOf(await search(index % 5 === 4 ? asBipolar(recording) : recording, []), events));
  }
  const recalls = scores.map(({ recall }) => recall);
  figure('Runs and periodic discharges of 8 SD, no mark and no ECG: share found', mean(recalls), '', {
    atLeast: 0.9,
  });
  figure('  the least of ten trials', Math.min(...recalls), '', { atLeast: 0.81 });
  figure('  share of the candidates that were planted', mean(scores.map(({ precision }) => precision)), '', {
    atLeast: 0.95,
  });
}

async function realRecordings() {
  const spikes = readEventTable(dataPath('formats/ifcn6/spikes.tsv'));
  const worstRank = (found: Search) => {
    const { pairs, onlySecond } = matchOnsets(ranked(found), spikes, 0.05);
    return onlySecond.length > 0 ? Infinity : 1 + Math.max(...pairs.map(([rank]) => rank));
  };
  for (const method of ['whitened', 'matched']) {
    const found = await search(sleeper(), [spikes[1]], method);
    figure(`Real spikes from one mark, ${method}: worst rank of the three`, worstRank(found), '', {
      atMost: 3,
    });
    figure('  length of the list', matchesAbove(found).length, '', { atLeast: 3, atMost: 30 });
  }
  figure('Real spikes with no mark: worst rank of the three', worstRank(await search(sleeper(), [])), '', {
    atMost: 3,
  });
}

const FOUR_FOCI: [keyof Backgrounds, string][] = [
  ['asleep', 'F7 140 bells dipole, C4 80 spikeWave blob, O1 50 triangle dipole, Fz 30 sharpWave blob'],
  [
    'awake',
    'T7 150 spikeWave dipole, T8 75 spikeWave dipole, F4 50 spikeWave dipole, P3 25 spikeWave dipole',
  ],
  ['awake, 200 Hz', 'F8 120 bells blob, F3 90 bells blob, P7 60 bells blob, Cz 30 bells blob'],
  ['awake, 500 Hz', 'C3 160 triangle dipole, T8 70 sharpWave blob, F7 45 bells dipole, O2 25 spikeWave blob'],
  ['asleep', 'T7 130 spikeWave blob, F4 90 bells dipole, P4 50 sharpWave dipole, F3 30 triangle blob'],
];

async function sorting(eeg: Backgrounds) {
  const indices = [];
  const blinkShares = [];
  for (const { recording, marks, blinks } of trialsOf(eeg, FOUR_FOCI, 500)) {
    const truth = marks.map(({ label }) => label);
    indices.push(adjustedRandIndex(classNamesOf(await sortSpikes(recording, { events: marks })), truth));
    const added = blinks.slice(0, 30);
    const { classes } = await sortSpikes(recording, { events: [...marks, ...added] });
    const overlaps = classes.map(({ members }) => {
      const shared = members.filter((member) => member >= marks.length).length;
      return shared / (members.length + added.length - shared);
    });
    blinkShares.push(Math.max(...overlaps));
  }
  figure('Sorting 300 events of four foci, 4 SD: mean adjusted Rand index', mean(indices), '', {
    atLeast: 0.9,
  });
  figure('  the least of five trials', Math.min(...indices));
  figure('  30 blinks mixed in: least overlap (Jaccard) with a class', Math.min(...blinkShares), '', {
    atLeast: 0.7,
  });

  const counts = [];
  for (const [size, cases] of [
    [4, ONE_FOCUS.slice(3)],
    [12, ONE_FOCUS.slice(0, 4)],
  ] as const) {
    for (const { recording, marks } of trialsOf(eeg, cases, 600, size)) {
      counts.push((await sortSpikes(recording, { events: marks })).classes.length);
    }
  }
  figure('One focus, 4 and 12 SD: most classes in 12 trials', Math.max(...counts), '', { atMost: 1 });
}

if (hasData) {
  const eeg = backgrounds();
  await detection(eeg);
  await runs(eeg);
  await realRecordings();
  await sorting(eeg);
} else console.log('  Skipped: the public recordings are not there.');
