/** The values of `--zone`: `[LABEL=]PLACE`, where a place is `x,y,z[,radius]`, `left-temporal` or a mask's file. */
import { existsSync } from 'node:fs';
import { LOBES } from '../../../core/anatomy/lobes.ts';
import { InputError } from '../../../core/errors.ts';
import { FIRST_RADIUS_MM } from '../../../core/fmri/maps/concordance.ts';
import { someOf } from '../../../core/formats/text.ts';
import { kindOfSet } from '../../../shared/fmri/event-sets.ts';
import type { ZonePart } from '../../../shared/fmri/model.ts';
import { type MapSpace, readZoneMask } from '../../methods/fmri/zone-mask.ts';

/** A mask can be placed only once the maps are made. */
type PendingPart = (space: MapSpace) => Promise<ZonePart>;

function partAt(place: string, kind: string | undefined): PendingPart {
  const named = { name: place, kind };
  const [x, y, z, radiusMm = FIRST_RADIUS_MM, ...more] = place
    .split(',')
    .map((text) => (text.trim() ? Number(text) : NaN));
  if ([x, y, z].every(Number.isFinite) && radiusMm > 0 && more.length === 0)
    return async () => ({ ...named, placedBy: 'sphere', spheres: [{ centreMm: [x, y, z], radiusMm }] });
  const [, sideWord, lobeWord] = /^(\w+)[- _](\w+)$/.exec(place.toLowerCase()) ?? [];
  const side = (['left', 'right', 'bilateral'] as const).find((each) => each === sideWord);
  const lobe = LOBES.find((each) => each === lobeWord);
  if (side && lobe) return async () => ({ ...named, placedBy: 'lobe', spheres: [], lobe: { side, lobe } });
  if (existsSync(place))
    return async (space) => ({ ...named, placedBy: 'mask', spheres: await readZoneMask(place, space) });
  throw new InputError(
    `--zone ${place} is neither a sphere (x,y,z,radius in mm), a side and lobe (left-temporal) nor a file that exists.`,
  );
}

/** Without a label, a part serves every condition. */
export function parseZone(text: string, conditions: readonly string[]): PendingPart {
  const split = existsSync(text) ? -1 : text.indexOf('=');
  if (split < 0) return partAt(text, undefined);
  const label = conditions.find((name) => text.startsWith(`${name}=`));
  if (label === undefined)
    throw new InputError(
      `--zone names “${text.slice(0, split)}”, but the events are labelled ${someOf(conditions)}.`,
    );
  return partAt(text.slice(label.length + 1), kindOfSet(label));
}
