import { Encoder } from 'cbor-x/index-no-eval';

/** Standard CBOR (RFC 8949) with typed arrays (RFC 8746): what travels over HTTP and how results are stored. */
const cbor = new Encoder({
  useRecords: false,
  mapsAsObjects: true,
  tagUint8Array: true,
  variableMapSize: true,
  copyBuffers: true,
});

export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  return cbor.encode(value) as Uint8Array<ArrayBuffer>;
}

export function decode<T>(bytes: Uint8Array): T {
  return cbor.decode(bytes) as T;
}
