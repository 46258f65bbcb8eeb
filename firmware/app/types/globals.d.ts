/** The globals that the library gives an application beyond standard JavaScript, for the check of its types. */

declare const console: Record<'log' | 'info' | 'debug' | 'warn' | 'error', (...values: unknown[]) => void>;

declare function setTimeout<Given extends unknown[]>(
  task: (...given: Given) => void,
  delayMs?: number,
  ...given: Given
): number;
declare function setTimeout(task: (nothing: void) => void, delayMs?: number): number;
declare function setInterval<Given extends unknown[]>(
  task: (...given: Given) => void,
  intervalMs?: number,
  ...given: Given
): number;
declare function clearTimeout(timer: number | undefined): void;
declare function clearInterval(timer: number | undefined): void;
declare function queueMicrotask(task: () => void): void;

declare class TextEncoder {
  encode(text?: string): Uint8Array<ArrayBuffer>;
}

declare class TextDecoder {
  constructor(encoding?: 'utf-8' | 'utf8');
  decode(bytes: ArrayBuffer | Uint8Array): string;
}
