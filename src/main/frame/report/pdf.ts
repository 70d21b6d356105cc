/** Sets blocks as a PDF with embedded fonts, the same in every host. */
import pdfmake from 'pdfmake';
import type { Content, TDocumentDefinitions } from 'pdfmake/interfaces';
import { escapeXml, unescapeXml } from '../../../shared/figures/figure.ts';
import { LIGHT } from '../../../shared/figures/palette.ts';
import { DISCLAIMER, VERSION } from '../../../shared/product.ts';
import type { Letterhead, Paper, Pdf } from '../../../shared/report.ts';
import { type Block, mapText } from './blocks.ts';
import { ownFontFile, plainText, type Typeface, Typefaces } from './fonts.ts';
import { inlinesOf } from './scripts.ts';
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

/** The only files that the writer may open. */
const fontFiles = new Set(['Regular', 'Medium', 'Italic', 'MediumItalic'].map(ownFontFile));
const [normal, bold, italics, bolditalics] = fontFiles;
pdfmake.setFonts({ Roboto: { normal, bold, italics, bolditalics } });
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy((path) => fontFiles.has(path));

/** Makes an installed font known to the writer, and gives its name there. */
function registered(typeface: Typeface): string {
  fontFiles.add([typeface.source].flat()[0]);
  // The writer takes a collection's face as a pair, which its types do not know.
  const source = typeface.source as string;
  pdfmake.addFonts({
    [typeface.family]: { normal: source, bold: source, italics: source, bolditalics: source },
  });
  return typeface.family;
}

/** The content of an SVG text element, parted among fonts as running text is. */
function figureText(xml: string, typefaces: Typefaces): string {
  if (!/[^\n -~]/.test(xml)) return xml;
  return inlinesOf(unescapeXml(xml), typefaces)
    .map(({ text, typeface }) =>
      typeface ? `<tspan font-family="${registered(typeface)}">${escapeXml(text)}</tspan>` : escapeXml(text),
    )
    .join('');
}

/** The same content, with each text that Roboto cannot set alone parted among installed fonts. */
function withInstalledFonts<Part>(part: Part, typefaces: Typefaces): Part {
  if (Array.isArray(part)) return part.map((item) => withInstalledFonts(item, typefaces)) as Part;
  if (typeof part === 'string') {
    const inlines = /[^\n -~]/.test(part) ? inlinesOf(part, typefaces) : [];
    if (!inlines.some(({ typeface }) => typeface)) return part;
    const text = inlines.map(({ text: piece, typeface }) =>
      typeface ? { text: piece, font: registered(typeface) } : piece,
    );
    return { text } as Part;
  }
  const node = { ...part } as Record<string, unknown>;
  for (const key of ['text', 'stack', 'columns', 'table', 'body'].filter((one) => one in node))
    node[key] = withInstalledFonts(node[key], typefaces);
  // A text's pieces go straight under it.
  node.text &&= (node.text as { text?: unknown }).text ?? node.text;
  return node as Part;
}

export async function renderPdf(document: PdfDocument): Promise<Pdf> {
  const { paper = 'A4', stamps = [], letterhead } = document;
  const typefaces = new Typefaces();
  const missing = new Set<string>();
  const printable = (text: string): string =>
    plainText(text).replace(/[^\n -~]/gu, (character) => {
      if (typefaces.canPrint(character)) return character;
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
    header: () => withInstalledFonts(pageHead(subject, stamps), typefaces),
    footer(page, count) {
      pages = count;
      const number = { text: `Page ${page} of ${count}`, width: 'auto' };
      return { ...SMALL_PRINT, margin: [MARGIN, 20, MARGIN, 0], columns: [DISCLAIMER, number] };
    },
    content: withInstalledFonts(
      [
        titleBlock(
          title,
          letterhead && {
            ...letterhead,
            name: printable(letterhead.name),
            address: printable(letterhead.address),
          },
          width,
        ),
        ...typeset(
          mapText(withStillFigures(document.blocks), printable, (xml) =>
            figureText(printable(xml), typefaces),
          ),
          width,
        ),
      ],
      typefaces,
    ),
  };
  const bytes = new Uint8Array(await pdfmake.createPdf(definition).getBuffer());
  const warning = `Some characters are printed as \uFFFD: ${[...missing].slice(0, 20).join(' ')}. No installed font has them.`;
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
