import { FolderPlus, Trash2, UserPen } from 'lucide-react';
import { studiesApi } from '../../shared/api/studies.ts';
import { type Study, studyTitle, timelineOf } from '../../shared/study.ts';
import { chooseAndOpen } from '../library/open.ts';
import { call } from '../state/api.ts';
import type { Current } from '../state/current.ts';
import { selectRecording } from '../state/place.ts';
import { confirm } from '../ui/dialog.tsx';
import type { Actions } from '../state/actions.ts';
import { editPatient } from '../library/patient-dialog.tsx';

async function deleteStudy(study: Study): Promise<void> {
  // A study's own folder is named by its id.
  const hasImported =
    !study.simulated && study.recordings.some(({ parentId, path }) => !parentId && path.includes(study.id));
  const sources = hasImported
    ? 'So will the recordings that came with it in a bundle or backup.'
    : 'The source files stay where they are.';
  const message = `The events, results, cleaned copies and signed reports of ${studyTitle(study)} will be deleted for good. ${sources}`;
  if (await confirm({ title: 'Delete this study?', message, action: 'Delete', danger: true })) {
    await call(studiesApi.remove, { studyId: study.id });
  }
}

function remaining({ study, recording }: Current): string | undefined {
  return recording.parentId ?? study.recordings.find((other) => timelineOf(other) !== recording.id)?.id;
}

async function removeRecording(current: Current): Promise<void> {
  const { id, name, parentId } = current.recording;
  const message = `${name} leaves the study for good, with its ${parentId ? 'results. The original and its events stay' : 'events, results and cleaned copies. The source file stays where it is'}.`;
  if (!(await confirm({ title: 'Remove this recording?', message, action: 'Remove', danger: true }))) return;
  await selectRecording(remaining(current)!);
  await call(studiesApi.removeRecording, { recordingId: id });
}

export default {
  recording: [
    { title: 'Patient details…', icon: UserPen, order: 10, run: ({ study }) => editPatient(study) },
    { title: 'Add a recording…', icon: FolderPlus, order: 15, run: ({ study }) => chooseAndOpen(study.id) },
    {
      title: 'Remove this recording…',
      icon: Trash2,
      order: 100,
      isShown: (current) => remaining(current) !== undefined,
      run: removeRecording,
    },
  ],
  study: [
    { title: 'Patient details…', icon: UserPen, order: 10, run: editPatient },
    { title: 'Add a recording…', icon: FolderPlus, order: 15, run: (study) => chooseAndOpen(study.id) },
    { title: 'Delete…', icon: Trash2, order: 100, run: deleteStudy },
  ],
} satisfies Actions;
