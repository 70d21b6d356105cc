/** Times the volumes of a marked run on the artefact itself, and follows it beyond its markers. */
import { endOf, type Span } from '../../eeg/events.ts';
import { median } from '../../stats/descriptive.ts';
import { follow, matcherFor, steadied } from './alignment.ts';
import type { Repeats } from './period.ts';
import { type Probe, rms, spreadWindows } from './probe.ts';
import { freeSpanAt, AUTOCORRELATION_SECONDS, repeatsIn, runOver, type Scanning } from './scanning.ts';
import { type MarkedRun, SAME_TR, SLACK } from './markers.ts';
import { atSeconds, counted } from '../../wording.ts';

export function addMarkedRun(
  scanning: Scanning,
  probe: Probe,
  marked: MarkedRun,
  nextRunSeconds: number,
): void {
  const { trSeconds, label } = marked;
  const repeats = repeatsUnder(probe, marked);
  if (!repeats) {
    if (!marked.named) return;
    scanning.untreated.push(...marked.onsets);
    scanning.warnings.push(
      `No artefact repeats with the ${marked.onsets.length} “${label}” markers that start ${atSeconds(marked.onsets[0])}; it may have been removed already. Nothing was subtracted on their account.`,
    );
    return;
  }
  if (marked.filled + marked.dropped > 0) {
    scanning.warnings.push(
      `In the run ${atSeconds(marked.onsets[0])}, the “${label}” train was mended: ${counted(marked.filled, 'missing marker')} filled in, ${counted(marked.dropped, 'extra marker')} ignored.`,
    );
  }
  const match = matcherFor(probe, typicalOnset(probe, marked), trSeconds);
  const matches = marked.onsets.map(match);
  const offset = median(matches.map(({ onset }, index) => onset - marked.onsets[index]));
  for (let first = 0, end = 0; first < matches.length; first = Math.max(end, first + 1)) {
    const free = freeSpanAt(scanning, probe, matches[first].onset + trSeconds / 2);
    const belongs = (index: number): boolean =>
      matches[index]?.isLoud && free !== undefined && matches[index].onset + trSeconds / 2 < endOf(free);
    for (end = first; belongs(end);) end++;
    if (!free || end === first) continue;
    const inner = matches.slice(first, end).map(({ onset }) => onset);
    const limit = Math.min(endOf(free), nextRunSeconds) - (1 - SLACK) * trSeconds;
    const before = follow(match, inner[0], -trSeconds, free.onset - SLACK * trSeconds).reverse();
    const all = [...before, ...inner, ...follow(match, inner.at(-1)!, trSeconds, limit)];
    const onsets = steadied(all, probe.rateHz).map((onset) => onset - offset);
    const run = runOver(scanning, probe, onsets, trSeconds, free);
    if (!run) scanning.untreated.push(...onsets);
    else scanning.runs.push({ ...run, sliceHz: repeats.sliceHz(), marker: label, dummies: before.length });
  }
}

/** The artefact under a train of markers, if there is one that repeats with them. */
export function repeatsUnder(probe: Probe, marked: MarkedRun): Repeats | undefined {
  const { onsets, trSeconds, named } = marked;
  const span = { onset: onsets[0], duration: onsets.length * trSeconds };
  const seconds = Math.max(named ? 0 : AUTOCORRELATION_SECONDS, 4 * trSeconds);
  for (const window of spreadWindows([span], seconds, 3)) {
    const repeats = repeatsIn(probe, window, seconds);
    if (!repeats) continue;
    if (!repeats.near(trSeconds) && !(named && areAlike(probe, marked, window))) continue;
    // A stimulus may be as regular as a scanner, so an unknown label must also have the artefact's period.
    const own = named ? undefined : repeats.period();
    if (!own?.isVolume || Math.abs(own.seconds / trSeconds - 1) < SAME_TR) return repeats;
  }
  return undefined;
}

/** Volumes that start a few milliseconds off their beat have no one period, but still match each other. */
function areAlike(probe: Probe, { onsets, trSeconds }: MarkedRun, window: Span): boolean {
  const [first, ...others] = onsets.filter((onset) => onset >= window.onset).slice(0, 3);
  return others.length > 0 && others.map(matcherFor(probe, first, trSeconds)).every(({ isWhole }) => isWhole);
}

/** Of five volumes the second loudest: neither a pause nor a movement. */
function typicalOnset(probe: Probe, { onsets, trSeconds }: MarkedRun): number {
  const loudness = (onset: number): number =>
    rms(probe.read(Math.round(onset * probe.rateHz), Math.round(trSeconds * probe.rateHz)));
  return [0.1, 0.3, 0.5, 0.7, 0.9]
    .map((share) => onsets[Math.floor(share * onsets.length)])
    .map((onset) => ({ onset, size: loudness(onset) }))
    .sort((a, b) => b.size - a.size)[1].onset;
}
