/** Where each channel holds artefact, and of what kind. */
import { byOnset, type EegEvent, endOf, mergeSpans, type Span, subtractSpans } from './events.ts';

/** `marked` is a reader's mark that names no kind. Where kinds overlap, the earlier one here is given. */
export const ARTEFACT_KINDS = ['flat', 'electrode', 'muscle', 'movement', 'eye', 'marked'] as const;
export type ArtefactKind = (typeof ARTEFACT_KINDS)[number];

/** The kinds that hide a fast rhythm, which the eyes are too slow to do. */
export const HIDING_KINDS = ARTEFACT_KINDS.filter((kind) => kind !== 'eye');

/** Start, end, start, end and so on, in milliseconds and in order. A day has up to a million. */
type Edges = Uint32Array;

export interface ArtefactMap {
  /** Named as in an `EegLayout`. */
  channels: string[];
  /** By kind, then by channel. */
  edges: Record<ArtefactKind, Edges[]>;
}

const MS = 1000;

export function artefactMapOf(
  channels: readonly string[],
  spansOf: (kind: ArtefactKind, channel: number) => readonly Span[],
): ArtefactMap {
  const edges = ARTEFACT_KINDS.map((kind) => [
    kind,
    channels.map((_, channel) => edgesOf(spansOf(kind, channel))),
  ]);
  return { channels: [...channels], edges: Object.fromEntries(edges) };
}

function edgesOf(spans: readonly Span[]): Edges {
  const edges: number[] = [];
  for (const span of spans.toSorted(byOnset)) {
    const [start, end] = [Math.max(0, Math.round(span.onset * MS)), Math.round(endOf(span) * MS)];
    if (start <= (edges.at(-1) ?? -1)) edges[edges.length - 1] = Math.max(edges.at(-1)!, end);
    else if (end > start) edges.push(start, end);
  }
  return Uint32Array.from(edges);
}

