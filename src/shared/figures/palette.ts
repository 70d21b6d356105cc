/**
 * The one set of colour tokens. The window exposes each plain colour as a CSS variable (`textMuted` is
 * `--text-muted`); canvases and figures read them here. Hues stay apart under all three colour blindnesses.
 */
export interface Palette {
  /** Behind panels. */
  canvas: string;
  /** Panels, cards, plots and the EEG page. */
  surface: string;
  /** Hovered rows, table heads and wells. */
  surfaceMuted: string;
  border: string;
  borderStrong: string;
  grid: string;
  text: string;
  textMuted: string;
  accent: string;
  accentSoft: string;
  onAccent: string;
  good: string;
  warning: string;
  warningSoft: string;
  danger: string;
  dangerSoft: string;
  left: string;
  right: string;
  midline: string;
  /** ECG and other channels that are not EEG. */
  auxiliary: string;
  /** For classes, groups and labels. */
  series: readonly string[];
  /** Negative to positive, for voltage. */
  diverging: readonly string[];
  /** Low to high, for power and statistics. */
  sequential: readonly string[];
}

const SEQUENTIAL = ['#440154', '#46327e', '#365c8d', '#277f8e', '#1fa187', '#4ac16d', '#a0da39', '#fde725'];
const DIVERGING = ['#1b4f9c', '#3f86c5', '#9cc8e4', '#f5f4f0', '#f6b594', '#da6049', '#a01226'];

export const LIGHT: Palette = {
  canvas: '#f2f4f7',
  surface: '#ffffff',
  surfaceMuted: '#f4f6f9',
  border: '#dde2e9',
  borderStrong: '#b9c2cf',
  grid: '#e6eaf0',
  text: '#172030',
  textMuted: '#566277',
  accent: '#0b6b7c',
  accentSoft: '#e0f1f4',
  onAccent: '#ffffff',
  good: '#0a7250',
  warning: '#855200',
  warningSoft: '#fdf3dc',
  danger: '#b3261e',
  dangerSoft: '#fdebe9',
  left: '#17479e',
  right: '#a8321a',
  midline: '#222b3a',
  auxiliary: '#3c7560',
  series: ['#0072b2', '#d55e00', '#009e73', '#b8558f', '#b97d00', '#3b9bd1', '#6b4fbb', '#6b7280'],
  diverging: DIVERGING,
  sequential: SEQUENTIAL,
};

export const DARK: Palette = {
  canvas: '#0d1117',
  surface: '#151b24',
  surfaceMuted: '#1d2531',
  border: '#293343',
  borderStrong: '#435067',
  grid: '#242d3b',
  text: '#e4e9f1',
  textMuted: '#9aa7bb',
  accent: '#52c3d6',
  accentSoft: '#14343d',
  onAccent: '#06222a',
  good: '#55d0a0',
  warning: '#f0c060',
  warningSoft: '#382c12',
  danger: '#ff8f85',
  dangerSoft: '#3d1c1b',
  left: '#8ab8ff',
  right: '#ffa285',
  midline: '#d5dce8',
  auxiliary: '#7fcbab',
  series: ['#56b4e9', '#f58a42', '#35c79b', '#e08fc0', '#e6b83c', '#9ad4f5', '#a894f0', '#9ca3af'],
  diverging: DIVERGING,
  sequential: SEQUENTIAL,
};

/** The colour a share of the way along a scale of `#rrggbb` stops; shares outside 0 to 1 take the ends. */
export function colourAt(
  scale: readonly string[],
  share: number,
): [red: number, green: number, blue: number] {
  const place = Math.max(0, Math.min(1, share || 0)) * (scale.length - 1);
  const below = Math.min(scale.length - 2, Math.floor(place));
  const [from, to] = [below, below + 1].map((stop) => parseInt(scale[stop].slice(1), 16));
  const blend = (shift: number): number => {
    const start = (from >> shift) & 255;
    return Math.round(start + (place - below) * (((to >> shift) & 255) - start));
  };
  return [blend(16), blend(8), blend(0)];
}

export function cssColourAt(scale: readonly string[], share: number): string {
  return `rgb(${colourAt(scale, share).join(',')})`;
}
