import { InputError } from '../errors.ts';

/** One second-order section: (b0 + b1/z + b2/z²) ÷ (1 + a1/z + a2/z²). */
export type Section = readonly [b0: number, b1: number, b2: number, a1: number, a2: number];
export type Sections = readonly Section[];

export interface Band {
  /** Omit for a low-pass. */
  lowHz?: number;
  /** Omit for a high-pass. */
  highHz?: number;
}

/** A polynomial in s, as [s², s, 1] coefficients. */
type Quadratic = readonly [number, number, number];

/**
 * The same filter as SciPy's `butter(order, …, output='sos')`. As there, a band-pass of order n has 2n poles.
 */
export function butterworth(order: number, { lowHz, highHz }: Band, rateHz: number): Section[] {
  const [low, high] = [lowHz, highHz].map((hz) => (hz === undefined ? undefined : prewarp(hz, rateHz)));
  const sections: Section[] = [];
  for (let k = 0; k < order / 2; k++) {
    const angle = (Math.PI * (2 * k + 1)) / (2 * order);
    const isReal = 2 * k + 1 === order;
    if (low !== undefined && high !== undefined) sections.push(...bandSections(angle, isReal, low, high));
    else if (low !== undefined) sections.push(edgeSection(angle, isReal, low, 'high-pass'));
    else if (high !== undefined) sections.push(edgeSection(angle, isReal, high, 'low-pass'));
  }
  return sections;
}

export const MAINS_HZ = [50, 60];

/** The same filter as SciPy's `iirnotch`: its −3 dB width is `hz` ÷ `quality`. */
export function notch(hz: number, rateHz: number, quality = 30): Section[] {
  const gain = 1 / (1 + prewarp(hz / quality, rateHz));
  const middle = -2 * gain * Math.cos((2 * Math.PI * hz) / rateHz);
  return [[gain, middle, gain, middle, 2 * gain - 1]];
}

/** How many samples it takes the filter's memory to fade to `remaining` of its size. */
export function settlingSamples(sections: Sections, remaining = 1e-6): number {
  const radii = sections.map(([, , , a1, a2]) => {
    const discriminant = a1 * a1 - 4 * a2;
    return discriminant < 0 ? Math.sqrt(a2) : (Math.abs(a1) + Math.sqrt(discriminant)) / 2;
  });
  return Math.ceil(Math.log(remaining) / Math.log(Math.max(0.5, ...radii)));
}

function prewarp(hz: number, rateHz: number): number {
  if (!(hz > 0 && hz < rateHz / 2)) {
    throw new InputError(
      `A filter at ${hz} Hz cannot be applied at a sampling rate of ${rateHz} Hz: it must lie between 0 and ${rateHz / 2} Hz.`,
    );
  }
  return Math.tan((Math.PI * hz) / rateHz);
}

/** The prototype's pole pair is −sin(angle) ± i·cos(angle). */
function edgeSection(angle: number, isReal: boolean, edge: number, kind: 'low-pass' | 'high-pass'): Section {
  if (isReal) {
    const [b0, b1] = kind === 'low-pass' ? [edge, edge] : [1, -1];
    return [b0 / (edge + 1), b1 / (edge + 1), 0, (edge - 1) / (edge + 1), 0];
  }
  return bilinear(kind === 'low-pass' ? [0, 0, edge ** 2] : [1, 0, 0], [
    1,
    2 * edge * Math.sin(angle),
    edge ** 2,
  ]);
}

function bandSections(angle: number, isReal: boolean, low: number, high: number): Section[] {
  if (low >= high) throw new InputError("A band's lower edge must be below its upper edge.");
  const width = high - low;
  if (isReal) return [bilinear([0, width, 0], [1, width, low * high])];
  const [upper, lower] = bandQuadratics(-Math.sin(angle), Math.cos(angle), low, high);
  // The zeros at 0 Hz go with the lower poles, so that no section has a large gain.
  return [bilinear([1, 0, 0], lower), bilinear([0, 0, width ** 2], upper)];
}

/**
 * A prototype's root p and its conjugate as a band-pass's two quadratics, the higher first: p splits into
 * h ± √(h² − low·high), with h = p·(high − low)/2.
 */
export function bandQuadratics(rootRe: number, rootIm: number, low: number, high: number): Quadratic[] {
  const [re, im] = [(rootRe * (high - low)) / 2, (rootIm * (high - low)) / 2];
  const [squareRe, squareIm] = [re * re - im * im - low * high, 2 * re * im];
  const size = Math.sqrt(Math.hypot(squareRe, squareIm));
  const phase = Math.atan2(squareIm, squareRe) / 2;
  return [1, -1]
    .map((sign): Quadratic => {
      const [poleRe, poleIm] = [re + sign * size * Math.cos(phase), im + sign * size * Math.sin(phase)];
      return [1, -2 * poleRe, poleRe ** 2 + poleIm ** 2];
    })
    .sort((a, b) => b[2] - a[2]);
}

/** Substitutes s = (z − 1) ÷ (z + 1) in an analogue section. */
export function bilinear([n2, n1, n0]: Quadratic, [d2, d1, d0]: Quadratic): Section {
  const scale = 1 / (d2 + d1 + d0);
  return [
    (n2 + n1 + n0) * scale,
    2 * (n0 - n2) * scale,
    (n2 - n1 + n0) * scale,
    2 * (d0 - d2) * scale,
    (d2 - d1 + d0) * scale,
  ];
}
