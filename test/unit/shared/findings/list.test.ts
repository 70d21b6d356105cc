import { expect, test } from 'vitest';
import { isPrinted, letterLines, withEdit } from '../../../../src/shared/findings/letter.ts';
import { studyFindings } from '../../../../src/shared/findings/list.ts';
import { STARTER_WORDING, templateOf, withTemplate } from '../../../../src/shared/findings/templates.ts';
import { EMPTY_DRAFT } from '../../../../src/shared/report.ts';

function findingsOf(events, { seconds = 1200, runs = [], birthDate = '', isElapsed = false } = {}) {
  const header = {
    channels: [],
    warnings: [],
    startTime: '2024-03-05T09:00:00',
    durationSeconds: seconds,
    segments: [{ onset: 0, duration: seconds }],
  };
  const recording = { id: 'r', parentId: null, fingerprint: 'f', corrections: {}, header };
  const usual = { duration: 0, status: 'marked', origin: 'reader', author: 'Reader A' };
  return studyFindings({
    study: { patient: { birthDate }, recordings: [recording] },
    isElapsed,
    events: { r: events.map((event, id) => ({ id, ...usual, ...event })) },
    runs: runs.map((run) => ({ recordingId: 'r', fingerprint: 'f {}', key: '', ...run })),
  });
}
const sentences = (...given) => letterLines(findingsOf(...given), EMPTY_DRAFT).map(({ text }) => text);
const many = (count, label, more = {}) =>
  Array.from({ length: count }, (_, index) => ({ onset: 1 + index, label, ...more }));
const PROPOSED = { status: 'proposed', origin: 'analysis' };

test('seconds of EEG give a count, minutes a SCORE term, and only hours a rate', () => {
  const spikes = many(9, 'left temporal spike');
  expect(sentences(spikes, { seconds: 50 })).toEqual(['Left temporal spikes: 9 in 50 s of usable EEG.']);
  expect(sentences(spikes)).toEqual(['Left temporal spikes: occasional, 9 in 20 min of usable EEG.']);
  expect(sentences(spikes, { seconds: 7200 })[0]).toContain('uncommon, 9 in 2 h of usable EEG (4.5 an hour)');
  expect(sentences(many(1, 'spike'))).toEqual(['Spike: 1 in 20 min of usable EEG.']);
});

test('imported events are confirmed, as they are for fMRI, and the letter says where they came from', () => {
  const imported = many(22, 'spike', { origin: 'file' });
  expect(findingsOf(imported)).toMatchObject([
    { state: 'confirmed', counts: { marked: 22, imported: 22 }, confirmedBy: [] },
  ]);
  expect(sentences(imported)[0]).toMatch(/22 in 20 min.*As marked in the file or an imported list\.$/);
});

test.each([
  'No seizure activity',
  'seizure?',
  'Seizure end',
  'seizure button test',
  'No clinical seizure',
  'no clinical signs of a seizure',
  'non-epileptic seizure',
  'seizure over',
  'pseudoseizure',
  'seizure-like movements',
  'anti-seizure drug given',
  'Seizure or muscle artefact',
  'wicket spikes',
  'vertex sharp wave',
])('“%s” is quoted, and is no seizure or discharge', (label) => {
  expect(sentences([{ onset: 60, label, origin: 'file' }])[0]).toContain(`“${label}”: at 09:01:00`);
  expect(findingsOf([{ onset: 60, label }])).toMatchObject([{ kind: 'mark' }]);
});

test.each([
  ['Focal non-motor seizure', 'seizure'],
  ['seizure without clinical signs', 'seizure'],
  ['Sz, not responding', 'seizure'],
  ['Seizure on waking', 'seizure'],
  ['inter-ictal spike', 'discharges'],
  ['post temporal sharp wave', 'discharges'],
  ['spikes over the left temporal region', 'discharges'],
])('“%s” denies nothing, and is counted', (label, kind) => {
  expect(findingsOf([{ onset: 60, label }])).toMatchObject([{ kind, state: 'confirmed' }]);
});

test('a finding is not lost to the state that its label names too', () => {
  const kinds = (label) => findingsOf([{ onset: 60, label }]).map(({ kind }) => kind);
  expect(kinds('spikes during hyperventilation')).toEqual(['activation', 'discharges']);
  expect(kinds('slowing with hyperventilation')).toEqual(['activation']);
  expect(kinds('sharp electrode artefact')).toEqual([]);
});

