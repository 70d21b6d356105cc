import { useSuspenseQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { z } from 'zod';
import type { Analysis, InputOf, ParametersOf, ResultOf } from '../../core/analysis.ts';
import { CancelledError, messageOf } from '../../core/errors.ts';
import { analysisTag, type JobStatus, runsApi } from '../../shared/api/runs.ts';
import { inputFingerprint, type Run } from '../../shared/study.ts';
import { call, queryClient, queryOf } from '../state/api.ts';
import { useCurrent } from '../state/current.ts';
import { useJob, useJobs } from '../state/jobs.ts';
import { useSetting } from '../state/settings.ts';

export type RunOf<A extends Analysis> = Run<ResultOf<A>, ParametersOf<A>>;

export interface AnalysisState<A extends Analysis> {
  analysis: A;
  /** The newest finished run on the current recording. */
  run: RunOf<A> | null;
  /** True when the recording's file or corrections have changed since that run. */
  isOutdated: boolean;
  job: JobStatus | undefined;
  error: string | undefined;
  /** The parameters that the reader has changed from their defaults; kept with the recording. */
  settings: Partial<ParametersOf<A>>;
  setSettings(settings: Partial<ParametersOf<A>>): void;
  /** Gives the kept run, or null after a failure (see `error`) or a cancel. */
  start(input: InputOf<A>, overrides?: Partial<ParametersOf<A>>): Promise<RunOf<A> | null>;
}

const NO_SETTINGS = {};

/** The tags of the runs whose answers this window is waiting for. */
const awaited = new Set<string>();

// Any other run was started before a reload, or in another tab, and has to be fetched when its job ends.
useJobs.subscribe(({ jobs }, before) => {
  const ended = before.jobs.filter(({ id, tag }) => !awaited.has(tag) && !jobs.some((job) => job.id === id));
  if (ended.length === 0) return;
  void queryClient.invalidateQueries({
    queryKey: runsApi.latest.name.split('.'),
    predicate({ queryKey }) {
      const asked = queryKey.at(-1) as z.input<typeof runsApi.latest.input> | null;
      return ended.some(({ tag }) => asked && tag === analysisTag(asked.recordingId, asked.name, asked.key));
    },
  });
});

/** An analysis of the current recording. Runs under different `key`s, such as labels, are kept side by side. */
export function useAnalysis<A extends Analysis>(analysis: A, key = ''): AnalysisState<A> {
  const { recording } = useCurrent();
  const recordingId = recording.id;
  const tag = analysisTag(recordingId, analysis.name, key);
  const latest = queryOf(runsApi.latest, { recordingId, name: analysis.name, key });
  const run = useSuspenseQuery({ ...latest, structuralSharing: false }).data as RunOf<A> | null;
  const [settings, setSettings] = useSetting<Partial<ParametersOf<A>>>(
    recordingId,
    `analysis.${analysis.name}`,
    NO_SETTINGS,
  );
  const [failure, setFailure] = useState<{ tag: string; message: string }>();

  const start: AnalysisState<A>['start'] = async (input, overrides) => {
    setFailure(undefined);
    awaited.add(tag);
    try {
      const parameters = { ...settings, ...overrides };
      const finished = await call(runsApi.start, {
        recordingId,
        analysis: analysis.name,
        key,
        parameters,
        input,
      });
      queryClient.setQueryData(latest.queryKey, finished);
      return finished as RunOf<A>;
    } catch (error) {
      if (!(error instanceof CancelledError)) setFailure({ tag, message: messageOf(error) });
      return null;
    } finally {
      awaited.delete(tag);
    }
  };
  const isOutdated = run !== null && run.fingerprint !== inputFingerprint(recording);
  const error = failure?.tag === tag ? failure.message : undefined;
  return { analysis, run, isOutdated, job: useJob(tag), error, settings, setSettings, start };
}

/** Runs an analysis for a passing look, keeping nothing. A newer call with the same key cancels the one before. */
export async function compute<A extends Analysis>(
  analysis: A,
  request: { recordingId: string; input: InputOf<A>; parameters?: Partial<ParametersOf<A>>; key?: string },
): Promise<ResultOf<A>> {
  return (await call(runsApi.compute, {
    ...request,
    analysis: analysis.name,
    parameters: request.parameters ?? {},
  })) as ResultOf<A>;
}
