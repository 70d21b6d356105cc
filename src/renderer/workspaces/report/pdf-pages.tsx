import { getDocument, GlobalWorkerOptions, type PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
// oxlint-disable-next-line import/default -- with ?url, the bundler supplies the file's address.
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import { showError } from '../../ui/toast.tsx';
import { useSize } from '../../ui/use-size.ts';
import styles from './report.module.css';

GlobalWorkerOptions.workerSrc = workerUrl;

/** Draws the pages of a PDF, each when it comes into view. */
export function PdfPages({ bytes }: { bytes: Uint8Array }): ReactElement {
  const [ref, { width }] = useSize();
  const [pages, setPages] = useState<PDFPageProxy[]>([]);
  useEffect(() => {
    // The reader takes the buffer for its own, so it gets a copy.
    const loading = getDocument({ data: bytes.slice(), useWasm: false });
    let isWanted = true;
    loading.promise
      .then((pdf) => Promise.all(Array.from({ length: pdf.numPages }, (_, index) => pdf.getPage(index + 1))))
      .then(
        (loaded) => isWanted && setPages(loaded),
        (error: unknown) => isWanted && showError(error),
      );
    return () => {
      isWanted = false;
      void loading.destroy();
    };
  }, [bytes]);
  return (
    <div ref={ref} className={styles.pages}>
      {width > 0 && pages.map((page) => <PdfPage key={page.pageNumber} page={page} width={width} />)}
    </div>
  );
}

function PdfPage({ page, width }: { page: PDFPageProxy; width: number }): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const natural = page.getViewport({ scale: 1 });
  const scale = (width * Math.max(1.5, devicePixelRatio)) / natural.width;
  useEffect(() => {
    const shown = ref.current!;
    let isWanted = true;
    // Drawn aside and then copied, so that the old page stays until the new one is whole.
    const draw = async (): Promise<void> => {
      const viewport = page.getViewport({ scale });
      const size = { width: Math.floor(viewport.width), height: Math.floor(viewport.height) };
      const canvas = Object.assign(document.createElement('canvas'), size);
      await page.render({ canvas, viewport }).promise;
      if (isWanted) Object.assign(shown, size).getContext('2d')!.drawImage(canvas, 0, 0);
    };
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      // A page fails to draw when a newer PDF has replaced its own, and that one's pages follow.
      draw().catch(() => {});
    });
    observer.observe(shown);
    return () => {
      isWanted = false;
      observer.disconnect();
    };
  }, [page, scale]);
  return (
    <canvas
      ref={ref}
      role="img"
      aria-label={`Page ${page.pageNumber}`}
      style={{ width, height: (width * natural.height) / natural.width }}
    />
  );
}
