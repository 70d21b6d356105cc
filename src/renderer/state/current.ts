import { createContext, use } from 'react';
import type { Study, StudyRecording } from '../../shared/study.ts';

export interface Current {
  study: Study;
  recording: StudyRecording;
}

export const CurrentContext = createContext<Current | undefined>(undefined);

/** The open study and recording. Only for what the shell shows when there is one: all but Studies and Cohorts. */
export function useCurrent(): Current {
  const current = use(CurrentContext);
  if (!current) throw new Error('No recording is open.');
  return current;
}
