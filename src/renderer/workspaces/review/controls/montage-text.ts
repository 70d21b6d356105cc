/** A montage as text: a chain a line, as `Fp1-F7-T7`, or leads with commas between, as `F3-A1, C3-A1`. */
import { canonicalElectrode } from '../../../../core/eeg/electrodes.ts';
import type { Lead } from '../../../../core/eeg/montages.ts';

/** A label that holds a dash, a comma or a space at either end goes in double quotes. */
const NAME = /"([^"]*)"|[^\s,"–−-](?:[^,"–−-]*[^\s,"–−-])?|,/g;

function quotedName(name: string): string {
  return /[,–−-]|^\s|\s$|^$/.test(name) ? `"${name}"` : name;
}

export function montageText(chains: readonly Lead[][]): string {
  const leadText = ({ active, reference }: Lead, index: number, chain: readonly Lead[]): string => {
    const second = reference === null ? '' : `-${quotedName(reference)}`;
    const continues = index > 0 && reference !== null && chain[index - 1].reference === active;
    return continues ? second : `${index > 0 ? ', ' : ''}${quotedName(active)}${second}`;
  };
  return chains
    .map((chain) => chain.map(leadText).join(''))
    .filter(Boolean)
    .join('\n');
}

/** Names take their spelling from `known`, in any letter case; `T3` is `T7`. Others are listed as unknown. */
export function parseMontage(
  text: string,
  known: readonly string[],
): { chains: Lead[][]; unknown: string[] } {
  const unknown = new Set<string>();
  const spelt = (typed: string): string => {
    const wanted = (canonicalElectrode(typed) ?? typed).toLowerCase();
    const name =
      known.find((other) => other.toLowerCase() === wanted) ?? known.find((other) => other === typed);
    if (name === undefined) unknown.add(typed);
    return name ?? typed;
  };
  const chains = text.split('\n').map((line) => {
    const runs: string[][] = [[]];
    for (const [token, quoted] of line.matchAll(NAME)) {
      if (token === ',') runs.push([]);
      else runs.at(-1)!.push(spelt(quoted ?? token));
    }
    return runs.flatMap((names): Lead[] =>
      names.length === 1
        ? [{ active: names[0], reference: null }]
        : names.slice(1).map((reference, index) => ({ active: names[index], reference })),
    );
  });
  return { chains: chains.filter((chain) => chain.length > 0), unknown: [...unknown] };
}
