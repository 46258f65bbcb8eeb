/** What a bundled test program is given by interpreters.ts. */

/** The next number of the input. */
declare function take(this: void): number;
declare function put(this: void, value: number): void;
/** A node's row of keys and its revocation hashes, as a board's keyring takes them. */
declare const keys: string;
declare const hashes: string;
