/** Pairs the events of two lists, such as detections with true events or one reader's marks with another's. */
import { endOf, type Span } from './events.ts';

export interface Matching {
  /** Indices into the first and the second list, in the order of the first. */
  pairs: [first: number, second: number][];
  onlyFirst: number[];
  onlySecond: number[];
}

interface Link {
  first: number;
  second: number;
  cost: number;
}

/** Pairs onsets at most `toleranceSeconds` apart, the closest first. Each event is in one pair at most. */
export function matchOnsets(
  first: readonly Pick<Span, 'onset'>[],
  second: readonly Pick<Span, 'onset'>[],
  toleranceSeconds: number,
): Matching {
  const instant = ({ onset }: Pick<Span, 'onset'>): Span => ({ onset, duration: 0 });
  const links = touching(first.map(instant), second.map(instant), toleranceSeconds).map(([a, b]) => ({
    first: a,
    second: b,
    cost: Math.abs(first[a].onset - second[b].onset),
  }));
  return cheapestFirst(links, first.length, second.length);
}

/** Pairs spans that overlap or come within `toleranceSeconds`, the longest overlap first. */
export function matchSpans(first: readonly Span[], second: readonly Span[], toleranceSeconds = 0): Matching {
  const links = touching(first, second, toleranceSeconds).map(([a, b]) => ({
    first: a,
    second: b,
    cost: Math.max(first[a].onset, second[b].onset) - Math.min(endOf(first[a]), endOf(second[b])),
  }));
  return cheapestFirst(links, first.length, second.length);
}

/** Every pair of spans that come within the tolerance, by one sweep along the time line. */
function touching(first: readonly Span[], second: readonly Span[], tolerance: number): [number, number][] {
  const lists = [first, second];
  const starts = lists
    .flatMap((spans, side) => spans.map(({ onset }, index) => ({ onset, side, index })))
    .sort((a, b) => a.onset - b.onset);
  const open: number[][] = [[], []];
  const pairs: [number, number][] = [];
  for (const { onset, side, index } of starts) {
    const other = 1 - side;
    open[other] = open[other].filter((earlier) => onset - endOf(lists[other][earlier]) <= tolerance);
    for (const earlier of open[other]) pairs.push(side === 0 ? [index, earlier] : [earlier, index]);
    open[side].push(index);
  }
  return pairs;
}

function cheapestFirst(links: Link[], firstCount: number, secondCount: number): Matching {
  const firstLeft = new Set(Array(firstCount).keys());
  const secondLeft = new Set(Array(secondCount).keys());
  const pairs: [number, number][] = [];
  for (const { first, second } of links.sort((a, b) => a.cost - b.cost)) {
    if (!firstLeft.has(first) || !secondLeft.has(second)) continue;
    firstLeft.delete(first);
    secondLeft.delete(second);
    pairs.push([first, second]);
  }
  return { pairs: pairs.sort((a, b) => a[0] - b[0]), onlyFirst: [...firstLeft], onlySecond: [...secondLeft] };
}
