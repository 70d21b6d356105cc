import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { jobsApi, type JobStatus } from '../../shared/api/runs.ts';
import { call } from '../state/api.ts';
import { IconButton } from '../ui/button.tsx';

export function JobProgress({
  job,
  text = job.step ?? job.title,
}: {
  job: JobStatus;
  text?: string;
}): ReactElement {
  return (
    <div className="job-progress">
      <span className="hint">{text}</span>
      <progress aria-label={job.title} value={job.fraction} />
      <IconButton
        icon={X}
        label={`Cancel: ${job.title}`}
        onClick={() => void call(jobsApi.cancel, { id: job.id })}
      />
    </div>
  );
}
