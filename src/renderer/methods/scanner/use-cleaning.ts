import type { Cleaning } from '../../../core/scanner/cleaning.ts';
import { type JobStatus, runsApi } from '../../../shared/api/runs.ts';
import { CLEAN_RUN, cleanTag, scannerApi } from '../../../shared/scanner/api.ts';
import { areBeatsEdited, heartbeatsIn } from '../../../shared/scanner/beats.ts';
import { cleanedCopyOf } from '../../../shared/scanner/copy.ts';
import { type StudyRecording, timelineOf } from '../../../shared/study.ts';
import { call, useApi } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useJob } from '../../state/jobs.ts';
import { selectRecording, usePlace } from '../../state/place.ts';
import { useSetting } from '../../state/settings.ts';

type Settings = Record<string, unknown>;

interface CleaningState {
  originalId: string;
  copy: StudyRecording | undefined;
  cleaning: Cleaning | undefined;
  /** True when the heartbeats have been edited since the copy was made. */
  isBehind: boolean;
  job: JobStatus | undefined;
  settings: Settings;
  setSettings(settings: Settings): void;
  clean(options?: { findBeatsAgain?: boolean }): Promise<void>;
}

const NO_SETTINGS: Settings = {};

/** The cleaning of the current time line, whichever of its two versions is on the screen. */
export function useCleaning(): CleaningState {
  const { study, recording } = useCurrent();
  const originalId = timelineOf(recording);
  const copy = cleanedCopyOf(study, originalId);
  const run = useApi(runsApi.latest, copy ? { recordingId: copy.id, name: CLEAN_RUN.name } : null).data;
  const cleaning = run?.result as Cleaning | undefined;
  const { events } = useEvents();
  const [settings, setSettings] = useSetting(originalId, `analysis.${CLEAN_RUN.name}`, NO_SETTINGS);
  return {
    originalId,
    copy,
    cleaning,
    isBehind: cleaning !== undefined && areBeatsEdited(cleaning, heartbeatsIn(events)),
    job: useJob(cleanTag(originalId)),
    settings,
    setSettings,
    async clean(options) {
      const { id } = await call(scannerApi.clean, {
        recordingId: originalId,
        parameters: settings,
        ...options,
      });
      // A reader who has gone on to another recording is not pulled back.
      if (usePlace.getState().recordingId === originalId) await selectRecording(id);
    },
  };
}
