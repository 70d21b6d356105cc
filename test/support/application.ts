import { routineEeg } from '../../src/core/simulate/routine.ts';
import { startApplication } from '../../src/main/entry/application.ts';
import { writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { Disk } from '../../src/main/frame/jobs/disk.ts';
import { studiesApi } from '../../src/shared/api/studies.ts';
import { unwrap } from '../../src/shared/outcome.ts';
import { scratchFolder } from './data.ts';

/** The main process on a library of its own, with one simulated recording open: `await using app = await testApplication()`. */
export async function testApplication({ seconds = 60, patient = undefined, annotations = [] } = {}) {
  const folder = scratchFolder();
  const path = folder.file('routine.edf');
  const simulation = routineEeg({ seconds, seed: 1 });
  writeEdf(path, simulation.recording, { patient, events: annotations, startTime: '2024-03-05T09:14:00' });

  const pushes = [];
  const host = { kind: 'browser', push: (message) => pushes.push(message), reveal() {} };
  let application = startApplication(folder.file('library'), host, () => new Disk());
  const call = async (endpoint, input?, reader?) =>
    unwrap(await application.call(endpoint.name, input, reader));
  const { id: recordingId, studyId } = await call(studiesApi.openFile, { path });
  return {
    folder,
    path,
    truth: simulation.events,
    pushes,
    call,
    recordingId,
    studyId,
    async restart() {
      await application.close();
      application = startApplication(folder.file('library'), host, () => new Disk());
    },
    async [Symbol.asyncDispose]() {
      await application.close();
      folder[Symbol.dispose]();
    },
  };
}
