import type { Figure } from '../../../shared/figures/figure.ts';
import type { Finding } from '../../../shared/findings/finding.ts';

/** What a PDF is made of. All text is plain text. */
export type Block =
  | { kind: 'heading'; text: string; level?: 1 | 2 | 3; onNewPage?: boolean }
  /** `isNote` makes it small print, for limits and for how a number was reached. */
  | { kind: 'text'; text: string; isNote?: boolean; isStrong?: boolean }
  /** `isPaired` sets two to a line. `isLetter` gives the values more room, and the rows more air. */
  | {
      kind: 'facts';
      facts: readonly (readonly [label: string, value: string])[];
      isPaired?: boolean;
      isLetter?: boolean;
    }
  /** Columns that hold only numbers are set to the right. A long table flows over pages. */
  | { kind: 'table'; columns: readonly string[]; rows: readonly (readonly string[])[] }
  /** Drawn with the `LIGHT` palette and set side by side; wider than 680 in all, they shrink to fit. */
  | {
      kind: 'figure';
      figures: readonly Figure[];
      caption: string;
      /** The finding that the letter points to it for. */
      shows?: Pick<Finding, 'id' | 'recordingId'>;
      /** Stays on the page of the figure before it. */
      isSequel?: boolean;
    }
  /** Blocks that no page break may part. */
  | { kind: 'group'; blocks: readonly Block[] };

export const heading = (text: string, level: 1 | 2 | 3 = 1): Block => ({ kind: 'heading', text, level });
export const paragraph = (text: string): Block => ({ kind: 'text', text });
export const note = (...sentences: string[]): Block => ({
  kind: 'text',
  isNote: true,
  text: sentences.join(' '),
});

/** The same blocks with every piece of text, in figures too, passed through `change`. */
export function mapText(
  blocks: readonly Block[],
  change: (text: string) => string,
  changeInFigures = change,
): Block[] {
  const inFigure = (figure: Figure): Figure =>
    figure.kind === 'svg'
      ? { ...figure, svg: figure.svg.replace(/(?<=>)[^<]+(?=<\/t)/g, (text) => changeInFigures(text)) }
      : figure;
  return blocks.map((block): Block => {
    switch (block.kind) {
      case 'facts':
        return { ...block, facts: block.facts.map(([label, value]) => [change(label), change(value)]) };
      case 'table':
        return {
          ...block,
          columns: block.columns.map(change),
          rows: block.rows.map((row) => row.map(change)),
        };
      case 'figure':
        return { ...block, caption: change(block.caption), figures: block.figures.map(inFigure) };
      case 'group':
        return { ...block, blocks: mapText(block.blocks, change, changeInFigures) };
      default:
        return { ...block, text: change(block.text) };
    }
  });
}
