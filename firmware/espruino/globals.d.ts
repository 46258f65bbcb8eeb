/** The parts of stock Espruino 2v29 that the firmware uses, beyond standard JavaScript. */

declare function require(module: 'crypto'): {
  /** Reads a view in place. */
  readonly SHA256: (message: Uint8Array) => ArrayBuffer;
};

/** Only on firmware that has the library of native/ compiled in. */
declare function require(module: 'levee'): import('./native/module.js').LeveeModule;

declare const E: {
  /** A view of the string's own bytes, which stay in flash if they are there. */
  toArrayBuffer(text: string): ArrayBuffer;
};
