import type { JobContext } from '../../../../core/analysis.ts';
import type { EegEvent } from '../../../../core/eeg/events.ts';
import type { Recording } from '../../../../core/eeg/recording.ts';
import { InputError } from '../../../../core/errors.ts';
import { strongestLinks } from '../../../../core/networks/links.ts';
import network from '../../../../core/networks/network.analysis.ts';
import ageAnalysis from '../../../../core/networks/network-age.analysis.ts';
import controlAnalysis from '../../../../core/networks/network-control.analysis.ts';
import dischargesAnalysis from '../../../../core/networks/network-discharges.analysis.ts';
import type { Network } from '../../../../core/networks/network.ts';
import type { NetworkReference } from '../../../../core/networks/reference.ts';
import { namesDischarge } from '../../../../core/spikes/labels.ts';
import { formatNumber, formatPercent } from '../../../../shared/format.ts';
import { BY_AGE_HEADS, byAgeNote, byAgeRows } from '../../../../shared/networks/by-age.ts';
import * as wording from '../../../../shared/networks/wording.ts';
import { writeAtomically } from '../../../frame/files/atomic.ts';
import { readEventTable } from '../../../frame/files/event-files.ts';
import { refuseToOverwrite } from '../../../frame/files/overwriting.ts';
import { readNetworkReference } from '../../../methods/networks/network-reference-files.task.ts';
import { type CommandOutput, defineCommand, textTable, warn } from '../command.ts';
import { addParameterFlags, parametersFromFlags } from '../parameter-flags.ts';
import { aboutFile, addRecordingFlags, openForFindings, type RecordingFlags } from '../recording-flags.ts';

interface Options extends RecordingFlags {
  method?: string;
  band?: string;
  segments?: string;
  discharges?: string;
  label?: string;
  control?: boolean;
  reference?: string;
  state?: string;
  out?: string;
}

interface Request {
  recording: Recording;
  options: Options;
  input: { events: EegEvent[]; discharges: EegEvent[] };
}

const LINKS_LISTED = 5;

function summaryOf(result: Network): string {
  const { electrodes, matrix, strength, chanceStrength, clustering, pathLength, smallWorld } = result;
  const strongest = strongestLinks(matrix, 1)
    .slice(0, LINKS_LISTED)
    .map(({ from, to, weight }) => `${electrodes[from]}–${electrodes[to]} ${formatPercent(weight)}`);
  const table = textTable([
    ['Strength', `${formatPercent(strength, 1)} of epochs (${formatPercent(chanceStrength)} by chance)`],
    ['Clustering', `${wording.ratioText(clustering)} × random`],
    ['Path length', `${wording.ratioText(pathLength)} × random`],
    ['Small-world index', wording.ratioText(smallWorld)],
    ['Strongest links', strongest.join(', ')],
  ]);
  const heading = `${wording.networkTitle(result)}: ${electrodes.length} electrodes, ${wording.epochsText(result)}`;
  return [heading, table, wording.chanceNote(result), wording.disconnectionNote(result)]
    .filter(Boolean)
    .join('\n');
}

async function measure({ recording, options, input }: Request, context: JobContext): Promise<CommandOutput> {
  // A band can only mean a wPLI.
  const method = options.method ?? (options.band ? 'wpli' : undefined);
  const parameters = parametersFromFlags(network.parameters, { ...options, method });
  if (parameters.method === 'cc' && options.band)
    warn('Cross-correlation is broadband, so --band has no effect.');
  const result = await network.run({ recording, parameters, input }, context);
  result.warnings.forEach(warn);
  if (options.out) writeAtomically(options.out, wording.matrixCsv(result));
  return { json: result, text: summaryOf(result) };
}

