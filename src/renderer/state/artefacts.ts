import { create } from 'zustand';
import type { ArtefactMap } from '../../core/eeg/artefact-map.ts';
import { LIBRARY } from '../../shared/api/session.ts';
import { useCurrent } from './current.ts';
import { useSetting } from './settings.ts';

/** Filled once the first page is up, so that no page waits for it. */
export const useArtefactStore = create<{ recordingId?: string; map?: ArtefactMap }>(() => ({}));

export function useShowsArtefacts(): [boolean, (shows: boolean) => void] {
  return useSetting(LIBRARY, 'review.artefacts', true);
}

/** The current recording's artefacts with the reader's marks applied, if they are known and to be shown. */
export function useShownArtefacts(): ArtefactMap | undefined {
  const { id } = useCurrent().recording;
  const [shows] = useShowsArtefacts();
  return useArtefactStore(({ recordingId, map }) => (shows && recordingId === id ? map : undefined));
}
