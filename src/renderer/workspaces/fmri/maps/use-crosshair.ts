import { useMemo, useState } from 'react';
import type { ThresholdedMap } from '../../../../core/fmri/maps/clusters.ts';
import { highestPointMm } from '../../../../core/fmri/maps/compare.ts';
import type { Point } from '../../../../core/fmri/space/affine.ts';

/** At a map's global maximum until the reader moves it; choosing another condition takes it to that one's. */
export function useCrosshair(map: ThresholdedMap): [Point, (mm: Point) => void] {
  const [moved, setMoved] = useState<{ on: ThresholdedMap; mm: Point }>();
  const peakMm = useMemo(() => highestPointMm(map), [map]);
  const isSameCondition = moved?.on.fit === map.fit && moved.on.condition === map.condition;
  return [isSameCondition ? moved.mm : peakMm, (mm) => setMoved({ on: map, mm })];
}
