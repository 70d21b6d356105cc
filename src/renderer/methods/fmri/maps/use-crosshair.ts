import { useMemo, useState } from 'react';
import type { ThresholdedMap } from '../../../../core/fmri/maps/clusters.ts';
import { highestPointMm } from '../../../../core/fmri/maps/compare.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { useKeys } from '../../../state/keys.ts';

const STEP_MM = 2;
/** For x, y and z: the keys that lower and raise it. */
const AXIS_KEYS = [
  { keys: ['ArrowLeft', 'ArrowRight'], label: 'Left and right' },
  { keys: ['ArrowDown', 'ArrowUp'], label: 'Back and ahead' },
  { keys: ['PageDown', 'PageUp'], label: 'Down and up' },
];

/** At a map's global maximum until the reader moves it; choosing another condition takes it to that one's. */
export function useCrosshair(map: ThresholdedMap, isRadiological = false): [Point, (mm: Point) => void] {
  const [moved, setMoved] = useState<{ on: ThresholdedMap; mm: Point }>();
  const peakMm = useMemo(() => highestPointMm(map), [map]);
  const isSameCondition = moved?.on.fit === map.fit && moved.on.condition === map.condition;
  const atMm = isSameCondition ? moved.mm : peakMm;
  const moveTo = (mm: Point): void => setMoved({ on: map, mm });
  useKeys(
    'Crosshair',
    AXIS_KEYS.map(({ keys, label }, axis) => ({
      keys,
      label,
      run: (key) => {
        const lowers = (key === keys[0]) !== (isRadiological && axis === 0);
        moveTo(atMm.with(axis, atMm[axis] + (lowers ? -STEP_MM : STEP_MM)) as Point);
      },
    })),
  );
  return [atMm, moveTo];
}
