import { type Bridge, READER_HEADER } from '../../shared/api/bridge.ts';
import { decode, encode } from '../../shared/codec.ts';

declare global {
  interface Window {
    /** Set by Electron's preload. */
    interictal?: Bridge;
  }
}

const GONE = 'Interictal has stopped. Everything shown as done was saved; start it again to go on.';

function httpBridge(): Bridge {
  const pushes = new EventSource('pushes');
  // No call goes out before the pushes that it may cause can be heard.
  const listening = new Promise((resolve) =>
    ['open', 'error'].forEach((type) => pushes.addEventListener(type, resolve)),
  );
  return {
    async call(name, input, reader) {
      await listening;
      const headers =
        reader === undefined ? undefined : { [READER_HEADER]: encodeURIComponent(reader.toWellFormed()) };
      const response = await fetch(`call/${name}`, { method: 'POST', headers, body: encode(input) }).catch(
        () => undefined,
      );
      if (!response || response.status === 403) return { failure: { kind: 'input', message: GONE } };
      if (!response.ok)
        return { failure: { kind: 'internal', message: `${name} was refused (${response.status}).` } };
      return decode(new Uint8Array(await response.arrayBuffer()));
    },
    listen: (listener) => pushes.addEventListener('message', ({ data }) => listener(JSON.parse(data))),
  };
}

export const bridge: Bridge = window.interictal ?? httpBridge();
export const isDesktop = window.interictal !== undefined;
