import { expect, test } from 'vitest';
import { hypnogramOf, stageOf } from '../../../../src/core/eeg/sleep-stages.ts';
import { outsideStates, stateOf, stateSpans } from '../../../../src/core/eeg/states.ts';

const mark = (onset, label, duration = 0) => ({ onset, duration, label });

test.each([
  [
    'eyesClosed',
    ['Eyes Closed', 'EC', 'e.c.', 'Comment/eyes_closed', 'EyesClosed', 'close your eyes', 'Yeux fermés'],
  ],
  ['eyesOpen', ['EYES OPEN', 'eo', 'eye opening', 'Augen auf']],
  ['sleep', ['Sleep stage N2', 'Sleep stage R', 'N3', 'asleep', 'sleep', 'Stage II']],
  ['awake', ['Sleep stage W', 'Awake']],
  ['activation', ['HV start', 'Photic 10 Hz']],
  ['artefact', ['Artifact', 'BAD_muscle', 'Bad Interval/Userdefined', 'eyes closed artefact']],
  [null, ['ECG', 'EOG', 'spike', 'sleep spindle', 'sleep deprived', 'Sleep stage ?', 'T0', 'start']],
])('the usual spellings of %s are understood', (state, labels) => {
  expect(labels.map(stateOf)).toEqual(labels.map(() => state));
});

test('a mark without a duration lasts until a contrary one, and one with a duration covers just that', () => {
  const events = [
    mark(5, 'EC'),
    mark(9, 'spike'),
    mark(20, 'EO'),
    mark(30, 'EC', 10),
    mark(60, 'EC'),
    mark(80, 'N1'),
  ];
  expect(stateSpans(events, 'eyesClosed', 100)).toEqual([
    { onset: 5, duration: 15 },
    { onset: 30, duration: 10 },
    { onset: 60, duration: 20 },
  ]);
  expect(stateSpans(events, 'sleep', 100)).toEqual([{ onset: 80, duration: 20 }]);
});

test('activation stops at its end mark, and an artefact mark covers a second', () => {
  const events = [mark(0, 'artefact'), mark(10, 'HV start'), mark(50, 'HV end'), mark(70, 'artefact')];
  expect(outsideStates([{ onset: 0, duration: 100 }], events, ['activation', 'artefact'], 100)).toEqual([
    { onset: 0.5, duration: 9.5 },
    { onset: 50, duration: 19.5 },
    { onset: 70.5, duration: 29.5 },
  ]);
});

test.each([
  ['Sleep stage 2', 'N2'],
  ['Sleep stage N1', 'N1'],
  ['Stage IV', 'N3'],
  ['stage III', 'N3'],
  ['NREM2', 'N2'],
  ['SWS', 'N3'],
  ['Sleep stage R', 'REM'],
  ['rem', 'REM'],
  ['NREM', null],
  ['asleep', null],
  ['Sleep stage W', null],
])('"%s" is the stage %s', (label, stage) => {
  expect(stageOf(label)).toBe(stage);
});

test('a stage lasts until the next, and a plain note of sleep does not end it', () => {
  const marks = Object.entries({
    W: 0,
    N1: 30,
    N2: 60,
    asleep: 70,
    N3: 120,
    'Stage 2': 150,
    REM: 180,
    awake: 210,
  }).map(([label, onset]) => ({ label, onset, duration: 0 }));
  expect(
    hypnogramOf(marks, 240)
      .map(({ stage, onset, duration }) => `${stage} ${onset}+${duration}`)
      .join(', '),
  ).toBe('W 0+30, N1 30+30, N2 60+60, N3 120+30, N2 150+30, REM 180+30, W 210+30');
  expect(hypnogramOf([marks[0], marks[3]], 240)).toEqual([]);
});

test.each([
  ['Non-REM 2', 'N2'],
  ['NonREM3', 'N3'],
  ['N-REM', null],
  ['SLEEP-S2', 'N2'],
  ['REM sleep|5', 'REM'],
  ['Schlafstadium 1', 'N1'],
  ['Stade N3', 'N3'],
])('%j is sleep, of stage %s', (label, stage) =>
  expect([stateOf(label), stageOf(label)]).toEqual(['sleep', stage]),
);

test('a bare R among stages ends N2, and R waves of the ECG do not', () => {
  const stages = (...more) =>
    hypnogramOf([mark(0, 'N2'), ...more], 90).map(({ stage, duration }) => [stage, duration]);
  expect(stages(mark(30, 'R'), mark(60, 'R'))).toEqual([
    ['N2', 30],
    ['REM', 60],
  ]);
  expect(stages(mark(30, 'R'), mark(31, 'R'))).toEqual([['N2', 90]]);
});
