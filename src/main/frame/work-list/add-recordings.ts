import type { RefusedFile } from '../../../shared/api/work-list.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import { explain } from '../failures.ts';
import type { Disk } from '../jobs/disk.ts';
import type { RecordingFiles } from '../studies/recording-files.ts';
import arrivals from './arrivals.task.ts';

/** Adds files, and the recordings in and under folders. One that fails stops no other. */
export async function addRecordings(
  paths: readonly string[],
  { disk, recordings }: { disk: Disk; recordings: RecordingFiles },
  onAdded = (): void => {},
): Promise<{ recordings: StudyRecording[]; failed: RefusedFile[] }> {
  const added = new Map<string, StudyRecording>();
  const failed: RefusedFile[] = [];
  const refuse = (file: string, error: unknown): void => {
    const { kind, message } = explain(error);
    if (kind === 'cancelled') throw error;
    failed.push({ file, reason: message });
  };
  for (const given of paths) {
    const found = await disk.call(arrivals, 'recordingsAt', given).catch((error) => refuse(given, error));
    failed.push(...(found?.failed ?? []));
    for (const { path } of found?.recordings ?? []) {
      const recording = await recordings.add(path).catch((error) => refuse(path, error));
      if (!recording) continue;
      added.set(recording.id, recording);
      onAdded();
    }
  }
  return { recordings: [...added.values()], failed };
}
