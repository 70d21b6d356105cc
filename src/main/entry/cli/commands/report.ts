import { Option } from 'commander';
import type { JobContext } from '../../../../core/analysis.ts';
import { InputError } from '../../../../core/errors.ts';
import { type Finding, FINDING_KINDS } from '../../../../shared/findings/finding.ts';
import { isSameLine, letterLines } from '../../../../shared/findings/letter.ts';
import { findingName, findingSentence } from '../../../../shared/findings/wording.ts';
import { counted } from '../../../../shared/format.ts';
import { APPENDIX, type Paper, PAPERS, type Pdf } from '../../../../shared/report.ts';
import { writeAtomically } from '../../../frame/files/atomic.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import type { ReportContent } from '../../../frame/report/content.ts';
import reportJob, { type ReportRequest } from '../../../frame/report/report.job.ts';
import { studyReport } from '../../../frame/report/study-report.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { Library } from '../../../frame/studies/library.ts';
import { mapStrings } from '../../../frame/studies/study-rows.ts';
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
  appendix: boolean;
}

type Request = ReportRequest & { signed?: Pdf };

const MOST_PRINTED = 30;

async function requestOfFile(path: string, options: Options, context: JobContext): Promise<Request> {
  const { contentOfFile } = await import('../../../frame/report/file-report.ts');
  const file = openWithFlags(path, options);
  const marks = options.events ? readEventTable(options.events, file) : [];
  const content = await contentOfFile(file, marks, options.with?.match(/[^,\s]+/g) ?? [], context, warn);
  return { content, anonymised: options.anonymise ?? false, signature: null };
}

async function requestOfStudy(studyId: string, options: Options): Promise<Request> {
  const library = new Library(options.dataDir ?? defaultDataFolder(), { readOnly: true });
  try {
    const { request, signed } = await studyReport(library, studyId, options.anonymise ?? false);
    for (const flag of signed ? [options.paper && '--paper', !options.appendix && '--no-appendix'] : [])
      if (flag) warn(`${flag} is not used: a signed report is given exactly as it was signed.`);
    return { ...request, signed };
  } finally {
    library.close();
  }
}

function withLayout(
  { draft, ...content }: ReportContent,
  { paper = content.paper, appendix }: Options,
): ReportContent {
  return { ...content, paper, draft: appendix ? draft : { ...draft, omitted: [...draft.omitted, APPENDIX] } };
}

/** With the terms that the reader chose. An anonymised list names neither the patient nor the readers. */
async function findingsJson(
  findings: readonly Finding[],
  { content, anonymised }: Request,
): Promise<{ sentence: string; state: string }[]> {
  const { hiderOf } = await import('../../../frame/report/compose.ts');
  const lines = letterLines(findings, content.draft);
  const listed = findings.map((finding) => {
    const { eventIds: _, confirmedBy, ...rest } = finding;
    const line = lines.find((one) => isSameLine(one, finding));
    const { terms, state } = line ?? finding;
    const words = { name: findingName(finding, terms), sentence: line?.text ?? findingSentence(finding) };
    return {
      ...rest,
      group: FINDING_KINDS[finding.kind].group,
      terms,
      state,
      ...words,
      confirmedBy: anonymised ? [] : confirmedBy,
    };
  });
  return mapStrings(listed, hiderOf(content, anonymised), (key) => key) as typeof listed;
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
        'analyses to run and include: any of background,slowing,patterns,spikes,gpfa,bursts,spindles,networks, or all',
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
      .option('--no-appendix', 'leave out the statistics and methods')
      .option('--anonymise', "leave out the patient's name, number and dates");
    addRecordingFlags(command);
  },
  async run([path], options, context) {
    if (Boolean(path) === Boolean(options.study))
      throw new InputError(`Give either a recording or --study${path ? ', not both' : ''}.`);
    if (!/\.pdf$/i.test(options.out))
      throw new InputError(`${options.out}: a report's name must end in .pdf.`);
    const request = await (path
      ? requestOfFile(path, options, context)
      : requestOfStudy(options.study!, options));
    const outcome = await reportJob.run(
      { ...request, content: withLayout(request.content, options) },
      context,
    );
    const { bytes, pages, warnings } = outcome;
    warnings.forEach(warn);
    writeAtomically(options.out, bytes);
    const findings = await findingsJson(outcome.findings, request);
    // They quote names and dates.
    const doubts = request.anonymised ? [] : [outcome.obstacle ?? [], outcome.doubts].flat();
    const sentences = findings.filter(({ state }) => state !== 'rejected').map(({ sentence }) => sentence);
    return {
      json: { file: options.out, pages, warnings, findings, doubts },
      text: [
        `Wrote ${options.out}, ${counted(pages, 'page')}.`,
        ...sentences.slice(0, MOST_PRINTED),
        ...doubts.map((doubt) => `Before signing: ${doubt}`),
      ].join('\n'),
    };
  },
});
