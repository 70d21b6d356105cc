import { type ReactElement, useMemo } from 'react';
import type { Search } from '../../../core/spikes/search.ts';
import type { Detections } from '../../../shared/spikes/figures/detections.ts';
import { formatNumber } from '../../../shared/format.ts';
import { Slider } from '../../ui/fields.tsx';

const STEP = 0.1;

function scoreRange({ matches, threshold }: Search): number[] {
  const scores = matches.filter(({ marked }) => !marked).map(({ score }) => score);
  return [Math.min, Math.max].map((pick) => scores.reduce((a, b) => pick(a, b), threshold));
}

/** Runs from the weakest match that the search kept to just past the best. */
export function ThresholdSlider(props: {
  found: Detections;
  onChange(threshold: number): void;
}): ReactElement {
  const { search, threshold, unit } = props.found;
  const [lowest, highest] = useMemo(() => scoreRange(search), [search]);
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
