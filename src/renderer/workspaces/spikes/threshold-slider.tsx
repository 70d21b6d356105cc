import type { ReactElement } from 'react';
import type { Detections } from '../../../shared/figures/spikes/detections.ts';
import { formatNumber } from '../../../shared/format.ts';
import { Slider } from '../../ui/fields.tsx';

const STEP = 0.1;

/** Runs from the weakest match that the search kept to just past the best. */
export function ThresholdSlider(props: {
  found: Detections;
  onChange(threshold: number): void;
}): ReactElement {
  const { search, threshold, unit } = props.found;
  const scores = search.matches.filter(({ marked }) => !marked).map(({ score }) => score);
  const [lowest, highest] = [Math.min, Math.max].map((pick) =>
    scores.reduce((a, b) => pick(a, b), search.threshold),
  );
  return (
    <Slider
      label="Threshold"
      layout="inline"
      min={Math.floor(lowest)}
      max={Math.floor(highest) + 1}
      step={STEP}
      value={threshold}
      text={`${formatNumber(threshold)} ${unit}`}
      onChange={props.onChange}
    />
  );
}
