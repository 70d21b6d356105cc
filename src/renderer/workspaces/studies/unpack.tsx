import type { ReactElement } from 'react';
import { ARCHIVE_TAG, BACKUP_EXTENSION, BUNDLE_EXTENSION, libraryApi } from '../../../shared/api/library.ts';
import { jobsApi } from '../../../shared/api/runs.ts';
import { workListApi } from '../../../shared/api/work-list.ts';
import { counted, formatMoment } from '../../../shared/format.ts';
import { studyTitle } from '../../../shared/study.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import { chooseFiles } from '../../files/choose.tsx';
import { call } from '../../state/api.ts';
import { useJob } from '../../state/jobs.ts';
import { selectRecording } from '../../state/place.ts';
import { Button } from '../../ui/button.tsx';
import { confirm, Dialog, showDialog } from '../../ui/dialog.tsx';
import { notify } from '../../ui/toast.tsx';

export async function importStudy(): Promise<void> {
  const [path] = await chooseFiles({ title: 'Import a study', mode: 'file', extensions: [BUNDLE_EXTENSION] });
  if (!path) return;
  const studyId = await call(libraryApi.importBundle, { path });
  const studies = await call(workListApi.list, undefined);
  const study = studies.find(({ id }) => id === studyId)!;
  const hasTwin = studies.some(({ id, createdAt }) => id !== studyId && createdAt === study.createdAt);
  const [first] = study.recordings;
  notify(
    `Imported ${studyTitle(study)}${hasTwin ? ', beside the copy that was already here' : ''}.`,
    first && { label: 'Open', run: () => void selectRecording(first.id, 'review') },
  );
}

export async function restoreLibrary(): Promise<void> {
  const [path] = await chooseFiles({
    title: 'Restore a backup',
    mode: 'file',
    extensions: [BACKUP_EXTENSION],
  });
  if (!path) return;
  const { createdAt, studies } = await call(libraryApi.describeBackup, { path });
  const present = counted((await call(workListApi.list, undefined)).length, 'study', 'studies');
  const message = `The backup of ${formatMoment(createdAt)}, with ${counted(studies, 'study', 'studies')}, takes the place of this library, which has ${present}. This one is set aside, not deleted.`;
  if (!(await confirm({ title: 'Restore this backup?', message, action: 'Restore', danger: true }))) return;

  // Edits made meanwhile would go with the old library, so the window waits.
  let stopWaiting = (): void => {};
  void showDialog((close) => {
    stopWaiting = close;
    return <Restoring />;
  });
  const kept = await call(libraryApi.restore, { path }).finally(stopWaiting);
  await showDialog((close) => (
    <Dialog
      title="The backup is restored"
      size="small"
      onClose={() => close()}
      onSubmit={() => close()}
      actions={
        <Button type="submit" variant="primary">
          Continue
        </Button>
      }
    >
      <p>
        The library that it replaced is in this folder. Delete it once you are sure that you do not need it.
      </p>
      <p className="hint" style={{ overflowWrap: 'anywhere' }}>
        {kept}
      </p>
    </Dialog>
  ));
  location.reload();
}

function Restoring(): ReactElement {
  const job = useJob(ARCHIVE_TAG);
  return (
    <Dialog
      title="Restoring the backup"
      size="small"
      onClose={() => job && void call(jobsApi.cancel, { id: job.id })}
    >
      {job && <JobProgress job={job} />}
      <p className="hint">Nothing changes until the whole backup has been checked.</p>
    </Dialog>
  );
}
