import { LIBRARY } from '../../../shared/api/session.ts';
import { useSetting } from '../../state/settings.ts';

type Panels = Record<'side' | 'strip', boolean>;

const BOTH: Panels = { side: true, strip: true };

/** Which panels share the screen with the traces, and a way to show or hide one. */
export function usePanels(): [Panels, (panel: keyof Panels) => void] {
  const [panels, save] = useSetting(LIBRARY, 'review.panels', BOTH);
  return [panels, (panel) => save({ ...panels, [panel]: !panels[panel] })];
}
