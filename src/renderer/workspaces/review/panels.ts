import { LIBRARY } from '../../../shared/api/session.ts';
import { useKept } from '../../analysis/use-kept.ts';
import { useSetting } from '../../state/settings.ts';

type Panels = Record<'side' | 'strip', boolean>;

const BOTH: Panels = { side: true, strip: true };

/** Which panels share the screen with the traces, and a way to show or hide one. */
export function usePanels(): [Panels, (panel: keyof Panels) => void] {
  const [panels, save] = useSetting(LIBRARY, 'review.panels', BOTH);
  return [panels, (panel) => save({ ...panels, [panel]: !panels[panel] })];
}

/** Whether the trends fill most of the screen. Each start begins with the strip, which leaves the room to the EEG. */
export function useFullTrends(): [boolean, () => void] {
  const [isFull, setFull] = useKept('review.fullTrends', false);
  const [panels, toggle] = usePanels();
  const toggleFull = (): void => {
    setFull(!(isFull && panels.strip));
    if (!panels.strip) toggle('strip');
  };
  return [isFull, toggleFull];
}
