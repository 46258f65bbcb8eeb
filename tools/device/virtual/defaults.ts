/** What a virtual mesh is unless the user says otherwise. The command's help loads this, so it imports nothing. */
export const DEFAULT_BOARD = 'esp32-espruino';
/** The fewest with which a message can pass through a relay. */
export const DEFAULT_NODES = 3;
