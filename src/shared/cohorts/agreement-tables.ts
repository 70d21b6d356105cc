import type { RaterAgreement } from '../../core/cohorts/agreement.ts';
import type { DataTable } from './table.ts';

export function agreementTable(
  questions: readonly (readonly [title: string, agreement: RaterAgreement])[],
): DataTable {
  return {
    name: 'agreement',
    title: 'Agreement',
    columns: ['Labels', 'Events', 'Same label', "Cohen's kappa", 'ICC', '95% from', 'to'],
    rows: questions.map(([title, { items, observed, kappa, icc }]) => [
      title,
      items,
      observed,
      kappa,
      icc.value,
      icc.low,
      icc.high,
    ]),
    note: 'The two-way mixed ICC treats labels as numbers in the order of the confusion matrix. With more than two unordered labels, kappa is the measure to trust.',
  };
}

/** Rows are the first rater's labels. */
export function confusionTable(
  title: string,
  { confusion: { labels, matrix }, agreementRate }: RaterAgreement,
): DataTable {
  return {
    name: `confusion-${title.toLowerCase().replaceAll(' ', '-')}`,
    title,
    columns: ['First \\ second', ...labels, 'Agreement rate'],
    rows: labels.map((label, row) => [label, ...matrix[row], agreementRate[label]]),
  };
}
