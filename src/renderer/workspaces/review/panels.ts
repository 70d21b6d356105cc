import { LIBRARY } from '../../../shared/api/session.ts';
import { useReview, useReviewStore } from '../../state/review.ts';
import { useSetting } from '../../state/settings.ts';

type Panels = Record<'side' | 'strip', boolean>;

const BOTH: Panels = { side: true, strip: true };

/** Which panels share the screen with the traces, and a way to show or hide one. */
export function usePanels(): [Panels, (panel: keyof Panels) => void] {
  const [panels, save] = useSetting(LIBRARY, 'review.panels', BOTH);
  return [panels, (panel) => save({ ...panels, [panel]: !panels[panel] })];
}

/** Whether the trends take the page's place, and a way to change that. */
export function useFullTrends(): [boolean, () => void] {
  const review = useReviewStore();
  const isFull = useReview((state) => state.areTrendsFull);
  const [panels, toggle] = usePanels();
  const toggleFull = (): void => {
    review.setState({ areTrendsFull: !(isFull && panels.strip) });
    if (!panels.strip) toggle('strip');
  };
  return [isFull, toggleFull];
}
