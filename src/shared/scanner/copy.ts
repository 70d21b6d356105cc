import type { Study, StudyRecording } from '../study.ts';

export const CLEANED_SUFFIX = ', cleaned';

/** An original may have other copies too, such as one after ICA. */
export function cleanedCopyOf({ recordings }: Study, originalId: string): StudyRecording | undefined {
  return recordings.find(({ parentId, name }) => parentId === originalId && name.endsWith(CLEANED_SUFFIX));
}

/** The version of a time line in which the EEG during scanning can be read. */
export function readableVersionOf(study: Study, originalId: string): StudyRecording | undefined {
  return cleanedCopyOf(study, originalId) ?? study.recordings.find(({ id }) => id === originalId);
}
