/** The XML files of an .mff, as a parser hands them over. */

/** Every child is an array. An element with only text is that text; otherwise its text is under `#text`. */
export type XmlNode = string | { [name: string]: XmlNode[] | string };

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
