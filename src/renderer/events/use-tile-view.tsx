import { type ReactElement, useMemo, useState } from 'react';
import type { Span } from '../../core/eeg/events.ts';
import { montageTitle, usableMontage } from '../../core/eeg/montages.ts';
import { isPattern } from '../../core/eeg/reading.ts';
import { onsetSpan } from '../../core/patterns/pattern.ts';
import { humHz } from '../../core/review/mains.ts';
import type { Page } from '../../core/review/page.ts';
import { pagesApi } from '../../shared/api/pages.ts';
import { fittingRowUv, layOutPage } from '../../shared/figures/page/geometry.ts';
import type { StudyEvent } from '../../shared/study.ts';
import { NotchButton } from '../eeg/notch-button.tsx';
import { stepped, UV_PER_MM } from '../eeg/steps.ts';
import { MONTAGE_KEYS, useMontageKeys } from '../eeg/use-montage-keys.ts';
import { useSamples } from '../eeg/use-samples.ts';
import { usePixelsPerMm, useView } from '../eeg/use-view.ts';
import { useCurrent } from '../state/current.ts';
import { useKeys } from '../state/keys.ts';

export const CONTEXT_SECONDS = 1;
const LONGEST_SHOWN_SECONDS = 20;
/** Traces can still be followed at this many times the size that keeps them apart. Set by eye on real seizures. */
const TOLERATED_OVERLAP = 2;

/** A seizure or a run is judged by its onset against the seconds before it. */
export function shownSpan(event: StudyEvent): Span {
  if (isPattern(event)) return onsetSpan(event);
  const duration = Math.min(LONGEST_SHOWN_SECONDS, event.duration + 2 * CONTEXT_SECONDS);
  return { onset: event.onset - CONTEXT_SECONDS, duration };
}

function useShownPage(event: StudyEvent | undefined): Page | undefined {
  const recordingId = useCurrent().recording.id;
  const [{ montage, filters }] = useView();
  const request = event && { recordingId, view: { montage, filters }, span: shownSpan(event) };
  return useSamples(pagesApi.read, request ?? null).data;
}

/** The most sensitive step at which a page can be read in a tile of this height; 0 until that is known. */
function useReadableUvPerMm(page: Page | undefined, height: number): number {
  const [pixelsPerMm] = usePixelsPerMm();
  return useMemo(() => {
    if (!page || height === 0) return 0;
    const { rowHeight } = layOutPage(page, { left: 0, top: 0, width: 0, height });
    const needed = fittingRowUv(page.traces) / TOLERATED_OVERLAP / (rowHeight / pixelsPerMm);
    return UV_PER_MM.find((step) => step >= needed) ?? UV_PER_MM.at(-1)!;
  }, [page, height, pixelsPerMm]);
}

/**
 * The sensitivity of a dialog's tiles, with the keys for it and the montage, and the lines that state both. It is the
 * reader's own, but is lowered for an `example` that would be a tangle, until they press one of its keys.
 */
export function useTileView(
  example: StudyEvent | undefined,
  height: number,
): { uvPerMm: number; viewText: ReactElement } {
  const { channels } = useCurrent().recording.header;
  const [view, changeView] = useView();
  const [isChosen, setIsChosen] = useState(false);
  const page = useShownPage(example);
  const hz = useMemo(() => page && humHz(page), [page]);
  const uvPerMm = Math.max(view.uvPerMm, useReadableUvPerMm(isChosen ? undefined : page, height));
  useMontageKeys();
  const run = (key: string): void => {
    changeView({ uvPerMm: stepped(UV_PER_MM, uvPerMm, key === 'ArrowUp' ? -1 : 1) });
    setIsChosen(true);
  };
  useKeys('View', [{ keys: ['ArrowUp', 'ArrowDown'], label: 'Larger and smaller traces', run }]);
  const viewText = (
    <>
      <p className="hint">
        <kbd>↑</kbd> <kbd>↓</kbd>{' '}
        {uvPerMm > view.uvPerMm ? <strong>{uvPerMm} µV/mm, reduced to fit</strong> : `${uvPerMm} µV/mm`}
      </p>
      <p className="hint">
        <kbd>F1</kbd>–<kbd>{MONTAGE_KEYS.at(-1)}</kbd> {montageTitle(usableMontage(view.montage, channels))}
      </p>
      <NotchButton hz={hz} />
    </>
  );
  return { uvPerMm, viewText };
}
