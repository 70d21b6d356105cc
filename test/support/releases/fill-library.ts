/** Fills a library with everything that can be stored, through released routes alone, so that any release can do it. */
import { join } from 'node:path';
import { SIMULATED_PATIENT } from '../full-study.ts';

const READER = 'Test reader';
export const IMPRESSIONS = ['Simulated discharges.', 'Simulated discharges from two foci.'];
export const CORRECTIONS = { channels: { 19: { invert: true } } };

const spansOf = (events) => events.map(({ onset, duration }) => ({ onset, duration }));

/** The calls that concern one recording. */
function about(call, recordingId: string) {
  return {
    events: async () => (await call('events.list', { recordingId })).events,
    edit: (description: string, change: object) =>
      call('events.edit', { recordingId, description, ...change }),
    analyse: (analysis: string, input, parameters = {}, key = '') =>
      call('runs.start', { recordingId, analysis, input, parameters, key }),
  };
}

async function readRoutineEeg(call, recordingId: string, spikes, templateOf) {
  const { events, edit, analyse } = about(call, recordingId);
  await call('studies.correct', { recordingId, corrections: CORRECTIONS });
  const marks = spikes.slice(0, 12);
  await edit('Mark spikes', { add: marks });
  const search = await analyse('spikes', { marks }, {}, 'spike');
  await call('templates.save', templateOf(search.result.searches[0].template, 'Simulated focus', 'spike'));
  await analyse('spikes', { label: 'sharp wave' }, {}, 'sharp wave');
  const proposed = (await events()).filter(({ status }) => status === 'proposed');
  const update = proposed
    .slice(0, 12)
    .map(({ id }, at) => ({ id, status: at < 9 ? 'accepted' : 'rejected' }));
  await edit('Decide on proposals', { update });

  const sortable = (await events()).filter(({ duration, status }) => duration === 0 && status !== 'rejected');
  const { result } = await analyse('sort', { events: spansOf(sortable) });
  await edit('Sort', {
    update: result.classes.flatMap(({ label, members }) =>
      members.map((at) => ({ id: sortable[at].id, label: `spike: ${label}` })),
    ),
  });

  const confirmed = (await events()).filter(({ status }) => status === 'marked' || status === 'accepted');
  const discharges = confirmed.filter(({ duration }) => duration === 0);
  const { label } = discharges[0];
  await analyse('overview', undefined);
  await analyse('f-map', { label, events: discharges.filter((event) => event.label === label) }, {}, label);
  const [{ reference }] = await call('references.list');
  await analyse('alpha', { events: confirmed, reference });
  const quick = { leastSeconds: 20, permutations: 100 };
  await analyse('network', { events: confirmed }, quick);
  await analyse('network-survey', { events: confirmed }, quick);
  await analyse('network-discharges', { events: confirmed, discharges, unreviewed: 0 }, quick);
  await analyse('network-control', { events: confirmed, discharges }, quick);
}

async function readSleepEeg(call, recordingId: string) {
  const { analyse } = about(call, recordingId);
  await analyse('gpfa', { events: [], marks: [] });
  await analyse('bursts', { events: [] }, { clusters: 3 });
  await analyse('spindles', { events: [] });
}

/** What release 0.1.0 did not have. */
async function readFurther(call, routineId: string, sleepId: string) {
  for (const analysis of ['patterns', 'slowing'])
    await about(call, sleepId).analyse(analysis, { events: [] });
  const { analyse, events } = about(call, routineId);
  await analyse('trends', undefined);
  const classes = Map.groupBy(
    (await events()).filter(({ label, status }) => label.startsWith('spike: ') && status !== 'rejected'),
    ({ label }) => label,
  );
  await analyse('source', { classes: [...classes].map(([label, all]) => ({ label, events: spansOf(all) })) });
}

async function fitFmri(call, { id: recordingId, studyId }, file, { scannerSpikes, focusMm }) {
  await about(call, recordingId).edit('Mark spikes', { add: scannerSpikes });
  await call('scanner.clean', { recordingId });
  await call('fmri.addImages', { studyId, kind: 'bold', paths: [file('bold.nii')] });
  await call('fmri.addImages', { studyId, kind: 't1', paths: [file('t1.nii')] });
  await call('fmri.fit', { studyId, conditions: ['spike'], parameters: {} });
  const value = {
    rule: { voxelP: 0.001, clusterRule: 'corrected', clusterP: 0.05, minVoxels: 5 },
    zone: [{ name: 'Sphere 1', spheres: [{ centreMm: focusMm, radiusMm: 20 }] }],
    rulings: {},
  };
  await call('settings.set', { owner: studyId, key: 'fmri.reading', value });
}

async function rateCohort(call, file) {
  const { cohortId } = await call('cohorts.create', { name: 'Simulated cohort' });
  await call('cohorts.add', { cohortId, from: { table: file('participants.tsv') } });
  await call('cohortRuns.start', {
    cohortId,
    analysis: 'bursts',
    parameters: { clusters: 3, shuffles: 100 },
  });
  await call('rating.begin', { cohortId, raters: ['A', 'B'], perCluster: 2 });
  const [{ id: roundId, events }] = await call('rating.rounds', { cohortId });
  for (const rater of [0, 1]) {
    for (let turn = 0; turn < events; turn++)
      await call('blind.answer', { roundId, rater, turn, subjectType: 'sleep', eventType: 'GPFA' });
  }
}

/** `call` is `(route, input) => answer`, and `planted` is what `writeInputs` gave. Gives the study's id. */
export async function fillLibrary(call, folder: string, planted, { version, templateOf }) {
  const file = (name: string) => join(folder, name);
  await call('settings.set', { owner: '', key: 'reader', value: READER });
  const { id, studyId } = await call('studies.openFile', { path: file('routine.edf') });
  await call('studies.setPatient', { studyId, patient: { ...SIMULATED_PATIENT, birthDate: '2003-06-01' } });
  const add = (name: string) => call('studies.openFile', { path: file(name), studyId });
  await readRoutineEeg(call, id, planted.spikes, templateOf);
  const sleep = await add('sleep-1.edf');
  await readSleepEeg(call, sleep.id);
  if (version !== '0.1.0') await readFurther(call, id, sleep.id);
  await fitFmri(call, await add('scanner.edf'), file, planted);
  await rateCohort(call, file);
  await call('references.build', {
    label: { name: 'Simulated reference', population: 'Simulated', credit: '' },
    recordingIds: [],
    paths: [file('healthy-1.edf'), file('healthy-2.edf')],
  });
  for (const impression of IMPRESSIONS) {
    await call('settings.set', { owner: studyId, key: 'report', value: { impression } });
    const { digest, warnings } = await call('report.preview', { studyId, anonymised: false });
    await call('report.sign', { studyId, signedBy: READER, digest, warnings });
  }
  return studyId;
}
