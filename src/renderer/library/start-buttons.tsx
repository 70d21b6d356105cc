import { FlaskConical, FolderOpen, FolderPlus } from 'lucide-react';
import type { ReactElement } from 'react';
import { DEMO_TAG, demoApi } from '../../shared/api/demo.ts';
import { JobProgress } from '../analysis/job-progress.tsx';
import { chooseAndAddFolder, chooseAndOpen } from './open.ts';
import { call } from '../state/api.ts';
import { useJob } from '../state/jobs.ts';
import { selectRecording } from '../state/place.ts';
import { Button } from '../ui/button.tsx';

export async function openDemo(): Promise<void> {
  await selectRecording((await call(demoApi.open, undefined)).id, 'review');
}

export function StartButtons(): ReactElement {
  const job = useJob(DEMO_TAG);
  return (
    <>
      <Button variant="primary" icon={FolderOpen} onClick={() => void chooseAndOpen()}>
        Open a recording
      </Button>
      <Button icon={FolderPlus} onClick={() => void chooseAndAddFolder()}>
        Add a folder
      </Button>
      {job ? (
        <JobProgress job={job} />
      ) : (
        <Button icon={FlaskConical} onClick={() => void openDemo()}>
          Try the demo study
        </Button>
      )}
    </>
  );
}
