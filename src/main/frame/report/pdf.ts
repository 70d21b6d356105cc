/** Sets blocks as a PDF with embedded fonts, the same in every host. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { create, type Font } from 'fontkit';
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { LIGHT } from '../../../shared/figures/palette.ts';
import { DISCLAIMER, VERSION } from '../../../shared/product.ts';
import type { Letterhead, Paper, Pdf } from '../../../shared/report.ts';
import { type Block, mapText } from './blocks.ts';
import { SMALL_PRINT, typeset, withStillFigures } from './typeset.ts';

export interface PdfDocument {
  title: string;
  /** Heads every page: whose report it is. */
  subject: string;
  /** Also on every page, in colour: DRAFT, SIMULATED DATA. */
  stamps?: readonly string[];
  paper?: Paper;
  letterhead?: Letterhead;
  blocks: readonly Block[];
}

/** In points. */
const PAPER_WIDTH: Record<Paper, number> = { A4: 595.28, Letter: 612 };
const MARGIN = 48;
const LONGEST_SUBJECT = 110;

/** Roboto covers Latin, Greek and Cyrillic. */
const FONT_FOLDER = join(
  dirname(createRequire(import.meta.url).resolve('pdfmake/package.json')),
  'fonts',
  'Roboto',
);
const fontFile = (style: string): string => join(FONT_FOLDER, `Roboto-${style}.ttf`);

pdfmake.setFonts({
  Roboto: {
    normal: fontFile('Regular'),
    bold: fontFile('Medium'),
    italics: fontFile('Italic'),
    bolditalics: fontFile('MediumItalic'),
  },
});
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => path.startsWith(FONT_FOLDER));

export async function renderPdf(document: PdfDocument): Promise<Pdf> {
  const { paper = 'A4', stamps = [], letterhead } = document;
  const font = create(readFileSync(fontFile('Regular'))) as Font;
  const missing = new Set<string>();
  const printable = (text: string): string =>
    text
      .normalize('NFC')
      .replace(/\r\n?/g, '\n')
      .replace(/\p{Cf}/gu, '')
      .replace(/[^\n -~]/gu, (character) => {
        if (font.hasGlyphForCodePoint(character.codePointAt(0)!) && !/\p{Cc}/u.test(character))
          return character;
        if (/[\s\p{Cc}]/u.test(character)) return ' ';
        missing.add(character);
        return '\uFFFD';
      });

  const width = PAPER_WIDTH[paper] - 2 * MARGIN;
  const [title, subject] = [document.title, document.subject].map(printable);
  let pages = 0;
  const definition: TDocumentDefinitions = {
    pageSize: paper === 'A4' ? 'A4' : 'LETTER',
    pageMargins: [MARGIN, 60, MARGIN, 54],
    info: { title, creator: `Interictal ${VERSION}`, producer: `Interictal ${VERSION}` },
    language: 'en-GB',
    defaultStyle: { fontSize: 9.5, lineHeight: 1.18, color: LIGHT.text },
    header: () => pageHead(subject, stamps),
    footer(page, count) {
      pages = count;
      const number = { text: `Page ${page} of ${count}`, width: 'auto' };
      return { ...SMALL_PRINT, margin: [MARGIN, 20, MARGIN, 0], columns: [DISCLAIMER, number] };
    },
    content: [
      titleBlock(
        title,
        letterhead && {
          ...letterhead,
          name: printable(letterhead.name),
          address: printable(letterhead.address),
        },
        width,
      ),
      ...typeset(mapText(withStillFigures(document.blocks), printable), width),
    ],
  };
  const bytes = new Uint8Array(await pdfmake.createPdf(definition).getBuffer());
  const warning = `The report's font has no ${[...missing].slice(0, 20).join(' ')}; each is printed as \uFFFD. It covers Latin, Greek and Cyrillic.`;
  return { bytes, pages, warnings: missing.size > 0 ? [warning] : [] };
}

function pageHead(subject: string, stamps: readonly string[]): Content {
  return {
    ...SMALL_PRINT,
    margin: [MARGIN, 28, MARGIN, 0],
    columnGap: 12,
    columns: [
      subject.length > LONGEST_SUBJECT ? `${subject.slice(0, LONGEST_SUBJECT)}…` : subject,
      { text: stamps.join('  ·  '), width: 'auto', bold: true, color: LIGHT.danger },
    ],
  };
}

function titleBlock(title: string, letterhead: Letterhead | undefined, width: number): Content {
  const laboratory: Content = [
    { text: letterhead?.name ?? '', bold: true, fontSize: 11 },
    { text: letterhead?.address ?? '', ...SMALL_PRINT },
  ];
  return [
    {
      columnGap: 12,
      columns: [
        { text: title, width: 'auto', fontSize: 19, bold: true, color: LIGHT.accent },
        { stack: laboratory, alignment: 'right' },
        ...(letterhead?.logo
          ? [{ stack: [{ image: letterhead.logo, fit: [110, 46] as [number, number] }], width: 'auto' }]
          : []),
      ],
    },
    {
      canvas: [{ type: 'line', x1: 0, y1: 0, x2: width, y2: 0, lineWidth: 1.2, lineColor: LIGHT.accent }],
      margin: [0, 5, 0, 8],
    },
  ];
}
