import type { z } from 'zod';
import { describeParameters } from '../../../shared/parameters.ts';
import { VERSION } from '../../../shared/product.ts';
import type { Run } from '../../../shared/study.ts';
import { analysisOfRun } from '../jobs/analyses.ts';
import type { Block } from './blocks.ts';
import type { Finding } from './findings.ts';

/** Each run's parameters and the program's version, so that a result can be repeated. */
export async function methodBlocks(findings: readonly Finding[]): Promise<Block[]> {
  const rows = await Promise.all(
    findings.flatMap(({ runs, section }) =>
      runs.map(async (run) => [run.title, await describeRun(run, section.parameters)]),
    ),
  );
  const distinct = [...new Map(rows.map((row) => [row.join(), row])).values()];
  const intro = `Made with Interictal ${VERSION}. Incidence and prevalence follow SCORE (Beniczky et al. 2017). Head plots are spherical splines (Perrin et al. 1989) of the average reference, nose up.`;
  return [
    ...(distinct.length > 0
      ? [{ kind: 'table', columns: ['Analysis', 'Parameters'], rows: distinct } as const]
      : []),
    { kind: 'text', text: intro, isNote: true },
  ];
}

async function describeRun(
  { name, parameters, version, seed }: Run,
  ownSchema?: z.ZodObject,
): Promise<string> {
  const schema = (await analysisOfRun({ name }))?.parameters ?? ownSchema;
  const fields = schema ? describeParameters(schema) : [];
  const described = Object.entries(parameters)
    .filter(([, value]) => value !== undefined && value !== null && String(value) !== '')
    .map(([key, value]) => {
      const { title = titleOfKey(key), unit = '' } = fields.find((field) => field.key === key) ?? {};
      return `${title}: ${valueText(value)} ${unit}`.trim();
    });
  return [...described, `Method version ${version}, seed ${seed}`].join('. ');
}

/** For a parameter that no schema describes, such as one of an earlier version. */
function titleOfKey(key: string): string {
  const words = key
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/ (mm|seconds)$/, ' ($1)')
    .replace(/ hz$/, ' (Hz)');
  return words[0].toUpperCase() + words.slice(1);
}

function valueText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) return value.map(valueText).join(', ');
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
