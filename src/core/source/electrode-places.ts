/** Where a recording's electrodes lay, in the head frame. */
import { canonicalElectrode, electrodePosition, isEarElectrode } from '../eeg/electrodes.ts';
import type { Channel } from '../eeg/recording.ts';
import { InputError } from '../errors.ts';
import type { Digitisation } from '../formats/electrode-files.ts';
import { someOf } from '../formats/text.ts';
import {
  type Affine,
  distance,
  IDENTITY,
  point,
  type Point,
  transform,
  translation,
} from '../space/affine.ts';
import { median } from '../stats/descriptive.ts';
import {
  directionFrom,
  headFrameOf,
  rigidMatch,
  sphereThrough,
  STANDARD_SPHERE,
  standardPlace,
  stepFrom,
} from './head-frame.ts';

export interface PlacedElectrode {
  /** Its index in the recording. */
  channel: number;
  mm: Point;
}

export interface ElectrodePlaces {
  electrodes: PlacedElectrode[];
  /** `recording` for those that its own file holds. */
  origin: 'standard' | 'recording' | 'digitised';
  warnings: string[];
}

interface Sighting {
  channel: number;
  standard?: Point;
  measured?: Point;
}

/** From an infant's head to the largest adult's. */
const HEAD_RADIUS_MM = { least: 50, most: 125 };
/** About the spacing of the 10-10 system: a cap is never this far off as a whole. */
const MOST_MISFIT_RADIANS = 0.35;
/** The ears lie well below the middle of the head, so an origin this near to where they should be is theirs. */
const NEAR_HEAD_FRAME_MM = 25;
/** No head is this round, so such positions are a maker's layout, and no better than the standard ones. */
const IDEAL_SPHERE_MM = 0.5;
const FEWEST_TO_MATCH = 6;

const keyOf = (name: string): string =>
  canonicalElectrode(name) ?? name.toUpperCase().replace(/^(EEG|E)?\s*0*(?=\d+$)/, 'E');

function standardPlaceOf({ electrode }: Channel): Point | undefined {
  const ideal = electrodePosition(electrode ?? '');
  return ideal && standardPlace(ideal);
}

function measuredBy(digitisation: Digitisation | null): (channel: Channel) => Point | undefined {
  if (!digitisation) return ({ positionMm }) => positionMm && [...positionMm];
  const places = new Map(digitisation.electrodes.map(({ name, mm }) => [keyOf(name), mm]));
  return ({ label, electrode }) => places.get(keyOf(label)) ?? places.get(electrode ?? '');
}

/** Without landmarks, the named electrodes tell how the file's axes lie; without those, they must be the head's. */
function frameOf(measured: readonly (Sighting & { measured: Point })[]): Affine {
  const { centreMm } = sphereThrough(measured.map((each) => each.measured));
  const named = measured.filter(({ standard }) => standard);
  const frame =
    named.length >= FEWEST_TO_MATCH
      ? rigidMatch(
          named.map((each) => each.measured),
          named.map((each) => each.standard!),
        )
      : translation(point((axis) => STANDARD_SPHERE.centreMm[axis] - centreMm[axis]));
  const moves = measured.map((each) => distance(each.measured, transform(frame, each.measured)));
  return median(moves) < NEAR_HEAD_FRAME_MM ? IDENTITY : frame;
}

function isIdealLayout(places: readonly Point[]): boolean {
  const { centreMm, radiusMm } = sphereThrough(places);
  return places.every((mm) => Math.abs(distance(mm, centreMm) - radiusMm) < IDEAL_SPHERE_MM);
}

/** In the head frame. An electrode that was not measured takes its standard direction from the middle of this head. */
function measuredPlaces(sightings: readonly Sighting[], toHead: Affine): PlacedElectrode[] {
  const inHead = sightings.map(({ measured }) => measured && transform(toHead, measured));
  const { centreMm, radiusMm } = sphereThrough(inHead.filter((mm) => mm !== undefined));
  if (!(radiusMm > HEAD_RADIUS_MM.least && radiusMm < HEAD_RADIUS_MM.most))
    throw new InputError('The electrode positions do not have the size and shape of a head.');
  const usual = sightings.map(
    ({ standard }) => standard && directionFrom(STANDARD_SPHERE.centreMm, standard),
  );
  const misfits = inHead.flatMap((mm, at) =>
    mm && usual[at] ? distance(directionFrom(centreMm, mm), usual[at]) : [],
  );
  if (misfits.length >= FEWEST_TO_MATCH && !(median(misfits) < MOST_MISFIT_RADIANS))
    throw new InputError(
      'The electrode positions do not lie where their names say. Left and right may be swapped in them.',
    );
  return sightings.flatMap(({ channel }, at) => {
    const mm = inHead[at] ?? (usual[at] && stepFrom(centreMm, usual[at], radiusMm));
    return mm ? { channel, mm } : [];
  });
}

/** Every good scalp channel that has a place: from a digitisation, else from the recording's file, else by its name. */
export function placeElectrodes(
  channels: readonly Channel[],
  digitisation: Digitisation | null,
): ElectrodePlaces {
  const measuredOf = measuredBy(digitisation);
  const sightings = channels.flatMap((each, channel): Sighting[] => {
    const { kind, bad, contact, electrode } = each;
    const isRepeat =
      electrode && channels.findIndex((other) => other.electrode === electrode && !other.bad) < channel;
    if (kind !== 'eeg' || bad || contact || isRepeat || isEarElectrode(electrode ?? '')) return [];
    const [standard, measured] = [standardPlaceOf(each), measuredOf(each)];
    return standard || measured ? [{ channel, standard, measured }] : [];
  });
  const measured = sightings.filter(
    (each): each is Sighting & { measured: Point } => each.measured !== undefined,
  );
  const areMostMeasured = measured.length >= Math.max(FEWEST_TO_MATCH, sightings.length / 2);
  if (digitisation && !areMostMeasured) {
    const names = someOf(digitisation.electrodes.map(({ name }) => name));
    throw new InputError(
      `The electrode positions name only ${measured.length} of this recording's channels. They are for ${names}.`,
    );
  }
  const named = sightings.flatMap(({ channel, standard }) => (standard ? { channel, mm: standard } : []));
  const addsNothing = (): boolean =>
    !digitisation &&
    named.length === sightings.length &&
    isIdealLayout(measured.map((each) => each.measured));
  if (!areMostMeasured || addsNothing()) return { electrodes: named, origin: 'standard', warnings: [] };

  const toHead = digitisation?.landmarks ? headFrameOf(digitisation.landmarks) : frameOf(measured);
  const missing = sightings
    .filter((each) => !each.measured)
    .map(({ channel }) => channels[channel].electrode!);
  const warnings = missing.length > 0 ? [`Standard positions stand in for ${someOf(missing)}.`] : [];
  if (digitisation && !digitisation.landmarks && named.length < FEWEST_TO_MATCH)
    warnings.push(
      'The positions come without landmarks, so their x is taken to run to the right and their y to the nose.',
    );
  return {
    electrodes: measuredPlaces(sightings, toHead),
    origin: digitisation ? 'digitised' : 'recording',
    warnings,
  };
}
