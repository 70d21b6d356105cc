import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';

/** The text of each page, as another PDF reader finds it, with white space folded and micro signs restored. */
export async function pdfPages(bytes: Uint8Array) {
  const loading = getDocument({ data: new Uint8Array(bytes), verbosity: 0 });
  const pdf = await loading.promise;
  const pages: string[] = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    const { items } = await (await pdf.getPage(number)).getTextContent();
    pages.push(
      items
        .map((item) => item.str + (item.hasEOL ? ' ' : ''))
        .join('')
        .replace(/\s+/g, ' ')
        .replaceAll('μV', 'µV'),
    );
  }
  await loading.destroy();
  return pages;
}
