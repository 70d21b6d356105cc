import { electrodePosition, electrodeSide } from '../../../core/eeg/electrodes.ts';
import { type Connectivity, strongestLinks } from '../../../core/networks/links.ts';
import type { Figure } from '../../figures/figure.ts';
import { heatMap } from '../../figures/heat-map.ts';
import type { Palette } from '../../figures/palette.ts';

const SIDES = ['left', 'midline', 'right'];
const WIDEST = 480;
/** What the labels and the colour bar take from the width, less what the labels take from the height. */
const NOT_SQUARE = 72;
const SCALE_STEP_PERCENT = 5;

/** The top of a colour scale that holds all of the networks, in per cent. */
export function highestPercent(networks: readonly Connectivity[]): number {
  const highest = Math.max(0.01, ...networks.map(({ matrix }) => strongestLinks(matrix)[0].weight));
  return SCALE_STEP_PERCENT * Math.ceil((100 * highest) / SCALE_STEP_PERCENT);
}

/** Left, midline and right, each from front to back, so that a hemisphere's links form a block. */
function anatomicalOrder(electrodes: readonly string[]): number[] {
  const side = (index: number): number =>
    electrodePosition(electrodes[index]) ? SIDES.indexOf(electrodeSide(electrodes[index])) : SIDES.length;
  const front = (index: number): number => electrodePosition(electrodes[index])?.[1] ?? 0;
  return [...electrodes.keys()].sort((a, b) => side(a) - side(b) || front(b) - front(a));
}

export function networkMatrix(
  network: Connectivity,
  palette: Palette,
  room = 360,
  high = highestPercent([network]),
): Figure {
  const order = anatomicalOrder(network.electrodes);
  const axis = { labels: order.map((index) => network.electrodes[index]) };
  const rows = order.map((row) =>
    order.map((column) => (row === column ? NaN : 100 * network.matrix[row][column])),
  );
  const width = Math.min(WIDEST, room);
  const scale = { title: 'Significant epochs (%)', low: 0, high };
  return heatMap({ rows, x: axis, y: axis, scale, width, height: width - NOT_SQUARE }, palette);
}