test.each(['absence of alpha', 'periodic limb movements', 'pre-ictal'])(
  '“%s” is no seizure or run',
  (label) => {
    expect(findingsOf([{ onset: 60, label }])).toMatchObject([{ kind: 'mark' }]);
  },
);

test.each([
  ['Seizure, right arm jerking', undefined],
  ['seizure, head turns to the left', undefined],
  ['left temporal seizure, right hand dystonic', 'left'],
  ['seizure spreading from left to right', 'left'],
  ['left > right frontal seizure', undefined],
  ['bilateral seizure, left > right', 'bilateral'],
  ['spike: right frontal spike, larger on the left', 'right'],
])('the side of “%s” is %s', (label, side) => {
  expect(findingsOf([{ onset: 60, label }])[0].terms.side).toBe(side);
});

test('in a recording of days, times say which day', () => {
  const seizures = [3600, 90_000].map((onset) => ({ onset, duration: 30, label: 'seizure' }));
  expect(sentences(seizures, { seconds: 100_000 })).toEqual([
    'Seizures: 2, at D1 10:00:00 and D2 10:00:00, lasting 30 s.',
  ]);
});

test('GPFA that was sent to fMRI is counted once', () => {
  const bursts = (label, ...statuses) =>
    statuses.map((status, index) => ({ onset: 20 * index, duration: 2, label, status, origin: 'analysis' }));
  const events = [
    ...bursts('GPFA', 'accepted', 'proposed', 'proposed', 'rejected'),
    ...bursts('GPFA false positive', 'proposed', 'accepted', 'proposed', 'proposed'),
  ];
  expect(findingsOf(events)).toMatchObject([{ counts: { accepted: 2, proposed: 1, rejected: 1 } }]);
});

test('the letter tells truly whether the search proposed a seizure', () => {
  const seizure = { onset: 60, duration: 30, label: 'seizure' };
  const search = (...events) => ({ runs: [{ name: 'patterns', result: { events } }] });
  const relabelled = { ...seizure, label: 'chewing', status: 'accepted', proposalSet: 'patterns' };
  expect(sentences([relabelled], search(seizure))[0]).toMatch(/^Every seizure .* was rejected/);
  expect(sentences([{ ...seizure, status: 'rejected' }], search())[0]).toContain('proposed no seizure');
});

test('what lies in a seizure belongs to it, until the seizure is rejected', () => {
  const seizure = { onset: 0.5, duration: 30, label: 'seizure' };
  const spikes = many(20, 'spike', PROPOSED);
  expect(sentences([seizure, ...spikes])).toEqual(['Seizure: at 09:00:00, lasting 30 s.']);
  expect(sentences([{ ...seizure, status: 'rejected' }, ...spikes])).toEqual([
    'Only proposed: possible spikes; occasional, 20 in 20 min of usable EEG.',
  ]);
});

test('stray proposals of several classes share one line, and rejected ones have none', () => {
  const strays = [
    ...many(3, 'spike: left temporal sharp wave', PROPOSED),
    ...many(1, 'spike: unassigned', PROPOSED),
    ...many(5, 'polyspike', { status: 'rejected' }),
  ];
  expect(sentences(strays)).toEqual([
    'Only proposed: 3 left temporal sharp waves and 1 discharge outside the classes.',
  ]);
});

test('lines come in SCORE’s order, whatever the order of the events', () => {
  const labels = ['seizure', 'spike', 'HV start', 'asleep'];
  const findings = findingsOf(labels.map((label, index) => ({ label, onset: 100 * index })));
  expect(letterLines(findings, EMPTY_DRAFT).map(({ group }) => group)).toEqual([
    'sleep',
    'activation',
    'interictal',
    'seizures',
  ]);
});

test('a posterior rhythm is withheld when the eyes were only assumed closed, or its EEG has since been marked as sleep', () => {
  const measures = { dominantHz: { left: 12.3, right: 12.3 }, asymmetry: [] };
  const result = { eyes: { source: 'undivided' }, measures, windowOnsets: [0, 10, 20, 30] };
  const alpha = (version) => ({ runs: [{ name: 'alpha', version, result }] });
  expect(sentences([], alpha(3))).toEqual(['Posterior rhythm: 12.3 Hz.']);
  expect(sentences([], alpha(2))).toEqual(['Posterior rhythm: not measured.']);
  expect(findingsOf([{ onset: 0, label: 'asleep' }], alpha(3))[0].doubt).toMatch(/marked as sleep/);
});

