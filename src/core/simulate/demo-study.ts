/** The simulated patient of the demo study, who has the two foci of `TWO_FOCI`. */
import { byOnset, type EegEvent, endOf, LABELS } from '../eeg/events.ts';
import { Random } from '../stats/random.ts';
import { TWO_FOCI } from './discharges.ts';
import type { Simulation } from './plant.ts';
import { routineEeg, simulationOf } from './routine.ts';
import { absence, focalSeizure } from './seizures.ts';

/** The fMRI run during the scanner recording. `firstVolumeSeconds` is on the EEG's time line. */
export const DEMO_RUN = { trSeconds: 2, volumes: 150, slices: 30, firstVolumeSeconds: 6 } as const;

const RUN_SPAN = { onset: DEMO_RUN.firstVolumeSeconds, duration: DEMO_RUN.volumes * DEMO_RUN.trSeconds };

const EYES_OPEN = [70, 250, 430].map((onset) => ({ onset, duration: 50 }));

/** What the technologist notes during the routine recording. */
export const DEMO_EYE_MARKS: readonly EegEvent[] = [
  { onset: 0, duration: 0, label: LABELS.eyesClosed },
  ...EYES_OPEN.flatMap((span) => [
    { onset: span.onset, duration: 0, label: LABELS.eyesOpen },
    { onset: endOf(span), duration: 0, label: LABELS.eyesClosed },
  ]),
];

export function demoRoutineEeg(): Simulation {
  return routineEeg({ seconds: 600, seed: 22, eyesOpen: EYES_OPEN, blinksPerMinute: 16 });
}

/** Five minutes with a left temporal seizure and an absence, which no one patient would be likely to have both of. */
export function demoSeizuresEeg(): Simulation {
  const { recording, events } = routineEeg({ seconds: 300, seed: 19, foci: [], blinksPerMinute: 6 });
  const random = new Random(19);
  const seizures = simulationOf(recording, [
    focalSeizure(recording.channels, 80, 42, random),
    absence(recording.channels, 220, 12, random),
  ]);
  return { ...seizures, events: [...events, ...seizures.events].sort(byOnset) };
}

/** What the scanner recording would be without the scanner. */
export function demoEegUnderScanner(): Simulation {
  return routineEeg({
    seconds: endOf(RUN_SPAN) + 6,
    seed: 2,
    rateHz: 250,
    ecg: false,
    spikesPerMinute: 4,
    blinksPerMinute: 2,
    musclePerMinute: 0.4,
  });
}

/** The true spikes during the run, labelled by focus, with onsets counted from the first volume. */
export function demoRunSpikes(): EegEvent[] {
  return demoEegUnderScanner()
    .events.filter(({ label }) => TWO_FOCI.some((focus) => focus.label === label))
    .map((event) => ({ ...event, onset: event.onset - RUN_SPAN.onset }))
    .filter(({ onset }) => onset >= 0 && onset < RUN_SPAN.duration);
}
