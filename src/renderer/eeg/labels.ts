/** The labels that a reader marks with, and the colour of every label. */
import { useCallback } from 'react';
import { LABELS } from '../../core/eeg/events.ts';
import { LIBRARY } from '../../shared/api/session.ts';
import type { Palette } from '../../shared/figures/palette.ts';
import { useSetting } from '../state/settings.ts';
import { usePalette } from '../state/theme.ts';

export interface MarkLabel {
  name: string;
  /** A digit, or null. */
  key: string | null;
  /** A place in the palette's series, so that it suits both themes. */
  colour: number;
}

const STANDARD_LABELS: MarkLabel[] = [
  { name: LABELS.spike, key: '1', colour: 6 },
  { name: 'sharp wave', key: '2', colour: 3 },
  { name: LABELS.gpfa, key: '3', colour: 1 },
  { name: LABELS.seizure, key: '4', colour: 4 },
  { name: LABELS.spindle, key: '5', colour: 2 },
  { name: LABELS.artefact, key: '6', colour: 7 },
  { name: LABELS.eyesOpen, key: '7', colour: 5 },
  { name: LABELS.eyesClosed, key: '8', colour: 0 },
  { name: LABELS.sleep, key: '9', colour: 2 },
  { name: 'awake', key: null, colour: 4 },
  { name: LABELS.spikeAndWave, key: null, colour: 6 },
  { name: 'polyspike', key: null, colour: 3 },
  { name: LABELS.slowing, key: null, colour: 5 },
  { name: LABELS.lpd, key: null, colour: 1 },
  { name: LABELS.gpd, key: null, colour: 3 },
  { name: LABELS.lrda, key: null, colour: 0 },
  { name: LABELS.grda, key: null, colour: 2 },
  { name: 'hyperventilation', key: null, colour: 5 },
  { name: 'photic stimulation', key: null, colour: 7 },
];

export function useLabels(): [MarkLabel[], (labels: MarkLabel[]) => void] {
  return useSetting(LIBRARY, 'labels', STANDARD_LABELS);
}

/** A label that the reader has not set up takes a colour from its spelling, so it is the same everywhere. */
export function useLabelColour(): (label: string, palette?: Palette) => string {
  const theme = usePalette();
  const [labels] = useLabels();
  return useCallback(
    (label, { series } = theme) => {
      const spelt = [...label].reduce((sum, character) => sum + character.charCodeAt(0), 0);
      return series[(labels.find(({ name }) => name === label)?.colour ?? spelt) % series.length];
    },
    [labels, theme],
  );
}
