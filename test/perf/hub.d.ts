/** What stands in for a board's drivers. They lie outside the bundle, so that the build can assume nothing of them. */

/** Notes the frame and its length, and accepts it. */
declare function transmit(this: void, addresses: object, at: number, frame: object, length: number): number;
/** Half of `bound`. */
declare function draw(this: void, bound: number): number;
/** Returns 0. */
declare function driver(this: void, ...values: unknown[]): number;