test('generalised slowing is only proposed, and not in a child', () => {
  const result = {
    focal: [],
    generalised: { isPresent: true, band: 'theta' },
    voltage: { term: 'normal', usualUv: 40 },
    continuity: { term: 'continuous' },
  };
  const runs = [{ name: 'slowing', result }];
  expect(sentences([], { runs, birthDate: '1980-01-01' })[1]).toMatch(
    /^Only proposed: generalised theta slowing/,
  );
  expect(findingsOf([], { runs })[1].example).toEqual({ onset: expect.any(Number), duration: 10 });
  expect(sentences([], { runs, birthDate: '2020-01-01' })).toHaveLength(1);
});

test('the reader’s terms and sentences take the place of the drafted ones, and an undone edit leaves no trace', () => {
  const findings = findingsOf(many(9, 'spike'));
  const lineWith = (edits) => letterLines(findings, { omitted: [], edits })[0];
  const termed = withEdit([], lineWith([]), {
    terms: { side: 'right', region: 'frontal', morphology: 'polyspike', modulator: 'only in sleep' },
  });
  expect(lineWith(termed).text).toBe(
    'Right frontal polyspikes: occasional, 9 in 20 min of usable EEG, only in sleep.',
  );
  expect(lineWith(withEdit(termed, lineWith(termed), { sentence: 'Mine.' })).text).toBe('Mine.');
  expect(isPrinted(lineWith(withEdit(termed, lineWith(termed), { isOmitted: true })))).toBe(false);
  expect(withEdit(termed, lineWith(termed), { terms: undefined })).toEqual([]);
});

test('a template adds to what is written, once, and keeps nothing of the patient’s history', () => {
  const [normal] = STARTER_WORDING.templates;
  const draft = withTemplate(
    withTemplate({ ...EMPTY_DRAFT, impression: 'Awake only.', history: 'Faints.' }, normal),
    normal,
  );
  expect(draft).toMatchObject({ classification: 'normal', impression: `Awake only. ${normal.impression}` });
  expect(JSON.stringify(templateOf('Mine', draft))).not.toContain('Faints');
});

test('the letter gives its times by the clock or as elapsed, as the window does', () => {
  const seizure = [{ label: 'seizure', onset: 80, duration: 30 }];
  expect(sentences(seizure)).toEqual(['Seizure: at 09:01:20, lasting 30 s.']);
  expect(sentences(seizure, { isElapsed: true })).toEqual(['Seizure: at 0:01:20, lasting 30 s.']);
});

test('a short absence is not hidden behind a longer focal seizure', () => {
  const found = [
    {
      onset: 80,
      duration: 44,
      side: 'left',
      morphology: 'rhythmic activity',
      frequencyHz: 6,
      channels: ['T7'],
    },
    {
      onset: 220,
      duration: 12,
      side: 'generalised',
      morphology: 'spike-and-wave',
      frequencyHz: 3,
      channels: ['Fz'],
    },
  ].map((pattern) => ({ ...pattern, label: 'seizure', discharges: [] }));
  const events = found.map(({ onset, duration, label }) => ({
    onset,
    duration,
    label,
    status: 'accepted',
    origin: 'analysis',
  }));
  expect(sentences(events, { runs: [{ name: 'patterns', result: { events: found } }] })[0]).toContain(
    'The one at 09:01:20 is left-sided, with rhythmic activity at 6 Hz, first clearest at T7. The one at 09:03:40 is generalised, with spike-and-wave at 3 Hz.',
  );
});

test('a seizure that outlasts the recording is given no length, and an unmoved onset is called an estimate', () => {
  const found = {
    onset: 15,
    duration: 55,
    label: 'seizure',
    side: 'generalised',
    morphology: 'periodic discharges',
    frequencyHz: 2,
    channels: [],
  };
  const runs = [{ name: 'patterns', result: { events: [found] } }];
  const accepted = { ...found, status: 'accepted', origin: 'analysis' };
  expect(sentences([accepted], { seconds: 70, runs })).toEqual([
    'Bilateral seizure: at 09:00:15, still going on when the recording stops 55 s later, periodic discharges at 2 Hz. The onset is the program’s estimate, which is often late.',
  ]);
  expect(sentences([{ ...accepted, onset: 10 }], { seconds: 90, runs })).toEqual([
    'Seizure: at 09:00:10, lasting 55 s.',
  ]);
});
