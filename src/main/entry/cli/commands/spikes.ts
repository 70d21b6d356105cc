import { byOnset, type EegEvent } from '../../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../../core/eeg/recording.ts';
import { countsAt, eventOf, matchesAbove, type SpikeResult } from '../../../../core/spikes/search.ts';
import spikes from '../../../../core/spikes/spikes.analysis.ts';
import { savedTemplateOf } from '../../../../core/spikes/template-file.ts';
import { InputError } from '../../../../core/errors.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import { METHOD_TITLES, placesOf, SCORE_UNITS, THRESHOLD_RULES } from '../../../../shared/spikes/wording.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { refuseToOverwrite } from '../../../frame/files/overwriting.ts';
import { readTemplateFile, writeTemplateFile } from '../../../methods/spikes/template-files.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { readLabelled } from '../labelled-events.ts';

const MOST_LISTED = 20;

interface Options {
  marks?: string;
  label?: string;
  template?: string;
  saveTemplate?: string;
}

function eventsOf({ searches }: SpikeResult): EegEvent[] {
  return searches
    .flatMap((search) => matchesAbove(search).map((match) => eventOf(match, search.label)))
    .sort(byOnset);
}

function saveTemplate({ searches }: SpikeResult, path: string, recording: RecordingFile): void {
  const [{ template, label }] = searches;
  if (searches.length > 1) warn(`Saved the template of “${label}” only. Choose another with --label.`);
  refuseToOverwrite(path, recording.source!.path);
  writeTemplateFile(path, savedTemplateOf(template!, label, label));
}

function summaryOf(result: SpikeResult): string {
  const unit = SCORE_UNITS[result.method];
  const lines = result.searches.map((search) => {
    const { marked, found, fresh } = countsAt(search, search.threshold);
    const counts = marked > 0 ? `${marked} marked (${found} found again) and ${fresh} new` : `${fresh} found`;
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
  return [
    METHOD_TITLES[result.method],
    ...lines,
    ...(rows.length > 0 ? ['', textTable([['Time', `Score (${unit})`, 'Channel', 'Label'], ...rows])] : []),
    ...(best.length > rows.length
      ? [`and ${counted(best.length - rows.length, 'weaker one')}; --out lists all.`]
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
      .option('--template <file>', 'search with a saved template instead of marks')
      .option('--save-template <file>', 'write the template to a .json file'),
  input({ marks, label, template, saveTemplate: target }: Options, recording) {
    if (marks && template) throw new InputError('Give --marks or --template, not both.');
    if (label && !marks) throw new InputError('--label chooses among marks, so it needs --marks.');
    if (target && !marks && !template)
      throw new InputError('--save-template needs --marks to make one from.');
    if (template) return { template: readTemplateFile(template) };
    return marks ? { marks: readLabelled(marks, label, recording) } : {};
  },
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
    return {
      json: {
        events: eventsOf(result),
        threshold,
        targetElectrode,
        method,
        scoreUnit: SCORE_UNITS[method],
        labels,
        warnings,
      },
      get text() {
        return summaryOf(result);
      },
    };
  },
});
