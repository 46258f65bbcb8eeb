/** The numbers that the baselines take beside the core's. */

export enum BaselineType {
  /** AMTT's RANC, laid out like data with no payload. */
  Announcement = 48,
  DsrRequest,
  DsrReply,
  DsrError,
}

/** SAODV's extension, after a RREQ, a RREP or a RERR. */
export const SIGNATURE_EXTENSION = 67;
