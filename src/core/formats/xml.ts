/** XML, as an .mff and a .bvef hold it. */
import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { type ByteSource, fileError } from './bytes.ts';
import { wholeText } from './text.ts';

/** Every child is an array. An element with only text is that text; otherwise its text is under `#text`. */
export type XmlNode = string | { [name: string]: XmlNode[] | string };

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

/** No recorder declares entities, which could be made to expand without end, so a file that does is refused. */
export function rootOf(source: ByteSource): XmlNode {
  const text = wholeText(source).trimStart();
  try {
    const isSound = !text.includes('<!ENTITY') && XMLValidator.validate(text) === true;
    const root = isSound ? Object.values<XmlNode[]>(parser.parse(text)).find(Array.isArray)?.[0] : undefined;
    if (root !== undefined) return root;
  } catch {
    // The parser refuses some text that the validator lets through.
  }
  throw fileError(source, 'the file is damaged or cut short: it is not valid XML.');
}

/** The elements at the end of a path of names. */
export function nodesAt(node: XmlNode | undefined, ...path: string[]): XmlNode[] {
  const childrenOf = (parent: XmlNode, name: string): XmlNode[] =>
    typeof parent === 'object' && Object.hasOwn(parent, name) ? [parent[name]].flat() : [];
  return path.reduce(
    (nodes, name) => nodes.flatMap((parent) => childrenOf(parent, name)),
    node === undefined ? [] : [node],
  );
}

/** The text of the first of them, or an attribute's if the path ends in `@name`. Empty when there is none. */
export function textAt(node: XmlNode | undefined, ...path: string[]): string {
  const [found = ''] = nodesAt(node, ...path);
  return typeof found === 'string' ? found : textAt(found, '#text');
}
