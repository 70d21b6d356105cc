/** Ties a BOLD run to the EEG through the times of its volumes. */
import { type EegEvent, endOf } from '../eeg/events.ts';
import { InputError } from '../errors.ts';
import type { RunTiming } from './model/design.ts';

export interface Alignment {
  /** The EEG time of the first image. */
  startSeconds: number;
  /** EEG seconds for each second of the scanner's clock; the two differ by some parts in a million. */
  clockRatio: number;
}

/** More than this between the two TRs means another run, or a wrong header. */
const TR_TOLERANCE = 0.01;

/**
 * `leadVolumes` is how many marked volumes come before the first image (dummy scans that the scanner did not
 * save), or minus the number of images before the first mark. While it is null, the counts must be equal.
 */
export function alignRun(
  name: string,
  { scans, trSeconds }: RunTiming,
  marked: readonly number[],
  leadVolumes: number | null,
): Alignment {
  const markedTr = (marked[marked.length - 1] - marked[0]) / (marked.length - 1);
  if (!(Math.abs(markedTr / trSeconds - 1) <= TR_TOLERANCE)) {
    throw new InputError(
      `${name} has a TR of ${trSeconds} s, but the EEG's volumes are ${markedTr.toFixed(3)} s apart. If they were timed from the artefact, remove the scanner artefacts again, which will now use this TR.`,
    );
  }
  const counts = `${name} has ${scans} volumes and the EEG marks ${marked.length}`;
  if (leadVolumes === null && marked.length !== scans) {
    throw new InputError(
      `${counts}. Say how many marked volumes come before the first image: ${marked.length - scans} if the two end together, 0 if they start together.`,
    );
  }
  const lead = leadVolumes ?? 0;
  if (marked.length - lead < scans)
    throw new InputError(`${counts}, which leaves the last ${scans - marked.length + lead} without EEG.`);
  return { startSeconds: marked[0] + lead * markedTr, clockRatio: markedTr / trSeconds };
}

/** The events that touch the run, each with its time in the scanner's seconds from the first image. */
export function eventsDuringRun<Event extends EegEvent>(
  events: readonly Event[],
  { startSeconds, clockRatio }: Alignment,
  { scans, trSeconds }: RunTiming,
): { inEeg: Event; inRun: EegEvent }[] {
  return events
    .map((inEeg) => ({ inEeg, inRun: { ...inEeg, onset: (inEeg.onset - startSeconds) / clockRatio } }))
    .filter(({ inRun }) => endOf(inRun) >= 0 && inRun.onset < scans * trSeconds);
}
