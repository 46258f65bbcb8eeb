/**
 * What a compiled core asks of the C code round it, which is called its port. The build declares the same functions in
 * levee_core.h. None may call the core back, unless it says so. A string or a column is valid only during the call.
 */

type PortBytes = Record<number, number>;

/** Milliseconds as a signed 32-bit integer. It may start anywhere and may wrap, and never runs back. */
declare function leveePortNowMs(this: void): number;
/** An integer from 0 to `bound` - 1 from the chip's generator. It is called only while the radio is on. */
declare function leveePortRandom(this: void, bound: number): number;

/** Returns 0, or the driver's error code. */
declare function leveePortRadioStart(this: void, channel: number): number;
/** Afterwards the port passes on no frame and no send result. */
declare function leveePortRadioStop(this: void): void;
/** Moves the frame that `leveeCoreReceive` was called for, and its sender's address, into the core. Returns its length. */
declare function leveePortRadioTake(this: void, source: PortBytes, frame: PortBytes): number;
/** These four are the platform contract's `Radio`. An address has six bytes, and the result is a `RadioStatus`. */
declare function leveePortRadioSend(this: void, address: PortBytes, frame: PortBytes): number;
declare function leveePortRadioAddPeer(this: void, address: PortBytes): boolean;
declare function leveePortRadioRemovePeer(this: void, address: PortBytes): void;
declare function leveePortRadioRestart(this: void): void;

/** Writes SHA-256's 32 bytes of state after one block of 64. Only `leveePortSha256Finish` reads them. */
declare function leveePortSha256Begin(this: void, block: PortBytes, state: PortBytes): void;
/**
 * Hashes `head` and then `tail` after the block that gave `state`, or from the start if `state` is empty. The 32 bytes
 * of `hash` may be `head` too.
 */
declare function leveePortSha256Finish(
  this: void,
  state: PortBytes,
  head: PortBytes,
  tail: PortBytes,
  hash: PortBytes,
): void;

/**
 * Returns a file's length, or 0 if it is missing or unreadable, and copies the file if it fits. A name has at most 15
 * characters.
 */
declare function leveePortReadFile(this: void, name: string, into: PortBytes): number;
/** Replaces a file. False if the flash refused it. */
declare function leveePortWriteFile(this: void, name: string, content: PortBytes): boolean;
/** A file that is not there is no error. */
declare function leveePortRemoveFile(this: void, name: string): void;

/** Writes a line to the console. The port adds its ending. */
declare function leveePortPrint(this: void, line: string): void;
/** Does nothing on a board without an LED. */
declare function leveePortSetLed(this: void, on: boolean): void;
declare function leveePortFreeBytes(this: void): number;
/** The board's name, such as `esp32c3-native`. */
declare function leveePortBoard(this: void): string;
/** What no erase changes: the station's address, in lower case with colons. */
declare function leveePortSerial(this: void): string;
/** A reason of the port's own for the board to wait, as docs/console.md lists them, or nothing. */
declare function leveePortProblem(this: void): string;
/** The console has had `exit`, and the node has stopped. */
declare function leveePortExit(this: void): void;
/** Restarts the chip, once what has been printed has left. */
declare function leveePortRestart(this: void): void;

/** Gives the application a whole message, with its `Delivery` bits. False calls it unwanted. It may call `leveeCorePost`. */
declare function leveePortDeliver(this: void, from: number, text: string, how: number): boolean;
/** Tells the application of a `NodeEvent`. */
declare function leveePortNotify(this: void, event: number, subject: number, value: number): void;
