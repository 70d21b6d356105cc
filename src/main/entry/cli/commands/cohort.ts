import { basename, join } from 'node:path';
import { type Command, Option } from 'commander';
import { z } from 'zod';
import { COHORT_METHODS, type CohortResult } from '../../../../core/cohorts/cohort.ts';
import { GROUP_COLUMN } from '../../../../core/cohorts/groups.ts';
import { COHORT_ANALYSES, type CohortAnalysis } from '../../../../core/cohorts/method.ts';
import { referenceFromCohort } from '../../../../core/cohorts/network-reference.ts';
import { InputError } from '../../../../core/errors.ts';
import { delimitedText } from '../../../../core/formats/delimited.ts';
import { NETWORK_STATES } from '../../../../core/networks/epochs.ts';
import { failedTable, groupsText, resultTables } from '../../../../shared/cohorts/result-tables.ts';
import { textRows } from '../../../../shared/cohorts/table.ts';
import { leadingTests, testsTable } from '../../../../shared/cohorts/test-tables.ts';
import cohortPdf from '../../../methods/cohorts/cohort-pdf.job.ts';
import cohortJob from '../../../methods/cohorts/cohort.job.ts';
import { fileEntry, readParticipants } from '../../../methods/cohorts/participants.ts';
import { recordingName } from '../../../methods/cohorts/recording-folder.ts';
import { writeNetworkReference } from '../../../methods/networks/network-reference-files.task.ts';
import { writeAllAtomically } from '../../../frame/files/atomic.ts';
import { defineCommand, textTable, warn } from '../command.ts';
import { addParameterFlags, flagsSet, parametersFromFlags } from '../parameter-flags.ts';
import { aboutFile } from '../recording-flags.ts';

/** One flag for each parameter of any analysis. Where two share a name, each reads it by its own schema. */
function addAnalysisFlags(command: Command): void {
  const shapes = Object.values(COHORT_METHODS).flatMap(({ parameters }) => Object.entries(parameters.shape));
  const state = z.enum(NETWORK_STATES).optional().meta({
    title: 'State',
    description:
      'For networks any (default), awake, sleep, N1, N2, N3 or REM; for bursts sleep (default) or any.',
  });
  const method = z.enum(['robust', 'envelope', 'whitened', 'matched']).optional().meta({
    title: 'Detector',
    description: 'For gpfa robust (default) or envelope; for spikes whitened (default) or matched.',
  });
  addParameterFlags(command, z.object({ ...Object.fromEntries(shapes), state, method }));
}

/** A cohort of networks is also a reference by age, where it holds enough people whose age is known. */
function writeReference(result: CohortResult, name: string, folder: string): string[] {
  if (result.analysis !== 'networks') return [];
  const path = join(folder, 'networks-reference.json');
  try {
    writeNetworkReference(path, referenceFromCohort(result, name));
    return [path];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`No reference was written. ${error.message}`);
    return [];
  }
}

function warnOfOtherFlags(analysis: CohortAnalysis, options: object): void {
  const own = COHORT_METHODS[analysis].parameters.shape;
  const others = Object.fromEntries(Object.entries(options).filter(([key]) => !(key in own)));
  const flags = Object.values(COHORT_METHODS).flatMap(({ parameters }) => flagsSet(parameters, others));
  for (const flag of new Set(flags)) warn(`${flag} has no effect on the ${analysis} analysis.`);
}

function writeTables(result: CohortResult, folder: string): string[] {
  const { summary, details } = resultTables(result);
  const outputs = [testsTable(result.tests), ...summary, ...details, failedTable(result)].map(
    ({ name, columns, rows }) => ({
      path: join(folder, `${result.analysis}-${name}.tsv`),
      content: delimitedText([columns, ...rows], '\t'),
    }),
  );
  writeAllAtomically(outputs);
  return outputs.map(({ path }) => path);
}

export default defineCommand<{ analysis: CohortAnalysis; out: string; pdf: boolean }>({
  summary: 'Measure the recordings of a participants table and compare its groups; resumes where it stopped',
  configure(command) {
    command
      .argument('<table>', 'a table with the columns file and group, and any covariates')
      .addOption(
        new Option('--analysis <name>', 'what to measure').choices(COHORT_ANALYSES).makeOptionMandatory(),
      )
      .requiredOption('--out <dir>', 'the folder for the tables, the PDF and the finished subjects')
      .option('--no-pdf', 'write the tables only');
    addAnalysisFlags(command);
  },
  async run([table], options, context) {
    const { analysis, out } = options;
    const parameters = parametersFromFlags(COHORT_METHODS[analysis].parameters, options);
    warnOfOtherFlags(analysis, options);
    const { members, warnings } = readParticipants(table);
    warnings.forEach((warning) => warn(warning));
    if (parameters.groupBy === GROUP_COLUMN && members.every(({ group }) => !group)) {
      throw new InputError(
        `${basename(table)} gives no recording a group. Add the column ${GROUP_COLUMN}, or name another with --group-by.`,
      );
    }
    const request = { entries: members.map(fileEntry), analysis, parameters, folder: join(out, 'measures') };
    const result = await aboutFile(table, () => cohortJob.run(request, context));
    result.warnings.forEach((warning) => warn(warning));
    for (const { name, reason } of result.failed) warn(`${name} was left out. ${reason}`);

    const files = [...writeTables(result, out), ...writeReference(result, recordingName(table), out)];
    if (options.pdf) {
      files.push(join(out, `${analysis}-report.pdf`));
      const pdf = await cohortPdf.run(
        { name: recordingName(table), results: [result], path: files.at(-1)! },
        context,
      );
      pdf.warnings.forEach((warning) => warn(warning));
    }
    const printed = [...resultTables(result).summary, ...leadingTests(result.tests)];
    return {
      json: { ...result, files },
      text: [
        `Groups: ${groupsText(result)}. Left out: ${result.failed.length}. Measured earlier: ${result.resumed}.`,
        ...printed
          .filter(({ rows }) => rows.length > 0)
          .map((shown) => `${shown.title}\n${textTable(textRows(shown))}\n${shown.note}`),
        `Everything is in ${out}.`,
      ].join('\n\n'),
    };
  },
});
