/** What a host asks of a node, on a tape's input. */
export enum Call {
  End,
  Receive,
  SendResult,
  Tick,
  Send,
  Revoke,
  Inspect,
  Broadcast,
}

/** What a node asks of its host, on a tape's output. The numbers stand out among bytes. */
export enum Effect {
  Send = 9001,
  AddPeer,
  RemovePeer,
  Restart,
  Read,
  Write,
  Random,
  Deliver,
  Notify,
}
