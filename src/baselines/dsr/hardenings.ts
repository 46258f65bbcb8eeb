/** The techniques of section 5 of Yau and Mitchell's paper. `dsr` has none of them, and `dsr-hardened` all. */
export enum Hardening {
  None = 0,
  /** 5.1: the next hop is overheard, and must pass the packet on along the same route. */
  SourceRoutes = 1,
  /** 5.2: the last address of a request's record must be its sender's. */
  Requests = 2,
  /** 5.3: an error must name a packet that this node sent on, and a link of that packet's route. */
  Errors = 4,
  /** 5.4: a short cut is taken only once it has been offered t times. */
  Shortening = 8,
  /** 5.5: a packet is salvaged only on a route that has carried data. */
  Salvaging = 16,
  /** 5.6: a copy goes on a route that shares no relay with the first. */
  Copies = 32,
  /** 5.6: groups, joined by external links. */
  Groups = 64,
  All = 127,
}
