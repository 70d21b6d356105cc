import { basename, extname } from 'node:path';
import { z } from 'zod';
import { agesText, referenceLabelSchema } from '../../../../core/alpha/reference.ts';
import { measuringParameters } from '../../../../core/cohorts/alpha.ts';
import { InputError } from '../../../../core/errors.ts';
import { counted } from '../../../../shared/format.ts';
import referenceJob from '../../../methods/alpha/alpha-reference.job.ts';
import { writeReference } from '../../../frame/files/reference-files.ts';
import { recordingName, recordingsAt } from '../../../methods/cohorts/recording-folder.ts';
import { defineCommand, warn } from '../command.ts';
import { addParameterFlags, parametersFromFlags } from '../parameter-flags.ts';

const flags = z.object({ ...referenceLabelSchema.partial().shape, ...measuringParameters.shape });

export default defineCommand<{ out: string }>({
  summary: 'Build an alpha reference from recordings of healthy people, one recording each',
  configure(command) {
    command
      .argument('<files...>', 'recordings, or folders of them')
      .requiredOption('--out <file>', 'the .json file to write');
    addParameterFlags(command, flags);
  },
  async run(paths, options, context) {
    const { out } = options;
    if (extname(out).toLowerCase() !== '.json')
      throw new InputError(`${basename(out)}: the name must end in .json.`);
    const {
      name = recordingName(out),
      population = '',
      credit = '',
      youngest,
      oldest,
      ...parameters
    } = parametersFromFlags(flags, options);
    const entries = recordingsAt(paths).map((path) => ({
      name: basename(path),
      file: path,
      source: { path },
    }));
    const { reference, failed } = await referenceJob.run(
      { label: { name, population, credit, youngest, oldest }, entries, parameters },
      context,
    );
    for (const failure of failed) warn(`${failure.name} was left out. ${failure.reason}`);
    writeReference(out, reference);
    const { subjects, windows, derivations } = reference;
    const ages = agesText(reference);
    if (!ages)
      warn('The ages are not known, so no patient is checked against them. Give --youngest and --oldest.');
    return {
      json: {
        subjects,
        windows,
        derivations,
        youngest: reference.youngest,
        oldest: reference.oldest,
        file: out,
        failed,
      },
      text: `Wrote ${out}: ${counted(subjects, 'subject')}${ages ? ` of ${ages}` : ''}, ${counted(windows, 'window')}, on ${derivations!.join(', ')}.`,
    };
  },
});
