import { byOnset, type EegEvent, type Span, totalSeconds } from '../../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../../core/eeg/recording.ts';
import { type JobContext, stage } from '../../../../core/analysis.ts';
import { readingOf } from '../../../../core/reading/reading-of.ts';
import { type DischargeTally, tallyOf } from '../../../../core/spikes/rates.ts';
import {
  countsAt,
  doubtedAt,
  eventOf,
  matchesAbove,
  type SpikeResult,
} from '../../../../core/spikes/search.ts';
import spikes, { type SpikeRequest } from '../../../../core/spikes/spikes.analysis.ts';
import { savedTemplateOf } from '../../../../core/spikes/template-file.ts';
import { InputError } from '../../../../core/errors.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import {
  DOUBTS,
  METHOD_TITLES,
  placesOf,
  rateText,
  scoreUnitOf,
  THRESHOLD_RULES,
} from '../../../../shared/spikes/wording.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { refuseToOverwrite } from '../../../frame/files/overwriting.ts';
import { readTemplateFile, writeTemplateFile } from '../../../methods/spikes/template-files.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { readLabelled } from '../labelled-events.ts';

const MOST_LISTED = 20;
const MOST_DOUBTED = { json: 100, text: 5 };
/** Artefacts and runs take longer to find than a template does, so past a routine EEG's length they wait for `--rate`. */
const LONGEST_RATED_SECONDS = 1800;

interface Options {
  marks?: string;
  label?: string;
  rejected?: string;
  template?: string;
  saveTemplate?: string;
  rate?: boolean;
}

async function search(request: SpikeRequest, { rate }: Options, context: JobContext): Promise<SpikeResult> {
  const { recording, input } = request;
  if (!input.template && !input.marks?.length) {
    const { withReading } = await import('../../../../core/first-pass/with-reading.ts');
    return withReading(request, (reading, own) => spikes.run({ ...request, reading }, own), context);
  }
  if (!rate && totalSeconds(recording.segments) > LONGEST_RATED_SECONDS) return spikes.run(request, context);
  const reading = await readingOf(request, stage(context, 0, 0.6));
  return spikes.run({ ...request, reading }, stage(context, 0.6, 1));
}

function eventsOf({ searches }: SpikeResult): EegEvent[] {
  return searches
    .flatMap((search) => matchesAbove(search).map((match) => eventOf(match, search.label)))
    .sort(byOnset);
}

function tallyFor(result: SpikeResult, segments: readonly Span[]): DischargeTally {
  return tallyOf(
    eventsOf(result).map(({ onset }) => onset),
    result,
    segments,
  );
}

/** The best of the waves under the threshold, the best first. */
function doubtedOf({ searches }: SpikeResult, most: number): (EegEvent & { reason: string })[] {
  return searches.flatMap((search) =>
    doubtedAt(search, search.threshold, most).map((match) => ({
      ...eventOf(match, search.label),
      reason: DOUBTS[match.doubt],
    })),
  );
}

function saveTemplate({ searches }: SpikeResult, path: string, recording: RecordingFile): void {
  const [{ template, label }] = searches;
  if (searches.length > 1) warn(`Saved the template of “${label}” only. Choose another with --label.`);
  refuseToOverwrite(path, recording.source!.path);
  writeTemplateFile(path, savedTemplateOf(template!, label, label));
}

function summaryOf(result: SpikeResult, tally: DischargeTally): string {
  const unit = scoreUnitOf(result);
  const lines = result.searches.map((search) => {
    const { marked, found, fresh } = countsAt(search, search.threshold);
    const counts =
      marked > 0 ? `${marked} marked (${found} found again) and ${fresh} more` : `${fresh} found`;
    const place = search.targetElectrode ? `, largest at ${placesOf(search)}` : '';
    const rule = THRESHOLD_RULES[search.thresholdRule];
    return `${search.label}: ${counts}${place}. Threshold ${formatNumber(search.threshold)} ${unit} (${rule}).`;
  });
  const best = eventsOf(result).sort((a, b) => b.score! - a.score!);
  const rows = best
    .slice(0, MOST_LISTED)
    .map(({ onset, score, label, channels }) => [
      elapsedText(onset, 2),
      formatNumber(score),
      channels![0],
      label,
    ]);
  const doubted = doubtedOf(result, MOST_DOUBTED.text).map(({ onset, score, channels, reason }) => [
    elapsedText(onset, 2),
    formatNumber(score),
    channels![0],
    reason,
  ]);
  return [
    METHOD_TITLES[result.method],
    ...lines,
    result.usable ? rateText(tally) : 'Add --rate for the rate outside artefacts, seizures and runs.',
    ...(rows.length > 0 ? ['', textTable([['Time', `Score (${unit})`, 'Channel', 'Label'], ...rows])] : []),
    ...(best.length > rows.length
      ? [`and ${counted(best.length - rows.length, 'weaker one')}; --out lists all.`]
      : []),
    ...(doubted.length > 0
      ? [
          '',
          'Just below the threshold:',
          textTable([['Time', `Score (${unit})`, 'Channel', 'Doubt'], ...doubted]),
        ]
      : []),
  ].join('\n');
}

export default analysisCommand({
  analysis: spikes,
  summary: 'Find spikes like the marked ones, or rank candidates without marks',
  configure: (command) =>
    command
      .option('--marks <table>', 'marked discharges; each label gets a template of its own')
      .option('--label <text>', 'use only the marks with this label')
      .option('--rejected <table>', 'events that are no discharges; those like them are doubted')
      .option('--rate', 'with marks or a template, give the rate of a recording over 30 minutes too')
      .option('--template <file>', 'search with a saved template instead of marks')
      .option('--save-template <file>', 'write the template to a .json file'),
  input({ marks, label, rejected: refused, template, saveTemplate: target }: Options, recording) {
    if (marks && template) throw new InputError('Give --marks or --template, not both.');
    if (label && !marks) throw new InputError('--label chooses among marks, so it needs --marks.');
    if (target && !marks && !template)
      throw new InputError('--save-template needs --marks to make one from.');
    const rejected = refused ? readLabelled(refused, undefined, recording) : [];
    if (template) return { template: readTemplateFile(template), rejected };
    return { marks: marks ? readLabelled(marks, label, recording) : [], rejected };
  },
  run: search,
  events: eventsOf,
  output(result, options, recording) {
    const { method, searches, warnings } = result;
    warnings.forEach(warn);
    if (options.saveTemplate) saveTemplate(result, options.saveTemplate, recording);
    const labels = searches.map((search) => {
      const { label, threshold, thresholdRule, targetElectrode } = search;
      const { marked, found, fresh } = countsAt(search, threshold);
      return { label, threshold, thresholdRule, targetElectrode, marked, marksFound: found, new: fresh };
    });
    const [{ threshold, targetElectrode }] = searches;
    const tally = tallyFor(result, recording.segments);
    return {
      json: {
        events: eventsOf(result).map((event, index) => ({ ...event, within: tally.within[index] })),
        doubted: doubtedOf(result, MOST_DOUBTED.json),
        ...(result.usable && { searchedSeconds: totalSeconds(tally.searched), perMinute: tally.perMinute }),
        threshold,
        targetElectrode,
        method,
        scoreUnit: scoreUnitOf(result),
        labels,
        warnings,
      },
      get text() {
        return summaryOf(result, tally);
      },
    };
  },
});
