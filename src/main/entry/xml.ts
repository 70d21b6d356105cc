/** The XML parser, bundled apart so that `frame/files/file-sets.ts` can load it only for an .mff. */
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import type { XmlNode } from '../../core/formats/egi/xml.ts';

const parser = new XMLParser({
  ignoreAttributes: (name) => name !== 'n',
  attributeNamePrefix: '@',
  ignorePiTags: true,
  ignoreDeclaration: true,
  removeNSPrefix: true,
  parseTagValue: false,
  htmlEntities: true,
  isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
});

/** Null for text that is not XML. No recorder declares entities, which could be made to expand without end. */
export function rootOf(text: string): XmlNode | null {
  try {
    if (text.includes('<!ENTITY') || XMLValidator.validate(text.trimStart()) !== true) return null;
    return Object.values<XmlNode[]>(parser.parse(text)).find(Array.isArray)?.[0] ?? null;
  } catch {
    return null;
  }
}
