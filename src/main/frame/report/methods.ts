import type { z } from 'zod';
import { describeParameters } from '../../../shared/parameters.ts';
import { VERSION } from '../../../shared/product.ts';
import type { Run } from '../../../shared/study.ts';
import { type Block, note } from './blocks.ts';
import type { SectionPages } from './gather.ts';

/** The settings that took effect in each run, and the program's version, so that a result can be repeated. */
export function methodBlocks(sections: readonly SectionPages[]): Block[] {
  const rows = sections.flatMap(({ runs }) =>
    runs.map((reported) => [reported.run.title, describeRun(reported)]),
  );
  const distinct = [...new Map(rows.map((row) => [row.join(), row])).values()];
  const intro = `Made with Interictal ${VERSION}. Incidence and prevalence follow SCORE (Beniczky et al. 2017). Head plots are spherical splines (Perrin et al. 1989) of the average reference, nose up.`;
  return [
    ...(distinct.length > 0
      ? [{ kind: 'table', columns: ['Analysis', 'Settings, as applied'], rows: distinct } as const]
      : []),
    note(intro),
  ];
}

function describeRun({ run, report }: SectionPages['runs'][number]): string {
  return settingsText(report.kind.parameters, {
    ...run,
    parameters: report.applied?.(run as never) ?? run.parameters,
  });
}

export function settingsText(
  schema: z.ZodObject,
  { parameters, version, seed }: Pick<Run, 'parameters' | 'version' | 'seed'>,
): string {
  const fields = describeParameters(schema);
  const described = Object.entries(parameters)
    .filter(([, value]) => value !== undefined && value !== null && String(value) !== '')
    .map(([key, value]) => {
      const {
        title = titleOfKey(key),
        unit = '',
        choiceTitles,
      } = fields.find((field) => field.key === key) ?? {};
      return `${title}: ${choiceTitles?.[String(value)] ?? valueText(value)} ${unit}`.trim();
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
