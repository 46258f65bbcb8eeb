/** The limits of the compiled core, on a native board and inside Espruino. `npm run bench` holds it to the budgets. */

/** The most ids that a core is built for. Their keys and tables must leave most of a chip's RAM to the application. */
export const COMPILED_MOST_IDS = 250;

/** Received frames that can wait for the core. It is five of the longest messages, from as many senders at once. */
export const COMPILED_INBOX_FRAMES = 30;

/** The RAM that the core may take with the most ids. An ESP32-C3 has about 200 KB free once Wi-Fi is up. */
export const COMPILED_RAM_BYTES = 72 * 1024;
/** The same with the default number of ids, which must also fit beside Espruino's variables. */
export const COMPILED_USUAL_RAM_BYTES = 40 * 1024;

/** The stack that its deepest chain of calls may take. The port's task and the drivers need more on top. */
export const COMPILED_STACK_BYTES = 3 * 1024;

/** The flash that its code may take. Wi-Fi takes about 700 KB of the 1 MB that ESP-IDF gives a program by default. */
export const COMPILED_CODE_BYTES = 96 * 1024;
