import { isUtf8 } from 'node:buffer';
import { InputError } from '../../../core/errors.ts';
import { readBytes } from '../../../core/formats/bytes.ts';
import { parseTemplate, type SavedTemplate } from '../../../core/spikes/template-file.ts';
import { writeAtomically } from '../../frame/files/atomic.ts';
import { withFile } from '../../frame/files/file-source.ts';

/** Several times what the most channels allowed would take. */
const MOST_BYTES = 20 * 1024 * 1024;

export function readTemplateFile(path: string): SavedTemplate {
  return withFile(path, (source) => {
    if (source.size > MOST_BYTES) throw new InputError(`${source.name} is too large to be a spike template.`);
    const bytes = readBytes(source);
    // Notepad and PowerShell can save text as UTF-16.
    const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
    const template = parseTemplate(new TextDecoder(encoding).decode(bytes), source.name);
    if (encoding === 'utf-8' && !isUtf8(bytes)) {
      throw new InputError(
        `${source.name} is not in UTF-8, so its names would be misread. Save it as UTF-8.`,
      );
    }
    return template;
  });
}

export function writeTemplateFile(path: string, template: SavedTemplate): void {
  writeAtomically(path, `${JSON.stringify(template)}\n`);
}
