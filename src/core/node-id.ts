/** In place of a node id or an index: there is none. It is what the platform's `find` returns. */
export const NONE = -1;
/** In place of a node id: every neighbour. */
export const BROADCAST = -2;
