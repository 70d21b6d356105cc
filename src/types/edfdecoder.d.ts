declare module 'edfdecoder' {
  interface Edf {
    getNumberOfSignals(): number;
    getSignalSamplingFrequency(signal: number): number;
    getSignalPhysicalUnit(signal: number): string;
    getPhysicalSignal(signal: number, record: number): Float32Array;
  }

  class EdfDecoder {
    setInput(buffer: ArrayBuffer): void;
    decode(): void;
    /** Null when the file could not be decoded. */
    getOutput(): Edf | null;
  }

  const library: { EdfDecoder: typeof EdfDecoder };
  export default library;
}
