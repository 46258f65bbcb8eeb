/** Stands for no node id or no index. It is what the platform's `find` returns. */
export const NONE = -1;
/** Stands for every neighbour, in place of a node id. */
export const BROADCAST = -2;
