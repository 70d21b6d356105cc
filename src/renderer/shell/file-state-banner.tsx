import { useQuery } from '@tanstack/react-query';
import { type ReactElement, useEffect } from 'react';
import { RECORDING_EXTENSIONS } from '../../shared/api/files.ts';
import { studiesApi } from '../../shared/api/studies.ts';
import { chooseFiles, fileNameOf } from '../files/choose.tsx';
import { call, queryClient, queryOf } from '../state/api.ts';
import { useCurrent } from '../state/current.ts';
import { Button } from '../ui/button.tsx';
import { confirm } from '../ui/dialog.tsx';
import { Banner } from '../ui/layout.tsx';

/** How often a file that is away is looked for. */
const LOOK_AGAIN_MS = 3000;

async function relink(recordingId: string, path: string): Promise<void> {
  if (!(await call(studiesApi.relink, { recordingId, path })).linked) {
    const message = `${fileNameOf(path)} is not the file that this study was made on, so its events may no longer lie on the right moments.`;
    if (!(await confirm({ title: 'Use a different file?', message, action: 'Use this file', danger: true })))
      return;
    await call(studiesApi.relink, { recordingId, path, acceptChange: true });
  }
  await queryClient.invalidateQueries();
}

async function locate(recordingId: string, name: string): Promise<void> {
  const [path] = await chooseFiles({ title: `Find ${name}`, mode: 'file', extensions: RECORDING_EXTENSIONS });
  if (path) await relink(recordingId, path);
}

/** Notices a source file that has moved or changed, or whose drive has dropped or come back. */
export default function FileStateBanner(): ReactElement | null {
  const { id, path } = useCurrent().recording;
  const { data: state } = useQuery({
    ...queryOf(studiesApi.fileState, { recordingId: id }),
    staleTime: 0,
    refetchInterval: (query) => query.state.data === 'missing' && LOOK_AGAIN_MS,
  });
  useEffect(() => {
    // Whatever failed while it was away is asked for again.
    if (state === 'present')
      void queryClient.refetchQueries({
        predicate: (query) => query.state.status === 'error',
        type: 'active',
      });
  }, [state]);
  if (state !== 'missing' && state !== 'changed') return null;
  const actions = (
    <>
      {state === 'changed' && <Button onClick={() => void relink(id, path)}>Use it as it is now…</Button>}
      <Button onClick={() => void locate(id, fileNameOf(path))}>Relink…</Button>
    </>
  );
  return (
    <Banner tone="danger" actions={actions}>
      {path} {state === 'missing' ? 'has moved or is out of reach' : 'has changed since it was added'}. Its
      events and results are safe{state === 'missing' && ', and it will show again if it returns'}.
    </Banner>
  );
}
