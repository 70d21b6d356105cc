/** The report's own font, Roboto, and the installed fonts that stand in for the scripts it lacks. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { create, type Font } from 'fontkit';

export interface Typeface {
  /** What the PDF writer knows it by. */
  family: string;
  /** A file, or a collection with the name of one face in it. */
  source: string | [path: string, name: string];
  has(character: string): boolean;
}

const OWN_FOLDER = join(
  dirname(createRequire(import.meta.url).resolve('pdfmake/package.json')),
  'fonts',
  'Roboto',
);
export const ownFontFile = (style: string): string => join(OWN_FOLDER, `Roboto-${style}.ttf`);

/** Plain faces that come with Windows, macOS and Linux, the likeliest first. Opening every font would take seconds. */
const USUAL_FILES = [
  /^(segoeui|arial|tahoma)\.ttf$/i,
  /^NotoSans(Arabic|Hebrew)-Regular\./,
  /^DejaVuSans\.ttf$/,
  /^(msyh|YuGothR|meiryo|malgun|msjh|simsun|msgothic|Nirmala|LeelawUI|ebrima|simsunb)\.tt[fc]$/i,
  /^(Arial Unicode|Hiragino Sans GB|STHeiti Light|AppleSDGothicNeo|GeezaPro|ArialHB)\./,
  /^(NotoSans(CJK\w*|SC|TC|JP|KR)-(Regular|VF)|SourceHanSans\w*-Regular|wqy-\w+|DroidSansFallback\w*|ipa\w*g\w*|NanumGothic)\./,
  /^(NotoSans\w*-Regular|FreeSans|LiberationSans-Regular)\./,
];

function systemFolders(): string[] {
  const { WINDIR = 'C:\\Windows', LOCALAPPDATA = '' } = process.env;
  if (process.platform === 'win32')
    return [join(WINDIR, 'Fonts'), join(LOCALAPPDATA, 'Microsoft', 'Windows', 'Fonts')];
  if (process.platform === 'darwin')
    return ['/System/Library/Fonts', '/Library/Fonts', join(homedir(), 'Library', 'Fonts')];
  return [
    '/usr/share/fonts',
    '/usr/local/share/fonts',
    join(homedir(), '.local', 'share', 'fonts'),
    join(homedir(), '.fonts'),
  ];
}

function fontFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(ttf|otf|ttc)$/i.test(name))
      .sort()
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** Every font in the folders of `INTERICTAL_FONTS` where that is set, and otherwise the system's usual ones. */
function candidateFiles(): string[] {
  const chosen = process.env.INTERICTAL_FONTS;
  if (chosen) return chosen.split(delimiter).flatMap(fontFilesIn);
  const installed = systemFolders().flatMap(fontFilesIn);
  return USUAL_FILES.flatMap((usual) => installed.filter((path) => usual.test(basename(path))));
}

/** Null for a file that is damaged, or has pictures in place of outlines. */
function typefaceOf(path: string, family: string): Typeface | null {
  try {
    const opened = create(readFileSync(path));
    const font: Font = 'fonts' in opened ? opened.fonts[0] : opened;
    if (!('glyf' in font || 'CFF ' in font) || 'sbix' in font || 'COLR' in font) return null;
    // Read now, so that a damaged table of characters fails here.
    font.hasGlyphForCodePoint(32);
    const source: Typeface['source'] = font === opened ? path : [path, font.postscriptName!];
    return { family, source, has: (character) => font.hasGlyphForCodePoint(character.codePointAt(0)!) };
  } catch {
    return null;
  }
}

/** A name that can stand in a figure's `font-family`, whatever the path holds. */
function familyOf(path: string): string {
  return `font${Buffer.from(path).toString('hex')}`;
}

/** Finds fonts for one document. Nothing is kept beyond it, so a font that was just installed is seen. */
export class Typefaces {
  readonly own = typefaceOf(ownFontFile('Regular'), 'Roboto')!;
  private files?: string[];
  private readonly opened = new Map<string, Typeface | null>();
  private readonly chosen = new Map<string, Typeface | undefined>();

  /** The first installed font that has every character of the text. */
  installedFor(text: string): Typeface | undefined {
    if (!this.chosen.has(text)) {
      this.files ??= candidateFiles();
      const path = this.files.find((file) => {
        if (!this.opened.has(file)) this.opened.set(file, typefaceOf(file, familyOf(file)));
        return [...text].every((character) => this.opened.get(file)?.has(character));
      });
      this.chosen.set(text, path ? this.opened.get(path)! : undefined);
    }
    return this.chosen.get(text);
  }

  canPrint(character: string): boolean {
    return this.own.has(character) || Boolean(this.installedFor(character));
  }
}

/** Composed, with plain line ends and spaces, and without the marks that only steer other programs. */
export function plainText(text: string): string {
  return text
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replace(/(?!\u200C)[\p{Cf}\p{Variation_Selector}]/gu, '')
    .replace(/(?<!\p{Script=Arabic})\u200C/gu, '')
    .replace(/(?![\n\u00A0])[\s\p{Cc}]/gu, ' ');
}

/** Null when every character of `text` can be printed. */
export function whyUnprintable(what: string, text: string): string | null {
  const typefaces = new Typefaces();
  const missing = new Set(
    [...plainText(text)].filter(
      (character) => character === '\uFFFD' || (character !== '\n' && !typefaces.canPrint(character)),
    ),
  );
  if (missing.size === 0) return null;
  return `${what} cannot be printed: no installed font has ${[...missing].join(' ')}. Install a font for that script, or write it in other letters, before signing.`;
}
