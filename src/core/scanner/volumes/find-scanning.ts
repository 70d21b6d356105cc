/** Finds the runs of scanning in a recording: from markers where there are any, and from the artefact. */
import { type EegEvent, endOf, subtractSpans } from '../../eeg/events.ts';
import type { Recording } from '../../eeg/recording.ts';
import { addMarkedRun, repeatsUnder } from './marked-runs.ts';
import { probeOf, spreadWindows } from './probe.ts';
import { FEWEST_VOLUMES } from './run.ts';
import { repeatsIn, type Scanning } from './scanning.ts';
import { addUnmarkedRuns, type KnownTr, loudSpans } from './unmarked-runs.ts';
import { SAME_TR, scannerMarkers, SLOWEST_UNMARKED_HZ, volumeRuns } from './markers.ts';

/** A quick look, at a few places only, for a gradient artefact that is still there and could be removed. */
export function hasGradientArtefact(recording: Recording, events: readonly EegEvent[]): boolean {
  const probe = probeOf(recording);
  if (!probe) return false;
  const marked = volumeRuns(scannerMarkers(events)).filter(({ onsets }) => onsets.length >= FEWEST_VOLUMES);
  if (marked.slice(0, 3).some((run) => repeatsUnder(probe, run))) return true;
  return (
    probe.rateHz >= SLOWEST_UNMARKED_HZ &&
    spreadWindows(probe.segments, 10, 8).some((window) => {
      const repeats = repeatsIn(probe, window, window.duration);
      return repeats?.period() && repeats.sliceHz();
    })
  );
}

export function findScanning(recording: Recording, events: readonly EegEvent[], known: KnownTr): Scanning {
  const scanning: Scanning = { runs: [], untreated: [], brief: [], warnings: [] };
  const probe = probeOf(recording);
  if (!probe) return scanning;
  const trSeconds = known.given;
  const marked = volumeRuns(events, trSeconds ?? known.ofImages[0]);
  marked.forEach((run, index) => {
    addMarkedRun(scanning, probe, run, marked[index + 1]?.onsets[0] ?? Infinity);
    if (run.named && trSeconds !== undefined && Math.abs(trSeconds / run.trSeconds - 1) > SAME_TR) {
      scanning.warnings.push(
        `The markers are ${run.trSeconds.toFixed(3)} s apart, not ${trSeconds} s as given. The markers were followed.`,
      );
    }
  });
  for (const span of loudSpans(probe, subtractSpans(probe.segments, [...scanning.runs, ...scanning.brief]))) {
    addUnmarkedRuns(scanning, probe, span, known);
  }
  scanning.runs.sort((a, b) => a.onset - b.onset);
  scanning.untreated = scanning.untreated.filter((onset) =>
    scanning.runs.every((run) => onset < run.onset - run.trSeconds / 2 || onset > endOf(run)),
  );
  return scanning;
}
