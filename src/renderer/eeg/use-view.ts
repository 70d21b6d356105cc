import { LIBRARY } from '../../shared/api/session.ts';
import { NOMINAL_PIXELS_PER_MM } from '../../shared/figures/page/geometry.ts';
import { timelineOf } from '../../shared/study.ts';
import { firstViewOf, VIEW_SETTING, type ViewSettings } from '../../shared/review/view-settings.ts';
import { useCurrent } from '../state/current.ts';
import { useSetting } from '../state/settings.ts';

/** How the reader views the current recording, and a way to change part of it. */
export function useView(): [ViewSettings, (change: Partial<ViewSettings>) => void] {
  const { recording } = useCurrent();
  const [view, save] = useSetting(
    timelineOf(recording),
    VIEW_SETTING,
    firstViewOf(recording.header.channels),
  );
  return [view, (change) => save({ ...view, ...change })];
}

export function usePixelsPerMm(): [number, (pixelsPerMm: number) => void] {
  return useSetting(LIBRARY, 'pixelsPerMm', NOMINAL_PIXELS_PER_MM);
}
