import type { Command } from 'commander';
import type { z } from 'zod';
import type { Analysis, JobContext } from '../../../core/analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import type { RecordingFile } from '../../../core/eeg/recording.ts';
import { writeEventTable } from '../../frame/files/event-files.ts';
import type { CommandDefinition, CommandOutput } from './command.ts';
import { addParameterFlags, parametersFromFlags } from './parameter-flags.ts';
import {
  aboutFile,
  addRecordingFlags,
  openForFindings,
  openWithFlags,
  type RecordingFlags,
} from './recording-flags.ts';

interface AnalysisCommand<Schema extends z.ZodObject, Input, Result, Options> {
  analysis: Analysis<Schema, Input, Result>;
  summary: string;
  /** Flags beyond the analysis's parameters. */
  configure?(command: Command): void;
  input(options: Options, recording: RecordingFile, context: JobContext): Input | Promise<Input>;
  /** In place of the analysis's own. */
  run?(
    request: { recording: RecordingFile; parameters: z.output<Schema>; input: Input },
    options: Options,
    context: JobContext,
  ): Promise<Result>;
  output(result: Result, options: Options, recording: RecordingFile): CommandOutput;
  /** Given for a command that finds events, which then takes `--out`. */
  events?(result: Result): readonly EegEvent[];
}

/** The command `NAME FILE` of an analysis, with a flag for each of its parameters. */
export function analysisCommand<Schema extends z.ZodObject, Input, Result, Options extends object>(
  definition: AnalysisCommand<Schema, Input, Result, Options>,
): CommandDefinition<Options & RecordingFlags & { out?: string }> {
  const { analysis } = definition;
  return {
    summary: definition.summary,
    configure(command) {
      command.argument('<file>', 'a recording');
      definition.configure?.(command);
      if (definition.events) command.option('--out <file>', 'write the events to a .tsv or .csv table');
      addParameterFlags(command, analysis.parameters);
      addRecordingFlags(command);
    },
    async run([path], options, context) {
      const parameters = parametersFromFlags(analysis.parameters, options);
      const recording = analysis.isDisplayOnly
        ? openWithFlags(path, options)
        : await openForFindings(path, options);
      const input = await definition.input(options, recording, context);
      const request = { recording, parameters, input };
      const result = await aboutFile(
        path,
        () => definition.run?.(request, options, context) ?? analysis.run(request, context),
      );
      if (definition.events && options.out)
        writeEventTable(options.out, definition.events(result), recording);
      return definition.output(result, options, recording);
    },
  };
}
