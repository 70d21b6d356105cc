/** A stretch of time, in seconds from the first sample on the real time line (gaps included). */
export interface Span {
  onset: number;
  duration: number;
}

/** A mark, an annotation or a detection. A spike's onset is its peak. */
export interface EegEvent extends Span {
  label: string;
  score?: number;
  /** Electrode names or channel labels; absent means all channels. */
  channels?: string[];
}

/** Labels that the analyses read or write. Users may add any others. */
export const LABELS = {
  spike: 'spike',
  gpfa: 'GPFA',
  burst: 'burst',
  spindle: 'spindle',
  seizure: 'seizure',
  spikeAndWave: 'spike-and-wave',
  lpd: 'LPD',
  gpd: 'GPD',
  lrda: 'LRDA',
  grda: 'GRDA',
  slowing: 'slowing',
  artefact: 'artefact',
  clean: 'clean',
  eyesOpen: 'eyes open',
  eyesClosed: 'eyes closed',
  sleep: 'sleep',
  volume: 'volume',
  heartbeat: 'heartbeat',
} as const;

export function endOf(span: Span): number {
  return span.onset + span.duration;
}

/** Whether two spans or instants overlap or meet. */
export function touches(a: Span, b: Span): boolean {
  return a.onset <= endOf(b) && endOf(a) >= b.onset;
}

export function byOnset(a: Span, b: Span): number {
  return a.onset - b.onset;
}

export function totalSeconds(spans: readonly Span[]): number {
  return spans.reduce((sum, span) => sum + span.duration, 0);
}

/** Sorted, disjoint spans; those at most `joinSeconds` apart become one. */
export function mergeSpans(spans: readonly Span[], joinSeconds = 0): Span[] {
  const merged: Span[] = [];
  for (const span of spans.toSorted(byOnset)) {
    const last = merged.at(-1);
    if (last && span.onset - endOf(last) <= joinSeconds) {
      last.duration = Math.max(last.duration, endOf(span) - last.onset);
    } else merged.push({ onset: span.onset, duration: span.duration });
  }
  return merged;
}

/** What is left of `spans` once `holes` are cut out. */
export function subtractSpans(spans: readonly Span[], holes: readonly Span[]): Span[] {
  const cuts = mergeSpans(holes);
  const left: Span[] = [];
  let first = 0;
  for (const span of mergeSpans(spans)) {
    let onset = span.onset;
    while (first < cuts.length && endOf(cuts[first]) <= onset) first++;
    for (let i = first; i < cuts.length && cuts[i].onset < endOf(span); i++) {
      if (cuts[i].onset > onset) left.push({ onset, duration: cuts[i].onset - onset });
      onset = Math.max(onset, endOf(cuts[i]));
    }
    if (onset < endOf(span)) left.push({ onset, duration: endOf(span) - onset });
  }
  return left;
}

export function intersectSpans(a: readonly Span[], b: readonly Span[]): Span[] {
  return subtractSpans(a, subtractSpans(a, b));
}
