/** Turns blocks into pdfmake's content. */
import type { Content, CustomTableLayout, TableCell } from 'pdfmake/interfaces';
import { sum } from '../../../core/stats/descriptive.ts';
import type { StillFigure } from '../../../shared/figures/figure.ts';
import { LIGHT } from '../../../shared/figures/palette.ts';
import { stillOf } from '../../../shared/figures/still.ts';
import type { Block } from './blocks.ts';
import { directedParts } from './scripts.ts';

type BlockOf<Kind> = Extract<Block, { kind: Kind }>;

export const SMALL_PRINT = { fontSize: 8, color: LIGHT.textMuted } as const;

/** Points for each pixel of a figure, at which 680 pixels fill the line. */
const FIGURE_SCALE = 0.73;
const FIGURE_GAP = 8;
/** In points, with one line of caption, on Letter, the shorter paper. */
const TALLEST_FIGURE = 590;
/** A caption's line, in points and in characters. */
const CAPTION_LINE = { height: 12, length: 90 };
const LABEL_WIDTH = { usual: 112, letter: 76 };
/** With a sequel under it, a figure is at most so tall in pixels. */
const TALLEST_WITH_SEQUEL = 620;
const FACT_GAP = 8;
const CELL_PADDING = 5;
/** The mean width of a character in a table, in points. */
const CHARACTER_WIDTH = 4.7;
/** Text or a table up to these sizes moves to the next page with its heading; longer ones flow. */
const SHORT_TEXT = 700;
const SHORT_TABLE = 10;

const HEADINGS = {
  1: { fontSize: 12, color: LIGHT.accent, margin: [0, 12, 0, 3] },
  2: { fontSize: 10.5, margin: [0, 9, 0, 1] },
  3: { fontSize: 9.5, margin: [0, 6, 0, 2] },
} satisfies Record<number, Partial<Content & object>>;

const RULED: CustomTableLayout = {
  vLineWidth: () => 0,
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  hLineColor: (line) => (line === 1 ? LIGHT.borderStrong : LIGHT.border),
  paddingLeft: (column) => (column === 0 ? 0 : CELL_PADDING),
  paddingRight: () => CELL_PADDING,
  paddingTop: () => 2.5,
  paddingBottom: () => 1.5,
};

export function withStillFigures(blocks: readonly Block[]): Block[] {
  return blocks.map((block) =>
    block.kind === 'figure' ? { ...block, figures: block.figures.map(stillOf) } : block,
  );
}

/** No heading is left alone at the foot of a page, and no small print is parted from what it qualifies. */
export function typeset(blocks: readonly Block[], width: number): Content[] {
  const content: Content[] = [];
  let headings: BlockOf<'heading'>[] = [];
  let lastShort: Content[] | undefined;
  let lastFigure: Content[] | undefined;
  for (const block of blocks.flatMap(withFlowingCaption)) {
    if (block.kind === 'heading') {
      headings.push(block);
      continue;
    }
    if (lastFigure && block.kind === 'figure' && block.isSequel) {
      lastFigure.push(setBlock(block, width));
      lastFigure = undefined;
      continue;
    }
    if (lastShort && headings.length === 0 && block.kind === 'text' && block.isNote && isShort(block)) {
      lastShort.push(setBlock(block, width));
      lastShort = undefined;
      continue;
    }
    const [first, ...rest] = headings.length > 0 ? withShortLead(block) : [block];
    const stack = [...headings, first].map((part) => setBlock(part, width));
    const pageBreak = headings.some(({ onNewPage }) => onNewPage) ? 'before' : undefined;
    content.push(
      { stack, unbreakable: isShort(first), pageBreak },
      ...rest.map((part) => setBlock(part, width)),
    );
    headings = [];
    lastFigure =
      block.kind === 'figure' && block.figures[0].height <= TALLEST_WITH_SEQUEL ? stack : undefined;
    // A figure or a group may fill its page, and leave no room for small print.
    lastShort = isShort(block) && block.kind !== 'figure' && block.kind !== 'group' ? stack : undefined;
  }
  return content;
}

function isShort(block: Block): boolean {
  if (block.kind === 'text')
    return block.text.length <= SHORT_TEXT && block.text.split('\n').length <= SHORT_TABLE;
  const rows = block.kind === 'table' ? block.rows : block.kind === 'facts' ? block.facts : [];
  const text = rows.flat().join();
  return (
    rows.length <= SHORT_TABLE && text.length <= 2 * SHORT_TEXT && text.split('\n').length <= 2 * SHORT_TABLE
  );
}

/** A figure and its caption share a page, so a long caption follows as text. */
function withFlowingCaption(block: Block): Block[] {
  if (block.kind !== 'figure' || isShort({ kind: 'text', text: block.caption })) return [block];
  const [number, text] = partsOfCaption(block.caption);
  return [
    { ...block, caption: number },
    { kind: 'text', text },
  ];
}

function partsOfCaption(caption: string): [number: string, text: string] {
  const [, number = '', text] = /^(Figure \d+\. )?(.*)$/s.exec(caption)!;
  return [number, text];
}

/** Parts long text after its first paragraph, which can then stay with the heading. */
function withShortLead(block: Block): Block[] {
  const end = block.kind === 'text' && !isShort(block) ? block.text.indexOf('\n') : -1;
  if (block.kind !== 'text' || end < 0) return [block];
  return [block.text.slice(0, end), block.text.slice(end + 1)].map((text) => ({ ...block, text }));
}

