import { useState } from 'react';
import { messageOf } from '../../../core/errors.ts';
import type { Digitisation, Landmarks } from '../../../core/formats/electrode-files.ts';
import analysis, { type ClassOutcome, type SourceResult } from '../../../core/source/source.analysis.ts';
import {
  type CorrectedLandmarks,
  DIGITISATION_SETTING,
  LANDMARKS_SETTING,
  sourceApi,
} from '../../../shared/source/api.ts';
import { hasSameEvents } from '../../../shared/source/zone.ts';
import type { SpikeClass } from '../../../shared/spikes/classes.ts';
import { timelineOf } from '../../../shared/study.ts';
import { useAnalysis } from '../../analysis/use-analysis.ts';
import { queryClient, queryOf, useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useSetting } from '../../state/settings.ts';

/** What the reader has given beyond the recording; null leaves it to the program. */
interface SourceChoices {
  digitisation: Digitisation | null;
  landmarks: Landmarks | null;
}

export interface SourceState extends SourceChoices {
  /** The newest fit of this class. */
  found: { result: SourceResult; outcome: ClassOutcome } | null;
  isOutdated: boolean;
  isRunning: boolean;
  error: string | undefined;
  /** Why the T1 was left out of the last fit. */
  t1Problem: string | undefined;
  /** The fingerprint of the study's T1. */
  t1: string | null;
  /** Keeps the changed choices once a fit has succeeded with them. */
  fit(change?: Partial<SourceChoices>): Promise<boolean>;
}

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function useSource({ label, kept }: Pick<SpikeClass, 'label' | 'kept'>): SourceState {
  const { study, recording } = useCurrent();
  const { run, job, error, start, isOutdated } = useAnalysis(analysis, label);
  const t1 = useLoaded(sourceApi.t1, { studyId: study.id });
  // A setting cannot be null, so false stands for none.
  const [given, setGiven] = useSetting<Digitisation | false>(
    timelineOf(recording),
    DIGITISATION_SETTING,
    false,
  );
  const [corrected, setCorrected] = useSetting<CorrectedLandmarks | false>(
    study.id,
    LANDMARKS_SETTING,
    false,
  );
  const [isReading, setReading] = useState(false);
  const [t1Problem, setT1Problem] = useState<string>();
  const choices = {
    digitisation: given || null,
    landmarks: corrected && corrected.t1 === t1 ? corrected.landmarks : null,
  };
  const basisOf = ({ digitisation, landmarks }: SourceChoices): unknown => [t1, digitisation, landmarks];

  const fit: SourceState['fit'] = async (change) => {
    const { digitisation, landmarks } = { ...choices, ...change };
    setT1Problem(undefined);
    setReading(true);
    const head =
      t1 === null
        ? undefined
        : await queryClient
            .ensureQueryData(queryOf(sourceApi.head, { studyId: study.id, t1 }))
            .catch((failure: unknown) => setT1Problem(messageOf(failure)));
    const finished = await start({
      classes: [{ label, events: kept.map(({ onset, duration }) => ({ onset, duration })) }],
      digitisation,
      imaged: head ? { scalp: head.scalp, landmarks: landmarks ?? head.landmarks } : null,
      basis: basisOf({ digitisation, landmarks }),
    });
    setReading(false);
    if (finished && change?.digitisation !== undefined) setGiven(digitisation ?? false);
    if (finished && change?.landmarks !== undefined)
      setCorrected(t1 !== null && landmarks !== null && { t1, landmarks });
    return finished !== null;
  };

  const found = run && { result: run.result, outcome: run.result.classes[0] };
  return {
    ...choices,
    found,
    isOutdated:
      found !== null &&
      (isOutdated || !hasSameEvents(found.outcome, kept) || !isSame(found.result.basis, basisOf(choices))),
    isRunning: isReading || job !== undefined,
    error,
    t1Problem,
    t1,
    fit,
  };
}
