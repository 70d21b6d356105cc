/** One page for a presurgical conference: a line and a row of pictures for each kind of discharge. */
import { setTitle } from '../../../shared/fmri/event-sets.ts';
import { capitalised } from '../../../shared/format.ts';
import { InputError } from '../../../core/errors.ts';
import { describeFilters } from '../../../core/review/display-filters.ts';
import { LIGHT } from '../../../shared/figures/palette.ts';
import { conferenceFigures } from '../../../shared/fmri/figures/conference.ts';
import { oneForEachKind, readModels, type StudyFinding } from '../../../shared/fmri/findings.ts';
import { currentModel, type FmriReading, MODEL_RUN, type StudyModel } from '../../../shared/fmri/model.ts';
import {
  classText,
  eventsText,
  mainClusterText,
  namingText,
  orientationText,
  OUTDATED_MAPS,
  ruleText,
  SIDES_ASSUMED,
  zoneText,
} from '../../../shared/fmri/wording.ts';
import type { Block } from '../../frame/report/blocks.ts';
import type { ReportContent } from '../../frame/report/content.ts';
import { subjectLine } from '../../frame/report/identity.ts';
import type { PdfDocument } from '../../frame/report/pdf.ts';

/** In the figures' pixels, on Letter paper: what the rows share, and what each needs for its words. */
const ROOM = { rows: 770, words: 72, leastPictures: 56 };

function findingBlock(finding: StudyFinding, tallest: number, isRadiological?: boolean): Block {
  const { condition, events, model, f } = finding;
  const figures = conferenceFigures(finding, LIGHT, isRadiological);
  const scale = Math.min(1, tallest / Math.max(...figures.map(({ height }) => height)));
  const verdict = finding.class
    ? `${classText(finding)} Zone: ${zoneText(f.zone)}.`
    : 'No irritative zone was placed.';
  const caption = `${capitalised(eventsText(condition, events, model.leftOut))}. ${verdict}`;
  const shrunk = figures.map((figure) => ({
    ...figure,
    width: scale * figure.width,
    height: scale * figure.height,
  }));
  return {
    kind: 'group',
    blocks: [
      { kind: 'heading', level: 3, text: `${capitalised(setTitle(condition))}: ${mainClusterText(finding)}` },
      figures.length > 0 ? { kind: 'figure', figures: shrunk, caption } : { kind: 'text', text: caption },
    ],
  };
}

function keyText(findings: StudyFinding[], isRadiological?: boolean): string {
  const sentences = findings.flatMap(({ model, f }) => [
    ...model.examples.map(
      ({ page, count }) =>
        `EEG: the largest traces of ${count > 1 ? 'the mean event' : 'one event'}; ${page.montageTitle}, ${describeFilters(page.filters)}, negative up.`,
    ),
    'Field: the mean at the peak, against the average.',
    `Slices: through the global maximum, increases warm, decreases cool, the zone green. ${orientationText(isRadiological)}`,
    `Threshold: ${ruleText(f.rule)}.`,
    namingText(model.brain),
    ...(model.areSidesAssumed ? [SIDES_ASSUMED] : []),
  ]);
  return [...new Set(sentences)].join(' ');
}

export function conferencePage({ study, runs, letterhead, paper }: ReportContent): PdfDocument {
  const own = runs.filter(({ name }) => name === MODEL_RUN);
  if (own.length === 0) throw new InputError('Make the maps first.');
  const reading = own[0].choices as FmriReading;
  const models = own.map(({ key, result }) => ({ key, model: currentModel(result as StudyModel) }));
  const findings = oneForEachKind(readModels(models, reading));
  const tallest = Math.max(ROOM.leastPictures, ROOM.rows / findings.length - ROOM.words);
  const isOutdated = findings.some(({ modelKey }) =>
    own.some((run) => run.key === modelKey && run.isOutdated),
  );
  return {
    title: 'EEG-fMRI for the conference',
    subject: subjectLine(study),
    stamps: study.recordings.some(({ header }) => header.simulated) ? ['SIMULATED DATA'] : [],
    paper,
    letterhead,
    blocks: [
      ...(isOutdated ? [{ kind: 'text', text: OUTDATED_MAPS } as const] : []),
      ...findings.map((finding) => findingBlock(finding, tallest, reading.isRadiological)),
      {
        kind: 'text',
        isNote: true,
        text: `${keyText(findings, reading.isRadiological)} A summary, not the signed report.`,
      },
    ],
  };
}
