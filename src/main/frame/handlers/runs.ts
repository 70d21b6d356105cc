import type { z } from 'zod';
import { type Analysis, DEFAULT_SEED, readingWanted } from '../../../core/analysis.ts';
import { analysisTag, runsApi } from '../../../shared/api/runs.ts';
import { parseParameters } from '../../../shared/parameters.ts';
import { misfiledCandidates, proposalsOf } from '../../../shared/proposals.ts';
import { relabellingOf } from '../../../shared/spikes/classes.ts';
import { inputFingerprint, UPKEEP_KEY } from '../../../shared/study.ts';
import { handle, type Services } from './handler.ts';
import { keptReading } from '../reading/kept-reading.ts';
import { requireCleaned } from '../reading/scanner-artefact.ts';
import analyseJob from '../jobs/analyse.job.ts';
import { loadAnalysis } from '../jobs/analyses.ts';

async function analyse(
  request: z.output<typeof runsApi.start.input>,
  services: Services,
  isKept: boolean,
): Promise<{ analysis: Analysis; parameters: Record<string, unknown>; result: unknown }> {
  const analysis = await loadAnalysis(request.analysis);
  const parameters = parseParameters(analysis.parameters, request.parameters);
  const job = { title: analysis.title, tag: analysisTag(request.recordingId, analysis.name, request.key) };
  const givesFindings = isKept && !analysis.isDisplayOnly && request.key !== UPKEEP_KEY;
  if (givesFindings)
    await requireCleaned(services.library.studies.recording(request.recordingId), services, job);
  const wanted = readingWanted(analysis, parameters);
  const reading = wanted && (await keptReading(services, request.recordingId, wanted, job));
  const result = await services.jobs.run(
    analyseJob,
    {
      analysis: analysis.name,
      source: services.recordings.source(request.recordingId),
      parameters,
      input: request.input,
      reading,
    },
    job,
  );
  return { analysis, parameters, result };
}

export default [
  handle(runsApi.start, async (request, services) => {
    const recording = services.library.studies.recording(request.recordingId);
    const { analysis, parameters, result } = await analyse(request, services, true);
    const { name, title, version } = analysis;
    const slot = { studyId: recording.studyId, recordingId: recording.id, name, key: request.key };
    const fingerprint = inputFingerprint(recording);
    const { events, runs } = services.library;
    const misfiled = misfiledCandidates({ name, result }, (key) => runs.latest({ ...slot, key }));
    if (misfiled) {
      services.publish(events.refile(recording.id, misfiled.run.id, misfiled.proposalSet));
      runs.discardResult(misfiled.run);
    }
    const run = runs.save({
      ...slot,
      title,
      version,
      parameters,
      seed: DEFAULT_SEED,
      fingerprint,
      result,
    });
    // Here and not in the window, which may have been reloaded while the job ran.
    for (const proposal of proposalsOf(run, () => events.list(recording.id).events))
      services.publish(events.propose(recording.id, proposal));
    const relabelling = relabellingOf(run, () => events.list(recording.id).events);
    if (relabelling) services.publish(events.edit(recording.id, relabelling));
    return run;
  }),

  handle(runsApi.compute, async (request, services) => (await analyse(request, services, false)).result),

  handle(runsApi.latest, ({ recordingId, name, key }, { library }) =>
    library.runs.latest({ studyId: library.studies.recording(recordingId).studyId, recordingId, name, key }),
  ),
];
