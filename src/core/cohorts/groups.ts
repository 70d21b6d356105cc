/** Which group each member of a cohort is compared in. */
import { z } from 'zod';
import { OLDEST_YEARS } from '../eeg/age.ts';
import { InputError } from '../errors.ts';
import { parseDecimal, quoted } from '../formats/text.ts';

export const GROUP_COLUMN = 'group';

export const groupingParameters = {
  groupBy: z.string().trim().min(1).default(GROUP_COLUMN).meta({
    title: 'Group by',
    description:
      'A column of the members’ table (a covariate), such as side or age. A member without a value stays in their own group.',
  }),
  bandEdges: z
    .array(z.string().regex(/^\d+(\.\d+)?$/, 'Give numbers, such as 18 40.'))
    .default([])
    .meta({
      title: 'Divide at',
      description: 'Cuts a column of numbers, such as age, into groups: 18 40 gives three.',
    }),
};

export const referenceGroupParameter = z.string().trim().optional().meta({
  title: 'Reference group',
  description:
    'By default the group named like "control" or "healthy". Failing that, alpha takes the first by name, and a network reference everyone.',
});

export const testUnitParameter = z.enum(['subjects', 'events']).default('subjects').meta({
  title: 'What the tests count',
  description:
    'Events, as in the published studies, counts each window or event as independent, which makes p-values far too small.',
});

export type Grouping = z.output<z.ZodObject<typeof groupingParameters>>;
export type TestUnit = z.output<typeof testUnitParameter>;

export interface Grouped {
  group: string;
  /** By column name, in lower case. */
  covariates: Record<string, string>;
}

/** People whose seizures are "controlled" are patients. */
const CONTROL_NAME = /^(healthy|control(?!led)|normal|reference|volunteer|(hc|nc|ctl|ctrl|ref)$)/i;

export function namesControls(group: string): boolean {
  return CONTROL_NAME.test(group);
}

export function findGroup(groups: readonly string[], wanted: string): string {
  const found = groups.find((group) => group.toLowerCase() === wanted.toLowerCase());
  if (!found)
    throw new InputError(
      `There is no group ${quoted(wanted)} to build the reference from: choose from ${groups.join(', ')}.`,
    );
  return found;
}

/** Each member's group, or '' for none. Names that differ only in letter case or a full stop are one group. */
export function groupsOf(members: readonly Grouped[], { groupBy, bandEdges }: Grouping): string[] {
  const column = groupBy.toLowerCase();
  const columns = covariateNames(members);
  if (column !== GROUP_COLUMN && !columns.includes(column)) {
    throw new InputError(
      `There is no covariate ${quoted(groupBy)}: choose from ${[GROUP_COLUMN, ...columns].join(', ')}.`,
    );
  }
  const edges = bandEdges.map(Number).sort((a, b) => a - b);
  const names = members.map(({ group, covariates }) => {
    const value = Object.hasOwn(covariates, column) ? covariates[column].trim() : '';
    if (!value) return group.trim();
    return edges.length > 0 ? bandOf(column, value, edges) : value;
  });
  const keyOf = (name: string): string => name.normalize('NFKC').toLowerCase().replace(/\.$/, '');
  const spellings = Map.groupBy(names, keyOf);
  return names.map((name) => spellings.get(keyOf(name))![0]);
}

/** From the covariate `age`, in years. */
export function statedAge({ covariates }: Grouped): number | null {
  const years = parseDecimal(covariates.age?.trim() || 'none');
  return years >= 0 && years <= OLDEST_YEARS ? years : null;
}

export function covariateNames(members: readonly Grouped[]): string[] {
  return [...new Set(members.flatMap(({ covariates }) => Object.keys(covariates)))];
}

/** Controls first, bands from the lowest, and the rest by name. */
export function orderedGroups(names: readonly string[]): string[] {
  const rank = (name: string): number => (namesControls(name) ? 0 : name.includes(' under ') ? 1 : 2);
  // A numeric collation reads 0.25 as 0 and 25, and would put it after 0.5.
  const keyOf = (name: string): string => name.replace(/\d+(\.\d+)?/g, (number) => Number(number).toFixed(6));
  return [...new Set(names)].sort(
    (a, b) => rank(a) - rank(b) || keyOf(a).localeCompare(keyOf(b), 'en', { numeric: true }),
  );
}

function bandOf(column: string, text: string, edges: readonly number[]): string {
  const value = parseDecimal(text);
  if (!Number.isFinite(value))
    throw new InputError(`${column} cannot be cut into bands: ${quoted(text)} is not a number.`);
  const above = edges.findIndex((edge) => value < edge);
  if (above === 0) return `${column} under ${edges[0]}`;
  return above < 0
    ? `${column} ${edges.at(-1)} and over`
    : `${column} ${edges[above - 1]} to <${edges[above]}`;
}
