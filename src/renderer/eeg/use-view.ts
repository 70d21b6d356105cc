import { LIBRARY } from '../../shared/api/session.ts';
import { NOMINAL_PIXELS_PER_MM } from '../../shared/figures/page/geometry.ts';
import { timelineOf } from '../../shared/study.ts';
import { DEFAULT_VIEW_SETTINGS, VIEW_SETTING, type ViewSettings } from '../../shared/review/view-settings.ts';
import { useCurrent } from '../state/current.ts';
import { useSetting } from '../state/settings.ts';

/** How the reader views the current recording, and a way to change part of it. */
export function useView(): [ViewSettings, (change: Partial<ViewSettings>) => void] {
  const [view, save] = useSetting(timelineOf(useCurrent().recording), VIEW_SETTING, DEFAULT_VIEW_SETTINGS);
  return [view, (change) => save({ ...view, ...change })];
}

export function usePixelsPerMm(): [number, (pixelsPerMm: number) => void] {
  return useSetting(LIBRARY, 'pixelsPerMm', NOMINAL_PIXELS_PER_MM);
}