/** The edges of the stretches that overlap a span or hold an instant. */
function edgesWithin(edges: Edges, span: Span): Edges {
  const countUpTo = (ms: number): number => {
    let [low, high] = [0, edges.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (edges[middle] <= ms) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const last = Math.max(span.onset * MS, endOf(span) * MS - 0.5);
  return edges.subarray(countUpTo(span.onset * MS) & ~1, (countUpTo(last) + 1) & ~1);
}

/** One channel's stretches of one kind, whole; with `within`, only those that reach into it. */
export function artefactSpans(map: ArtefactMap, kind: ArtefactKind, channel: number, within?: Span): Span[] {
  const all = map.edges[kind][channel];
  const edges = within ? edgesWithin(all, within) : all;
  return Array.from({ length: edges.length / 2 }, (_, index) => ({
    onset: edges[2 * index] / MS,
    duration: (edges[2 * index + 1] - edges[2 * index]) / MS,
  }));
}

/** The kind of artefact that a channel has at some time in a span or at an instant; null when it is clean. */
export function artefactOn(
  map: ArtefactMap,
  name: string,
  span: Span,
  kinds: readonly ArtefactKind[] = ARTEFACT_KINDS,
): ArtefactKind | null {
  const channel = map.channels.indexOf(name);
  if (channel < 0) return null;
  return kinds.find((kind) => edgesWithin(map.edges[kind][channel], span).length > 0) ?? null;
}

/** One channel's stretches of any of the kinds, merged. */
export function spoiltSpans(
  map: ArtefactMap,
  channel: number,
  kinds: readonly ArtefactKind[] = ARTEFACT_KINDS,
): Span[] {
  return mergeSpans(kinds.flatMap((kind) => artefactSpans(map, kind, channel)));
}

function unionOf(first: Edges, second: Edges): Edges {
  const union = new Uint32Array(first.length + second.length);
  let [a, b, filled] = [0, 0, 0];
  while (a < first.length || b < second.length) {
    const isFirstNext = b === second.length || first[a] <= second[b];
    const start = isFirstNext ? first[a++] : second[b++];
    const end = isFirstNext ? first[a++] : second[b++];
    if (filled > 0 && start <= union[filled - 1]) union[filled - 1] = Math.max(union[filled - 1], end);
    else {
      union[filled++] = start;
      union[filled++] = end;
    }
  }
  return union.subarray(0, filled);
}

/** As `spoiltSpans`, without an object for each of a day's stretches. */
function spoiltEdges(map: ArtefactMap, channel: number, kinds: readonly ArtefactKind[]): Edges {
  return kinds.reduce<Edges>((union, kind) => unionOf(union, map.edges[kind][channel]), new Uint32Array());
}

/** For how long one channel has any of the kinds. */
export function spoiltSeconds(map: ArtefactMap, channel: number, kinds: readonly ArtefactKind[]): number {
  return (
    spoiltEdges(map, channel, kinds).reduce((ms, edge, index) => ms + (index % 2 ? edge : -edge), 0) / MS
  );
}

/** Where more than `share` of the channels have one of the kinds at once. */
export function widespreadSpans(
  map: ArtefactMap,
  share: number,
  kinds: readonly ArtefactKind[] = ARTEFACT_KINDS,
): Span[] {
  const byChannel = map.channels.map((_, channel) => spoiltEdges(map, channel, kinds));
  // Twice the time, plus one for a start, so that a plain sort puts an end before a start at the same moment.
  const changes = new Float64Array(byChannel.reduce((count, { length }) => count + length, 0));
  let filled = 0;
  for (const edges of byChannel) edges.forEach((ms, index) => (changes[filled++] = 2 * ms + 1 - (index % 2)));
  const fewest = Math.floor(share * map.channels.length) + 1;
  const spans: Span[] = [];
  let [count, since] = [0, 0];
  for (const change of changes.sort()) {
    const ms = Math.floor(change / 2);
    if (change % 2 === 1) {
      if (++count === fewest) since = ms;
    } else if (count-- === fewest) spans.push({ onset: since / MS, duration: (ms - since) / MS });
  }
  return mergeSpans(spans, 0.5 / MS);
}

/** For each of equal steps along the recording, the share of its channels' time that holds artefact. */
export function spoiltShares(map: ArtefactMap, durationSeconds: number, steps: number): Float32Array {
  const shares = new Float32Array(steps);
  const perSecond = steps / durationSeconds;
  for (const span of map.channels.flatMap((_, channel) => spoiltSpans(map, channel))) {
    const [from, to] = [span.onset * perSecond, Math.min(steps, endOf(span) * perSecond)];
    for (let step = Math.floor(from); step < to; step++) {
      shares[step] += (Math.min(to, step + 1) - Math.max(from, step)) / map.channels.length;
    }
  }
  return shares;
}

/** Time cannot be used when more than this share of the channels hold artefact. */
const MOST_SPOILT_SHARE = 0.5;

/** What is left of `spans` where at least half of the channels are free of the kinds. */
export function usableSpans(
  map: ArtefactMap,
  spans: readonly Span[],
  kinds?: readonly ArtefactKind[],
): Span[] {
  return subtractSpans(spans, widespreadSpans(map, MOST_SPOILT_SHARE, kinds));
}

/** One event for each stretch in which a kind stays on the same channels, in order of onset. */
export function artefactEvents(map: ArtefactMap): (EegEvent & { label: ArtefactKind; channels: string[] })[] {
  return ARTEFACT_KINDS.flatMap((kind) => {
    const parts = map.channels.flatMap((name, channel) =>
      artefactSpans(map, kind, channel).map((span) => ({ ...span, name })),
    );
    return [...Map.groupBy(parts, ({ onset, duration }) => `${onset} ${duration}`).values()].map((same) => ({
      onset: same[0].onset,
      duration: same[0].duration,
      label: kind,
      channels: same.map(({ name }) => name),
    }));
  }).sort(byOnset);
}
