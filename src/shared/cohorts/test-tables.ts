/** A cohort's statistical tests, as tables. */
import { PAIRED_TEST, SIGNIFICANCE, type TestRow } from '../../core/cohorts/tests.ts';
import { counted } from '../format.ts';
import { cellText, type DataTable, P_COLUMNS } from './table.ts';

/** Its first `significant` rows are. */
export type TestsTable = DataTable & { significant: number };

const FEWEST_TESTS_PRINTED = 12;

/** The lowest corrected p first. */
export function testsTable(tests: readonly TestRow[], name = 'tests', title = 'Tests'): TestsTable {
  const significant = tests.filter((test) => test.significant).length;
  return {
    name,
    title,
    significant,
    columns: ['Measure', 'Between', 'Test', 'Counted', 'Statistic', ...P_COLUMNS, 'Corrected over', 'Higher'],
    rows: tests
      .toSorted((a, b) => a.adjustedP - b.adjustedP || a.p - b.p)
      .map((test) => [
        test.measure,
        test.between.join(' and '),
        test.test,
        `${test.test === PAIRED_TEST ? test.sizes[0] : test.sizes.join(' and ')} ${test.unit}`,
        test.statistic,
        test.p,
        test.adjustedP,
        test.family,
        test.higher ?? null,
      ]),
    note: `${significant} of ${counted(tests.length, 'test')} had a corrected p under ${SIGNIFICANCE}. Tests are two-sided, and Bonferroni-corrected over those that ask the same question.`,
  };
}

/** Methods differ from each other in any cohort, so in one table their tests would bury those of the groups. */
export function testsByQuestion(tests: readonly TestRow[]): TestsTable[] {
  const { groups = [], paired = [] } = Object.groupBy(tests, ({ test }) =>
    test === PAIRED_TEST ? 'paired' : 'groups',
  );
  return [
    testsTable(groups, 'tests', 'Tests between groups'),
    testsTable(paired, 'paired-tests', 'Tests within subjects'),
  ].filter(({ rows }) => rows.length > 0);
}

/** Every significant test and the next few, narrow enough for a page. A hundred rows of null results are for a spreadsheet. */
export function leadingTests(tests: readonly TestRow[]): DataTable[] {
  return testsByQuestion(tests).map((table) => {
    const printed = Math.max(FEWEST_TESTS_PRINTED, table.significant);
    const rest =
      printed < table.rows.length
        ? ` The ${printed} with the lowest are printed; the exported table has all.`
        : '';
    return {
      ...table,
      columns: ['Measure', 'Between', 'Higher', 'Test', ...P_COLUMNS],
      rows: table.rows
        .slice(0, printed)
        .map(([measure, between, test, sizes, statistic, p, adjustedP, , higher]) => [
          measure,
          between,
          higher,
          `${test}: ${cellText(statistic, 'Statistic')}, ${sizes}`,
          p,
          adjustedP,
        ]),
      note: `${table.note}${rest}`,
    };
  });
}