async function compare({ recording, options, input }: Request, context: JobContext): Promise<CommandOutput> {
  const parameters = parametersFromFlags(dischargesAnalysis.parameters, options);
  const result = await dischargesAnalysis.run({ recording, parameters, input }, context);
  result.warnings.forEach(warn);
  const heading = `Discharges: a ratio of ${formatNumber(result.ratio, 2)} at ${result.electrode}, in ${formatPercent(result.burden, 1)} of epochs`;
  const table = textTable([wording.COMPARISON_HEADS, ...result.comparisons.map(wording.comparisonCells)]);
  return { json: { discharges: result }, text: `${heading}\n${wording.meanLinkSentence(result)}\n${table}` };
}

async function sweep({ recording, options, input }: Request, context: JobContext): Promise<CommandOutput> {
  const parameters = parametersFromFlags(controlAnalysis.parameters, options);
  const result = await controlAnalysis.run({ recording, parameters, input }, context);
  const table = textTable([wording.CONTROL_HEADS, ...wording.controlRows(result)]);
  return { json: { control: result }, text: `Simulated discharges under ${result.electrode}\n${table}` };
}

async function place(
  { recording, options, input }: Request,
  reference: NetworkReference,
  context: JobContext,
): Promise<CommandOutput> {
  const parameters = parametersFromFlags(ageAnalysis.parameters, options);
  const result = await ageAnalysis.run({ recording, parameters, input: { ...input, reference } }, context);
  result.warnings.forEach(warn);
  return {
    json: { byAge: result },
    text: `${textTable([BY_AGE_HEADS, ...byAgeRows(result)])}\n${byAgeNote(result)}`,
  };
}

export default defineCommand<Options>({
  summary: 'Measure the functional network and its graph measures',
  configure(command) {
    command
      .argument('<file>', 'a recording')
      .option('--segments <table>', "marks of wakefulness, sleep and artefact, besides the file's own")
      .option('--out <file>', 'write the matrix as CSV');
    addParameterFlags(command, network.parameters);
    command.option('--discharges <table>', 'also compare the networks with and without these discharges');
    addParameterFlags(command, dischargesAnalysis.parameters.pick({ label: true }));
    command.option('--control', 'also sweep the amplitude and burden of simulated discharges');
    addParameterFlags(
      command,
      controlAnalysis.parameters.pick({ electrode: true, ratio: true, burden: true }),
    );
    command.option(
      '--reference <file>',
      'also place the patient by age in this reference, which `cohort` writes',
    );
    addParameterFlags(command, ageAnalysis.parameters);
    addRecordingFlags(command);
  },
  async run([path], given, context) {
    const reference = given.reference ? readNetworkReference(given.reference) : undefined;
    const state = reference?.settings.state;
    if (state && given.state && given.state !== state)
      throw new InputError(
        `${given.reference} is a reference for the state ${state}, and not for ${given.state}.`,
      );
    const options = state ? { ...given, state } : given;
    const recording = await openForFindings(path, options);
    if (options.out) refuseToOverwrite(options.out, path);
    const events = [
      ...recording.annotations(),
      ...(options.segments ? readEventTable(options.segments, recording) : []),
    ];
    const marked = options.discharges ? readEventTable(options.discharges, recording) : events;
    const request = { recording, options, input: { events, discharges: dischargesAmong(marked, options) } };
    const outputs: CommandOutput[] = [];
    await aboutFile(path, async () => {
      outputs.push(await measure(request, context));
      if (options.discharges) outputs.push(await compare(request, context));
      if (reference) outputs.push(await place(request, reference, context));
      if (options.control) outputs.push(await sweep(request, context));
    });
    return {
      json: Object.assign({}, ...outputs.map(({ json }) => json)),
      text: outputs.map(({ text }) => text).join('\n\n'),
    };
  },
});

/** A table given as discharges may hold other marks too. It is taken whole when no label names a discharge. */
function dischargesAmong(marked: EegEvent[], options: Options): EegEvent[] {
  const named = marked.filter(({ label }) => label === options.label || namesDischarge(label));
  return options.discharges && named.length === 0 ? marked : named;
}
