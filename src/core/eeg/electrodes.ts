/**
 * The 10-5 system (Oostenveld and Praamstra 2001) laid out on a unit sphere, with the Fpz–T7–Oz ring on the
 * equator, which is about where it lies on the sphere that best fits a real head.
 */

/** x to the right, y to the nose, z up. */
export type Position = readonly [x: number, y: number, z: number];

/** The 19 electrodes of the 10-20 system. */
export const STANDARD_19: readonly string[] =
  'Fp1 Fp2 F7 F3 Fz F4 F8 T7 C3 Cz C4 T8 P7 P3 Pz P4 P8 O1 O2'.split(' ');

/** Five per cent of the way from nasion to inion, and five per cent of half the head's circumference. */
const POLAR_STEP_DEGREES = 11.25;
const AZIMUTH_STEP_DEGREES = 9;

/** Coronal rows from front to back; the second name is the row's prefix over the temporal lobe. */
const ROWS = 'AFp AF AFF F FFC/FFT FC/FT FCC/FTT C/T CCP/TTP CP/TP CPP/TPP P PPO PO POO'.split(' ');

/** Left-hand places off the rows, as [name, degrees from the vertex, degrees from the nose]. */
const OUTER_PLACES: readonly (readonly [string, number, number])[] = [
  ['Fp1h', 90, 9],
  ['Fp1', 90, 18],
  ['O1', 90, 162],
  ['O1h', 90, 171],
  ['NFp1h', 101.25, 9],
  ['NFp1', 101.25, 18],
  ['OI1', 101.25, 162],
  ['OI1h', 101.25, 171],
  ['N1h', 112.5, 9],
  ['N1', 112.5, 18],
  ['I1', 112.5, 162],
  ['I1h', 112.5, 171],
  ['T1', 108, 68],
  ['A1', 122, 90],
  ['M1', 122, 108],
];

const MIDLINE_ENDS: readonly (readonly [string, number])[] = [
  ['Nz', 112.5],
  ['NFpz', 101.25],
  ['Fpz', 90],
  ['Oz', -90],
  ['OIz', -101.25],
  ['Iz', -112.5],
];

function onSphere(polarDegrees: number, leftwardDegrees: number): Position {
  const polar = (polarDegrees * Math.PI) / 180;
  const azimuth = (leftwardDegrees * Math.PI) / 180;
  return [-Math.sin(polar) * Math.sin(azimuth), Math.sin(polar) * Math.cos(azimuth), Math.cos(polar)];
}

/** A point on the circle through a midline place, a left one and its mirror image. */
function alongRow(middle: Position, left: Position, fraction: number): Position {
  const drop = Math.hypot(middle[1] - left[1], middle[2] - left[2]);
  const radius = (left[0] ** 2 + drop ** 2) / (2 * drop);
  const angle = fraction * Math.atan2(-left[0], radius - drop);
  const share = (radius * (1 - Math.cos(angle))) / drop;
  return [
    -radius * Math.sin(angle),
    middle[1] + share * (left[1] - middle[1]),
    middle[2] + share * (left[2] - middle[2]),
  ];
}

function layOut(): Map<string, Position> {
  const places = new Map<string, Position>();
  const addPair = (leftName: string, [x, y, z]: Position): void => {
    places.set(leftName, [x, y, z]);
    places.set(
      leftName.replace(/\d+/, (number) => String(Number(number) + 1)),
      [-x, y, z],
    );
  };
  ROWS.forEach((row, index) => {
    const [inner, outer = inner] = row.split('/');
    const azimuth = (index + 3) * AZIMUTH_STEP_DEGREES;
    const middle = onSphere((7 - index) * POLAR_STEP_DEGREES, 0);
    places.set(`${inner}z`, [0, middle[1], middle[2]]);
    ['1h', '1', '3h', '3', '5h', '5', '7h', '7'].forEach((suffix, step) => {
      addPair((step < 6 ? inner : outer) + suffix, alongRow(middle, onSphere(90, azimuth), (step + 1) / 8));
    });
    addPair(`${outer}9h`, onSphere(90 + POLAR_STEP_DEGREES, azimuth));
    addPair(`${outer}9`, onSphere(90 + 2 * POLAR_STEP_DEGREES, azimuth));
  });
  for (const [name, polar, azimuth] of OUTER_PLACES) addPair(name, onSphere(polar, azimuth));
  for (const [name, polar] of MIDLINE_ENDS) places.set(name, onSphere(polar, 0));
  return places;
}

const POSITIONS = layOut();
const OLD_NAMES = { T3: 'T7', T4: 'T8', T5: 'P7', T6: 'P8' };
const SPELLINGS = new Map<string, string>([
  ...[...POSITIONS.keys()].map((name) => [name.toUpperCase(), name] as const),
  ...Object.entries(OLD_NAMES),
]);

export const ELECTRODE_NAMES: readonly string[] = [...POSITIONS.keys()];

/** The modern spelling of a bare electrode name in any letter case (`t3` gives `T7`), or null. */
export function canonicalElectrode(name: string): string | null {
  return SPELLINGS.get(name.toUpperCase()) ?? null;
}

export function electrodePosition(name: string): Position | undefined {
  return POSITIONS.get(name);
}

/** Ear lobes and mastoids serve as references; they are no part of the scalp average. */
export function isEarElectrode(name: string): boolean {
  return /^[AM][12]$/.test(name);
}

export function electrodeSide(name: string): 'left' | 'right' | 'midline' {
  const x = electrodePosition(name)?.[0] ?? 0;
  if (Math.abs(x) < 1e-6) return 'midline';
  return x < 0 ? 'left' : 'right';
}

/** The same place on the other side, of an electrode or of each in a pair: `F7-F3` gives `F8-F4`. */
export function mirrorElectrode(name: string): string {
  return name.replace(/\d+/g, (number) => String(Number(number) + (Number(number) % 2 === 1 ? 1 : -1)));
}

/** The angle between two places on the sphere. Neighbours in the 10-20 system are 0.6 to 0.8 apart. */
export function radiansBetween(a: Position, b: Position): number {
  return Math.acos(Math.max(-1, Math.min(1, a[0] * b[0] + a[1] * b[1] + a[2] * b[2])));
}
