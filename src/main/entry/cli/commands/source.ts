import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InvalidArgumentError } from 'commander';
import type { JobContext } from '../../../../core/analysis.ts';
import { InputError } from '../../../../core/errors.ts';
import { LANDMARKS, type Landmarks } from '../../../../core/formats/electrode-files.ts';
import { parseDecimal } from '../../../../core/formats/text.ts';
import type { FittedMoment } from '../../../../core/source/locate.ts';
import analysis, { type SourceResult } from '../../../../core/source/source.analysis.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { SIDES_ASSUMED } from '../../../../shared/fmri/wording.ts';
import type { HeadImage } from '../../../../shared/source/api.ts';
import {
  headlineOf,
  MOMENT_COLUMNS,
  momentRows,
  qualifyingSentences,
  shownFit,
} from '../../../../shared/source/wording.ts';
import { sourceInT1 } from '../../../../shared/source/zone.ts';
import { temporaryFolderBeside } from '../../../frame/files/temporaries.ts';
import { readPositionFile } from '../../../methods/source/position-files.ts';
import readHead from '../../../methods/source/read-head.job.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { withDicomConverted } from '../dicom-arguments.ts';
import { readLabelled } from '../labelled-events.ts';

interface SourceOptions extends Partial<Landmarks> {
  events: string;
  label?: string;
  electrodes?: string;
  t1?: string;
}

function parsePoint(text: string): Point {
  const numbers = text.split(',').map(parseDecimal);
  if (numbers.length === 3 && numbers.every(Number.isFinite)) return numbers as Point;
  throw new InvalidArgumentError("Give x,y,z in the T1's mm, such as 0,85,-35.");
}

async function headOf(t1: string, context: JobContext): Promise<HeadImage> {
  using folder = temporaryFolderBeside(join(tmpdir(), 'head'));
  const images = await withDicomConverted({ bold: [], t1 }, folder.path, context);
  const head = await readHead.run(images.t1!, context);
  [...images.warnings, ...(head.areSidesAssumed ? [SIDES_ASSUMED] : [])].forEach(warn);
  return head;
}

function fitJson(fit: FittedMoment): object {
  const { positionMm, goodness, side, lobe, neighbours, orientation, seconds, resamplingMm, uncertaintyMm } =
    fit;
  return { positionMm, goodness, side, lobe, neighbours, orientation, seconds, resamplingMm, uncertaintyMm };
}

function jsonOf(result: SourceResult): object {
  const { classes, names, origin, sphere, landmarks, warnings } = result;
  return {
    sources: classes.flatMap(({ label, averaged, source }) => {
      if (!source) return [];
      const { claim, moment, rise, peak } = source;
      const t1Mm = sourceInT1(source, result);
      return {
        label,
        ...fitJson(shownFit(source)),
        claim,
        moment,
        t1Mm,
        events: averaged,
        rise: fitJson(rise),
        peak: fitJson(peak),
      };
    }),
    refused: classes.flatMap(({ label, reason }) => (reason ? { label, reason } : [])),
    electrodes: names.length,
    positions: origin,
    sphere,
    landmarks,
    warnings,
  };
}

function textOf(result: SourceResult): string {
  const parts = result.classes.map((outcome) => {
    const { label, source } = outcome;
    const details = source
      ? [...qualifyingSentences(outcome, source, result), textTable([MOMENT_COLUMNS, ...momentRows(source)])]
      : [];
    return [label, headlineOf(outcome), ...details].join('\n');
  });
  return parts.join('\n\n');
}

export default analysisCommand({
  analysis,
  summary: 'Fit a source to each class of discharges',
  configure: (command) =>
    command
      .requiredOption('--events <table>', 'the discharges, each at its peak; each label is a class')
      .option('--label <text>', 'fit only the events with this label')
      .option('--electrodes <file>', 'digitised positions: .bvef, electrodes.tsv, .sfp or .elc')
      .option('--t1 <image>', "the patient's T1, as an image or a DICOM folder")
      .option('--nasion <x,y,z>', "in the T1's mm, in place of the proposed one", parsePoint)
      .option('--left-ear <x,y,z>', 'likewise', parsePoint)
      .option('--right-ear <x,y,z>', 'likewise', parsePoint),
  async input(options: SourceOptions, recording, context) {
    const given = LANDMARKS.filter((landmark) => options[landmark]).map((landmark) => [
      landmark,
      options[landmark],
    ]);
    if (given.length > 0 && !options.t1)
      throw new InputError('Landmarks are places in a T1. Give it with --t1.');
    const labelled = Map.groupBy(
      readLabelled(options.events, options.label, recording),
      ({ label }) => label,
    );
    const digitisation = options.electrodes ? readPositionFile(options.electrodes) : null;
    const head = options.t1 ? await headOf(options.t1, context) : null;
    return {
      classes: [...labelled].map(([label, events]) => ({ label, events })),
      digitisation,
      imaged: head && { scalp: head.scalp, landmarks: { ...head.landmarks, ...Object.fromEntries(given) } },
    };
  },
  output(result) {
    result.warnings.forEach(warn);
    return { json: jsonOf(result), text: textOf(result) };
  },
});
