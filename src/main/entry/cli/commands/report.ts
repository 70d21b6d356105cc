import { Option } from 'commander';
import type { JobContext } from '../../../../core/analysis.ts';
import { InputError } from '../../../../core/errors.ts';
import { counted } from '../../../../shared/format.ts';
import { type Paper, PAPERS, type Pdf } from '../../../../shared/report.ts';
import { writeAtomically } from '../../../frame/files/atomic.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import reportJob from '../../../frame/report/report.job.ts';
import { studyReport } from '../../../frame/report/study-report.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { Library } from '../../../frame/studies/library.ts';
import { defineCommand, warn } from '../command.ts';
import { addRecordingFlags, openWithFlags, type RecordingFlags } from '../recording-flags.ts';

interface Options extends RecordingFlags {
  out: string;
  events?: string;
  with?: string;
  study?: string;
  dataDir?: string;
  paper?: Paper;
  anonymise?: boolean;
}

async function ofFile(path: string, options: Options, context: JobContext): Promise<Pdf> {
  const { contentOfFile } = await import('../../../frame/report/file-report.ts');
  const file = openWithFlags(path, options);
  const marks = options.events ? readEventTable(options.events, file) : [];
  const content = await contentOfFile(file, marks, options.with?.match(/[^,\s]+/g) ?? [], context, warn);
  const { paper = content.paper, anonymise = false } = options;
  return reportJob.run({ content: { ...content, paper }, anonymised: anonymise, signature: null }, context);
}

async function ofStudy(studyId: string, options: Options, context: JobContext): Promise<Pdf> {
  const library = new Library(options.dataDir ?? defaultDataFolder(), { readOnly: true });
  try {
    const { request, signed } = await studyReport(library, studyId, options.anonymise ?? false);
    if (signed && options.paper)
      warn('--paper is not used: a signed report is given exactly as it was signed.');
    const { paper = request.content.paper } = options;
    return signed ?? (await reportJob.run({ ...request, content: { ...request.content, paper } }, context));
  } finally {
    library.close();
  }
}

export default defineCommand<Options>({
  summary: 'Write the PDF report of a recording, or of a study in the library',
  configure(command) {
    command
      .argument('[file]', 'a recording')
      .requiredOption('--out <file>', 'the PDF to write')
      .option('--events <table>', 'events to count and show as confirmed')
      .option(
        '--with <sections>',
        'analyses to run and include: any of background,spikes,gpfa,bursts,spindles,networks, or all',
      )
      .addOption(
        new Option('--study <id>', 'a study of the library; `interictal studies` lists them').conflicts([
          'events',
          'with',
          'unit',
          'invert',
        ]),
      )
      .option('--data-dir <dir>', 'where the studies are kept')
      .addOption(new Option('--paper <size>', 'the paper size').choices(PAPERS))
      .option('--anonymise', "leave out the patient's name, number and dates");
    addRecordingFlags(command);
  },
  async run([path], options, context) {
    if (Boolean(path) === Boolean(options.study))
      throw new InputError(`Give either a recording or --study${path ? ', not both' : ''}.`);
    if (!/\.pdf$/i.test(options.out))
      throw new InputError(`${options.out}: a report's name must end in .pdf.`);
    const { bytes, pages, warnings } = await (path
      ? ofFile(path, options, context)
      : ofStudy(options.study!, options, context));
    warnings.forEach(warn);
    writeAtomically(options.out, bytes);
    return {
      json: { file: options.out, pages, warnings },
      text: `Wrote ${options.out}, ${counted(pages, 'page')}.`,
    };
  },
});
