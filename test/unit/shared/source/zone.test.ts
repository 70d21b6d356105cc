import { expect, test } from 'vitest';
import { translation } from '../../../../src/core/space/affine.ts';
import { placedOnMap } from '../../../../src/shared/fmri/findings.ts';
import { zoneText } from '../../../../src/shared/fmri/wording.ts';
import { hasSameEvents, zoneOfSource } from '../../../../src/shared/source/zone.ts';

const rise = { side: 'left', lobe: 'temporal', positionMm: [-50, 20, 20], uncertaintyMm: 17.2 };
const zoneOf = (claim: string, toT1: unknown) =>
  zoneOfSource(
    { rise, moment: 'rise', claim } as never,
    { toT1, names: Array.from({ length: 64 }) } as never,
  );

test('a zone is a sphere only for a point in a T1, and otherwise the lobe', () => {
  const toT1 = translation([1, -30, -40]);
  expect(zoneOf('point', toT1).spheres).toEqual([{ centreMm: [-49, -10, -20], radiusMm: 17 }]);
  for (const zone of [zoneOf('lobe', toT1), zoneOf('point', null)])
    expect(zone).toMatchObject({ spheres: [], lobe: { side: 'left', lobe: 'temporal' } });
  expect(zoneText([{ ...zoneOf('point', toT1), isAfterMap: false }])).toBe(
    '17 mm around the source that was fitted to the scalp EEG (64 electrodes), before the map was seen',
  );
});

test('a source is out of date once its class gains, loses or moves an event', () => {
  const isCurrent = (...onsets: number[]) =>
    hasSameEvents(
      { onsets: [1, 2] } as never,
      onsets.map((onset) => ({ onset })),
    );
  expect([isCurrent(2, 1), isCurrent(1), isCurrent(1, 2, 3), isCurrent(1, 3)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test("a source's sphere follows the T1's coregistration onto the map, and one placed on the map stays", () => {
  const [zone, toT1] = [zoneOf('point', translation([0, 0, 0])), translation([4, -6, 10])];
  expect(placedOnMap(zone, toT1).spheres[0].centreMm).toEqual([-54, 26, 10]);
  expect(placedOnMap({ name: 'By hand', spheres: zone.spheres }, toT1).spheres).toEqual(zone.spheres);
});