function setBlock(block: Block, width: number): Content {
  switch (block.kind) {
    case 'heading':
      return headingOf(block, width);
    case 'text':
      return {
        stack: directedParts(block.text).map((part) => ({ ...part, preserveLeadingSpaces: true })),
        margin: [0, 0, 0, 3],
        ...(block.isNote ? SMALL_PRINT : {}),
        ...(block.isStrong ? { bold: true, fontSize: 11 } : {}),
      };
    case 'facts':
      return factsOf(block, width);
    case 'table':
      return tableOf(block, width);
    case 'figure':
      return figureOf(block, width);
    case 'group':
      return { stack: typeset(block.blocks, width), unbreakable: true };
  }
}

function factsOf({ facts, isPaired, isLetter }: BlockOf<'facts'>, width: number): Content {
  const labelWidth = isPaired || isLetter ? LABEL_WIDTH.letter : LABEL_WIDTH.usual;
  const perLine = isPaired ? 2 : 1;
  const valueWidth = (width + FACT_GAP) / perLine - labelWidth - 2 * FACT_GAP;
  return {
    margin: [0, 0, 0, 3],
    stack: [...Map.groupBy(facts, (_, index) => Math.floor(index / perLine)).values()].map((line) => ({
      columnGap: FACT_GAP,
      margin: [0, 0, 0, isLetter ? 4 : 1],
      columns: line.flatMap(([label, value]) => [
        { text: label, width: labelWidth, color: LIGHT.textMuted },
        isLetter ? { stack: directedParts(value), width: valueWidth } : { text: value, width: valueWidth },
      ]),
    })),
  };
}

/** A rule under the middle level, which names a recording, shows where its findings start. */
function headingOf({ text, level = 3 }: BlockOf<'heading'>, width: number): Content {
  const heading: Content = { text, bold: true, ...HEADINGS[level] };
  const rule = {
    type: 'line',
    x1: 0,
    y1: 0,
    x2: width,
    y2: 0,
    lineWidth: 0.7,
    lineColor: LIGHT.text,
  } as const;
  return level === 2 ? [heading, { canvas: [rule], margin: [0, 0, 0, 3] }] : heading;
}

function tableOf({ columns, rows }: BlockOf<'table'>, width: number): Content {
  const isNumeric = columns.map(
    (_, column) => column > 0 && rows.every((row) => /^[-−–<>≤≥\d\s.,%×]*$/.test(row[column] ?? '')),
  );
  // Words that follow a column of numbers would otherwise crowd it.
  const indents = isNumeric.map((numeric, column) =>
    isNumeric[column - 1] && !numeric ? 2 * CELL_PADDING : 0,
  );
  const room = width - (2 * columns.length - 1) * CELL_PADDING - sum(indents);
  const cells = (row: readonly string[], style: object): TableCell[] =>
    columns.map((_, column) => ({
      text: row[column] ?? '',
      alignment: isNumeric[column] ? 'right' : 'left',
      marginLeft: indents[column],
      ...style,
    }));
  return {
    margin: [0, 1, 0, 6],
    fontSize: 8.5,
    layout: RULED,
    table: {
      headerRows: 1,
      keepWithHeaderRows: 1,
      widths: columnWidths(columns, rows, room).map((share, column) => share + indents[column]),
      body: [cells(columns, SMALL_PRINT), ...rows.map((row) => cells(row, {}))],
    },
  };
}

/** Shares out the line by what each column holds. Fixed widths keep one long word from pushing the table off the page. */
function columnWidths(columns: readonly string[], rows: BlockOf<'table'>['rows'], room: number): number[] {
  const wanted = columns.map((title, column) => {
    const longestWord = Math.max(...title.split(' ').map((word) => word.length));
    return (
      CHARACTER_WIDTH *
      rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), Math.max(3, longestWord))
    );
  });
  let widest = Math.max(...wanted);
  while (sum(wanted.map((width) => Math.min(width, widest))) > room) widest *= 0.95;
  const fitted = wanted.map((width) => Math.min(width, widest));
  return fitted.map((width) => width + (room - sum(fitted)) / fitted.length);
}

/** Points for each pixel. */
function scaleOf({ figures, caption }: BlockOf<'figure'>, width: number): number {
  const room = width - FIGURE_GAP * (figures.length - 1);
  const moreLines = caption.split('\n').length - 1 + Math.floor(caption.length / CAPTION_LINE.length);
  const tallest = Math.max(...figures.map(({ height }) => height));
  const fitting = (TALLEST_FIGURE - CAPTION_LINE.height * moreLines) / tallest;
  return Math.min(FIGURE_SCALE, room / sum(figures.map((figure) => figure.width)), fitting);
}

function figureOf(block: BlockOf<'figure'>, width: number): Content {
  const figures = block.figures as StillFigure[];
  const scale = scaleOf(block, width);
  const pictures = figures.map((figure) => {
    const size = { width: figure.width * scale, height: figure.height * scale };
    return figure.kind === 'svg' ? { svg: figure.svg, ...size } : { image: figure.dataUrl, ...size };
  });
  const [number, caption] = partsOfCaption(block.caption);
  return {
    margin: [0, 2, 0, 9],
    stack: [
      { columns: pictures, columnGap: FIGURE_GAP },
      { text: [{ text: number, bold: true }, caption], fontSize: 8.5, margin: [0, 4, 0, 0] },
    ],
  };
}
