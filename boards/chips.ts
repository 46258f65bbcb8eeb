/** The chips and the interpreters that a board can have. */

export type Chip = 'esp32' | 'esp32c3' | 'esp32s3';
export type Interpreter = 'espruino' | 'nodemcu';
