import { z } from 'zod';
import { defineAnalysis, stage } from '../analysis.ts';
import { type EegEvent, LABELS, totalSeconds } from '../eeg/events.ts';
import { humWarnings } from '../eeg/hum.ts';
import type { Recording } from '../eeg/recording.ts';
import { brainEeg } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { searchCandidates } from './candidate-search.ts';
import { spreadOut } from '../stats/sampling.ts';
import { type Layout, layoutOf, narrowedTo, spikeEeg } from './eeg.ts';
import { seedsOf, skipWarnings } from './marks.ts';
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
      'In SD of the local background, or % for the matched method. Chosen from the data when left out.',
  }),
});

export interface SpikeInput {
  /** Each label gets a template of its own. With neither marks nor a template, candidates are ranked. */
  marks?: EegEvent[];
  template?: SavedTemplate;
  /** What candidates are called. */
  label?: string;
}

export default defineAnalysis({
  name: 'spikes',
  title: 'Spike detection',
  version: 3,
  parameters,
  async run(
    request: { recording: Recording; parameters: z.output<typeof parameters>; input: SpikeInput },
    context,
  ): Promise<SpikeResult> {
    const {
      recording,
      parameters: { method, threshold },
      input: { marks = [], template, label = LABELS.spike },
    } = request;
    const { layout: whole, flat } = layoutOf(recording);
    const layout = template ? narrowedTo(whole, template.channels) : whole;
    const warnings = [...skipWarnings(marks, recording, flat), ...humWarnings(brainEeg(recording))];
    const seeds = template
      ? [{ label: template.label, onsets: [], saved: fittedTemplate(template, layout) }]
      : seedsOf(marks, recording, layout);
    if (marks.length > 0 && seeds.length === 0) {
      throw new InputError(`None of the marks can be used. ${skipWarnings(marks, recording, []).join(' ')}`);
    }

    const searching = stage(context, 0, 0.97);
    const candidates = seeds.length > 0 ? null : await searchCandidates(recording, layout, label, searching);
    const found = candidates
      ? [candidates.search]
      : await searchByTemplate(recording, layout, method, seeds, searching);
    const searches = found
      .map((search) => (threshold ? { ...search, threshold, thresholdRule: 'given' as const } : search))
      .map((search) => trimmedAndStacked(search, recording, layout));
    return {
      method: candidates ? 'candidates' : method,
      searches,
      rateHz: layout.rateHz,
      recordedSeconds: totalSeconds(recording.segments),
      warnings: [...warnings, ...(candidates?.warnings ?? [])],
    };
  },
});

/** Drops the weakest matches, and reads the waveforms of a sample of the rest. */
function trimmedAndStacked(search: Omit<Search, 'stack'>, recording: Recording, layout: Layout): Search {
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
