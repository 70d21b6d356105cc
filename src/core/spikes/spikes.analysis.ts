import { z } from 'zod';
import { defineAnalysis, type JobContext, stage } from '../analysis.ts';
import { artefactMapOf, usableSpans } from '../eeg/artefact-map.ts';
import { type EegLayout, eegBlocksOf } from '../eeg/eeg-block.ts';
import { byOnset, type EegEvent, LABELS, type Span, totalSeconds } from '../eeg/events.ts';
import { humWarnings } from '../eeg/hum.ts';
import type { Reading } from '../eeg/reading.ts';
import type { Recording } from '../eeg/recording.ts';
import { brainEeg, refuseIntracranial } from '../eeg/scalp.ts';
import { hasContacts } from '../eeg/shafts.ts';
import { InputError } from '../errors.ts';
import { readingOf } from '../reading/reading-of.ts';
import { spreadOut } from '../stats/sampling.ts';
import { FITTED_MODEL } from './candidates/fitted.ts';
import type { CandidateModel } from './candidates/model.ts';
import { candidateSearch, scanCandidates } from './candidates/search.ts';
import { withCompanions } from './companions.ts';
import { layoutOf, narrowedTo, spikeEeg } from './eeg.ts';
import { seedsOf, skipWarnings, whyUnusable } from './marks.ts';
import type { Match, Search, SpikeResult } from './search.ts';
import { fittedTemplate, type SavedTemplate } from './template-file.ts';
import { searchByTemplate } from './template-search.ts';
import { templateSpan } from './template.ts';

/** A slider can go down to as many matches again as the threshold lets through, and at least this many. */
const FEWEST_IN_RESERVE = 100;
const STACKED_ABOVE = 60;
const STACKED_BELOW = 20;

const parameters = z.object({
  method: z.enum(['whitened', 'matched']).default('whitened').meta({
    title: 'Filter, given marks',
    description: 'Whitened uses all electrodes. Matched is the published filter of one channel.',
  }),
  threshold: z.number().positive().optional().meta({
    title: 'Threshold',
    description:
      'In SD of the local background, % for the matched method, or points without marks. Chosen for you when left out.',
  }),
});

export interface SpikeInput {
  /** Each label gets a template of its own. With neither marks nor a template, candidates are ranked. */
  marks?: EegEvent[];
  template?: SavedTemplate;
  /** What candidates are called. */
  label?: string;
  /** The reader's decisions on this recording, which teach the search. To a template, the accepted are marks. */
  accepted?: Span[];
  rejected?: Span[];
}

export interface SpikeRequest {
  recording: Recording;
  parameters: z.output<typeof parameters>;
  input: SpikeInput;
  reading?: Reading;
}

export default defineAnalysis({
  name: 'spikes',
  title: 'Spike detection',
  version: 5,
  reads: 'patterns',
  parameters,
  run: (request: SpikeRequest, context) => findSpikes(request, FITTED_MODEL, context),
});

/** The model is a parameter so that it can be measured on people who were left out of its fit. */
export async function findSpikes(
  request: SpikeRequest,
  model: CandidateModel,
  context: JobContext,
): Promise<SpikeResult> {
  const { recording, input } = request;
  const { method, threshold } = request.parameters;
  const { marks = [], template, label = LABELS.spike } = input;
  const { layout: whole, flat } = layoutOf(recording);
  const layout = template ? narrowedTo(whole, template.channels) : whole;
  const warnings = [...skipWarnings(marks, recording, flat), ...humWarnings(brainEeg(recording))];
  const seeds = template
    ? [{ label: template.label, onsets: [], saved: fittedTemplate(template, layout) }]
    : seedsOf(marks, recording, layout);
  if (marks.length > 0 && seeds.length === 0) {
    throw new InputError(`None of the marks can be used. ${skipWarnings(marks, recording, []).join(' ')}`);
  }
  const [accepted, rejected] = [input.accepted, input.rejected].map((events = []) =>
    events.filter((event) => !whyUnusable(event, recording)).sort(byOnset),
  );

  if (seeds.length === 0) refuseIntracranial(recording.channels);
  // A search by template takes less time than a reading, so it uses one only where that is at hand.
  const reading = seeds.length > 0 ? request.reading : await readingOf(request, stage(context, 0, 0.5));
  const known = reading ?? { artefacts: artefactMapOf([], () => []), patterns: [] };
  const setting = { names: layout.names, reading: known, model, decisions: { accepted, rejected } };
  let found: Omit<Search, 'stack'>[];
  if (seeds.length > 0) {
    found = await searchByTemplate(recording, { layout, method, seeds, rejected }, stage(context, 0, 0.8));
    if (method === 'whitened' && !template && !hasContacts(recording.channels))
      found = await withCompanions(
        found,
        { recording, layout },
        setting,
        stage(context, 0.8, 0.97, 'Searching'),
      );
  } else {
    const blocks = eegBlocksOf(recording.segments, layout);
    const ranking = stage(context, request.reading ? 0 : 0.5, 0.97, 'Ranking sharp transients');
    const joined = candidateSearch(
      await scanCandidates(recording, { layout, blocks, model }, ranking),
      setting,
      label,
    );
    found = [joined.search];
    warnings.push(...joined.warnings);
  }
  const searches = found
    .map((search) => (threshold ? { ...search, threshold, thresholdRule: 'given' as const } : search))
    .map((search) => trimmedAndStacked(search, recording, layout));
  return {
    method: seeds.length > 0 ? method : 'candidates',
    searches,
    rateHz: layout.rateHz,
    recordedSeconds: totalSeconds(recording.segments),
    ...(reading && {
      usable: usableSpans(reading.artefacts, recording.segments),
      patterns: reading.patterns.map(({ onset, duration, label: name }) => ({
        onset,
        duration,
        label: name,
      })),
    }),
    warnings,
  };
}

/** Drops the weakest matches, and reads the waveforms of a sample of the rest. */
function trimmedAndStacked(search: Omit<Search, 'stack'>, recording: Recording, layout: EegLayout): Search {
  const ranked = search.matches.toSorted((a, b) => b.score - a.score);
  const above = ranked.filter(({ score }) => score >= search.threshold);
  const reserve = ranked.slice(above.length, above.length + Math.max(FEWEST_IN_RESERVE, above.length));
  const lowest = reserve.at(-1)?.score ?? 0;
  const eeg = spikeEeg(recording, layout);
  const { before, length } = templateSpan(layout.rateHz);
  const waveformOf = ({ onset, electrode }: Match): Float32Array =>
    eeg
      .read([layout.names.indexOf(electrode)], Math.round(onset * layout.rateHz) - before, length)[0]
      .slice();
  return {
    ...search,
    matches: search.matches.filter(({ score, marked }) => marked || score >= lowest),
    stack: [...spreadOut(above, STACKED_ABOVE), ...reserve.slice(0, STACKED_BELOW)].map((match) => ({
      onset: match.onset,
      score: match.score,
      samples: waveformOf(match),
    })),
  };
}
