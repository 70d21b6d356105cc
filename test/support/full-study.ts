/** A simulated study with events, an undo history, a run, settings and a signed report, made through the window's own calls. */
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { eventsApi } from '../../src/shared/api/events.ts';
import { reportApi } from '../../src/shared/api/report.ts';
import { runsApi } from '../../src/shared/api/runs.ts';
import { LIBRARY, READER_SETTING, settingsApi } from '../../src/shared/api/session.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import { svgFigure } from '../../src/shared/figures/figure.ts';
import { EMPTY_DRAFT } from '../../src/shared/report.ts';

export const SIMULATED_PATIENT = {
  name: 'Quillfeather Simulé',
  code: 'SIM-90417',
  birthDate: '1990-06-01',
  sex: 'F',
};
export const IMPRESSION = 'Simulated discharges in a simulated recording.';
const ELECTRODES = ['F7', 'F4', 'T7', 'Cz', 'O1', 'O2'];

export function writeSmallRecording(path: string) {
  const { recording } = routineEeg({ seconds: 30, seed: 1, rateHz: 100, electrodes: ELECTRODES, ecg: false });
  writeEdf(path, recording, { simulated: true, startTime: '2024-03-05T09:14:00' });
}

/** `call` is `(endpoint, input) => answer`. Leaves one edit undone, so that there is something to redo. */
export async function makeFullStudy(call, path: string) {
  await call(settingsApi.set, { owner: LIBRARY, key: READER_SETTING, value: 'Test reader' });
  const { id: recordingId, studyId } = await call(studiesApi.openFile, { path });
  await call(studiesApi.setPatient, { studyId, patient: SIMULATED_PATIENT });
  const edit = (description: string, change: object) =>
    call(eventsApi.edit, { recordingId, description, ...change });
  const spikes = [4, 12.5, 21].map((onset) => ({ onset, duration: 0, label: 'spike', channels: ['F7'] }));
  await edit('Mark spike', { add: spikes.slice(0, 1) });
  const parameters = { leastSeconds: 20, permutations: 100 };
  const run = await call(runsApi.start, {
    recordingId,
    analysis: 'network',
    parameters,
    input: { events: [] },
  });
  const { put } = await call(eventsApi.propose, {
    recordingId,
    proposalSet: 'spikes',
    runId: run.id,
    events: spikes.slice(1),
  });
  await edit('Accept spike', { update: [{ id: put[0].id, status: 'accepted' }] });
  await edit('Delete spike', { remove: [put[1].id] });
  await call(eventsApi.undo, { recordingId });

  const figure = svgFigure(40, 40, '<circle cx="20" cy="20" r="15"/>');
  await call(reportApi.addFigure, { studyId, title: 'A disc', caption: '', figure });
  await call(settingsApi.set, { owner: recordingId, key: 'networks.tab', value: 'control' });
  await call(settingsApi.set, {
    owner: studyId,
    key: 'report',
    value: { ...EMPTY_DRAFT, impression: IMPRESSION },
  });
  const { digest } = await call(reportApi.preview, { studyId, anonymised: false });
  await call(reportApi.sign, { studyId, signedBy: 'Test reader', digest });
  return { studyId, recordingId };
}
