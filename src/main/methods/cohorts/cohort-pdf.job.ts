import { COHORT_METHODS, type CohortResult } from '../../../core/cohorts/cohort.ts';
import { groupsText, resultTables } from '../../../shared/cohorts/result-tables.ts';
import { type DataTable, textRows } from '../../../shared/cohorts/table.ts';
import { leadingTests } from '../../../shared/cohorts/test-tables.ts';
import { cohortPanels } from '../../../shared/cohorts/figures/panels.ts';
import { LIGHT } from '../../../shared/figures/palette.ts';
import { VERSION } from '../../../shared/product.ts';
import { writeAtomically } from '../../frame/files/atomic.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { type Block, note } from '../../frame/report/blocks.ts';
import { settingsText } from '../../frame/report/methods.ts';
import type { PdfDocument } from '../../frame/report/pdf.ts';

interface Request extends Pick<PdfDocument, 'paper' | 'letterhead'> {
  name: string;
  results: CohortResult[];
  path: string;
}

const NARROW_FIGURE = 460;

function tableBlocks(table: DataTable): Block[] {
  const [columns, ...rows] = textRows(table);
  if (rows.length === 0) return [];
  return [
    { kind: 'heading', level: 2, text: table.title },
    { kind: 'table', columns, rows },
    ...(table.note ? [note(table.note)] : []),
  ];
}

function resultBlocks(result: CohortResult, index: number): Block[] {
  const settings = settingsText(COHORT_METHODS[result.analysis].parameters, {
    ...result,
    version: result.version ?? 1,
  });
  const leftOut = {
    name: 'failed',
    title: 'Left out',
    columns: ['Recording', 'Why'],
    rows: result.failed.map(({ name, reason }) => [name, reason]),
  };
  return [
    { kind: 'heading', text: COHORT_METHODS[result.analysis].title, onNewPage: index > 0 },
    { kind: 'facts', facts: [['Groups', groupsText(result)]] },
    ...result.warnings.map((text): Block => ({ kind: 'text', text })),
    ...cohortPanels(result).map(({ title, caption, span = 12, draw }): Block => ({
      kind: 'figure',
      figures: [draw(LIGHT, span < 6 ? NARROW_FIGURE : undefined)],
      caption: `${title}. ${caption}`,
    })),
    ...[...resultTables(result).summary, ...leadingTests(result.tests), leftOut].flatMap(tableBlocks),
    note(`${settings}, Interictal ${VERSION}.`),
  ];
}

export default defineJob({
  name: 'cohort-pdf',
  async run({ name, results, path, ...look }: Request) {
    const { renderPdf } = await import('../../frame/report/pdf.ts');
    const { bytes, warnings } = await renderPdf({
      ...look,
      title: 'Cohort report',
      subject: name,
      stamps: results.some(({ simulated }) => simulated) ? ['SIMULATED DATA'] : [],
      blocks: results.flatMap(resultBlocks),
    });
    writeAtomically(path, bytes);
    return { warnings };
  },
});
