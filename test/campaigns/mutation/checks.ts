/** Each security check of the `levee` stack, by its file in src/core, with the edit that breaks it. */
export type Check = readonly [name: string, text: string, broken: string];

export const CHECKS: Readonly<Record<string, readonly Check[]>> = {
  'link/authenticated-link.ts': [
    ["a stranger's unicast", '!sessions.isLive(node.sender)', 'false'],
    ["a unicast's counter", 'if (this.isReplayed()) return dropAtLink(node, Drop.Replayed); node.end', 'node.end'],
    ["a broadcast's counter", 'if (this.isReplayed()) return dropAtLink(node, Drop.Replayed); if (!node', 'if (!node'],
    ["a unicast's tag", '!node.keys.verify(', 'false && !node.keys.verify('],
    ["a broadcast's tag", '!node.keys.verifyListed(', 'false && !node.keys.verifyListed('],
    ['which types may be broadcast', ' || !isFlooded(frame[TYPE_AT])', ''],
    ['a hoarded frame', 'this.sessions.isSkewed(this.node.sender, counter, MAX_SKEW_MS)', 'false'],
    ['a muted or revoked sender', 'sessions.isBarred(node.sender)', 'false'],
    ["a frame under this node's own id", 'node.sender === node.id', 'false'],
  ],
  'link/handshakes.ts': [
    ["a HELLO's tag", '!node.keys.verifyListed(', 'false && !node.keys.verifyListed('],
    ["a HELLO's counter", ' || sessions.isUsed(sender, counter)', ''],
    ["a HELLO's boot count", 'boot < sessions.bootOf(sender) || ', ''],
    ['a hoarded HELLO', '!live || sessions.isSkewed(sender, counter, MAX_SKEW_MS)', '!live'],

    ["a stranger's network tag", '!this.isMembers()', 'false'],
    ["a handshake's tag", '!node.keys.verify(sender', 'false && !node.keys.verify(sender'],

    ["a handshake's counter", 'boot === sessions.bootOf(sender) && sessions.isUsed(sender, counter)', 'false'],
    ["a neighbour's address", '!sessions.isLive(sender) || this.strays[sender] === STRAY_HELLOS', 'true'],
    [
      'the rate of handshakes',
      ' || !spend(node, this.buckets, node.sender, HANDSHAKE_COST_MS, HANDSHAKE_BURST_MS)',
      '',
    ],
    ['silence while the boot count is unsaved', 'if (this.sessions.boot.saved) this.sendHello()', 'this.sendHello()'],
  ],
  'link/sessions.ts': [
    ['routes through a rebooted neighbour', 'if (boot !== this.boots[id]) this.close', 'if (false) this.close'],
    ['the echoed boot count', 'boot === this.boot.current', 'true'],
    ['an echo from the future', 'counter <= this.counter &&', ''],
    ['an old echo', 'counter >= this.clockMs() - ECHO_MS', 'true'],
  ],
  'link/boot-count.ts': [
    ["a saved count's check", ' && read32(draft, BOOT_CHECK_AT) === ~count', ''],
    ['two records in turn', 'BOOT_RECORD + (this.current & 1)', 'BOOT_RECORD'],
  ],
  'link/revocations.ts': [
    ['a released secret', '!this.node.keys.revokes(id, secret, at)', 'false'],
    ['a saved secret', 'this.node.keys.revokes(id, draft, SCRATCH_AT)', 'true'],
    ['revocation across a reboot', 'continue; sessions.revoke(id);', 'continue;'],
  ],
  'routing/path-proof.ts': [
    ["a request's MACm", '!node.keys.verify(originator', 'false && !node.keys.verify(originator'],
    ["a request's chain", 'equal(node.draft, 0, frame, at + CHAIN_OFFSET, TAG_BYTES)', 'true'],
    ["a reply's tag", 'node.keys.verify(attester', 'true || node.keys.verify(attester'],
    ["that a reply's path starts at its attester", 'attestedNode(frame, 0) === attester', 'true'],
    ['that a reply comes from the node before', 'attestedNode(frame, travelled) === node.sender', 'true'],
    ['that a reply is for this node', 'attestedNode(frame, travelled + 1) === node.id', 'true'],
    [
      "that a reply's path ends at its originator",
      'attestedNode(frame, attestedHops(frame)) === readNode(frame, REPLY_ORIGINATOR_AT)',
      'true',
    ],
  ],
  'routing/attested/attestations.ts': [
    ["a revoked node's request", 'this.sessions.isRevoked(originator)', 'false'],
    ["a revoked node's reply", 'this.sessions.isRevoked(readNode(frame, REPLY_DESTINATION_AT))', 'false'],
    ['a reply that nobody asked for', 'if (slot === NONE) { node.drop(Drop.Unsolicited); return false; }', ''],
    ['one reply for one request', 'this.ledger.punch(ticket, direction);', ''],
  ],
  'routing/attested/request-ledger.ts': [
    ["the repeats of a request's first sender", ' || sender === this.owners[slot]', ''],
    ["the repeats of a request's second sender", 'sender !== this.copiers[slot]', 'true'],
    ["a ticket's two ends", ' && this.ends[slot] === ends', ''],
    ["a ticket's nonce", 'this.node.entropy.below(NONCES)', '0'],
    ["a neighbour's share of the ledger", 'this.holdings[owner] < this.node.profile.recentRequests >>> 1', 'true'],
  ],
  'routing/attested/routes.ts': [
    ["an attestation's sequence number", 'isAfter(sequence, this.sequences[destination])', 'true'],
    ["an attestation's boot count", 'boot > this.boots[destination]', 'true'],
    ['a repair only after a break', 'this.fallbacks[destination] !== REPAIRABLE', 'false'],
  ],
  'routing/attested/requests.ts': [
    ['that a list ends at its sender', 'read16(frame, lastAt) === node.sender', 'true'],
    ['that a list starts at its originator', 'read16(frame, firstAt) === originator', 'true'],
    ['a request that has been here', 'read16(node.frame, at) === node.id', 'false'],
    ['thinning', '(this.draw(name, node.sender) & 3) === 0', 'false'],
    ['links to avoid', 'proofAt(frame) === AVOID_AT || this.avoidsAll()', 'true'],
    [
      "a later copy's proof",
      '!better || !this.isEligible(digest)) return; if (this.dropIfForged()) return;',
      '!better || !this.isEligible(digest)) return;',
    ],
  ],
  'routing/attested/trail.ts': [
    ['that an answer comes along the trail', 'side[slot] !== this.node.sender || ', ''],
    ['how often a packet is answered', 'if (slot !== NONE) this.uses[slot]--;', ''],
  ],
  'routing/attested/errors.ts': [
    ["an error's destination", ' || this.trail.destinations[slot] !== destination', ''],
    ['that an error is from the next hop', 'if (this.routes.nextHops[destination] === node.sender) ', ''],
    ['the rate of errors made', ' || !spend(node, this.buckets, node.sender, ERROR_COST_MS, ERROR_BURST_MS)', ''],
    [
      'the rate of errors relayed',
      'else if (spend(node, this.buckets, node.sender, ERROR_COST_MS, ERROR_BURST_MS))',
      'else',
    ],
  ],
  'routing/attested/forwarding.ts': [
    ['a flow that is unwanted', 'this.guard.refusedFlows.has(node.sender, destination)', 'false'],
    ['a hop limit', 'frame[HOP_LIMIT_AT] === 0', 'false'],
    ['too high a hop limit', ' || frame[HOP_LIMIT_AT] > DATA_HOP_LIMIT', ''],
    ["a pinned path's length", ' || frame[PINNED_COUNT_AT] > MAX_PATH_HOPS', ''],
    ['that a pinned path has this node only once', 'at !== hopAt + 2 &&', 'false &&'],
    ['that a pinned path has this node', ' || read16(frame, hopAt + 2) !== node.id', ''],
    [
      'that a pinned path has the sender',
      'read16(frame, hopAt + 4 === node.end ? DATA_ORIGIN_AT : hopAt + 4) !== node.sender',
      'false',
    ],
  ],
  'routing/attested/receipts.ts': [
    ["a receipt's tag", 'node.keys.verify(from', 'true || node.keys.verify(from'],
    ["that a refusal is the destination's", ' || from !== destination', ''],
    ['that a refusal names the neighbour', ' || value !== upstream', ''],
    ["that a receipt is the destination's", ' && from === destination', ''],
    ['the rate of probes', 'this.guard.shares.admitProbe()', 'true'],
  ],
  'routing/attested/probes.ts': [['the order of witnesses', ' || witness !== this.named[pin]', '']],
  'messaging/inbox.ts': [
    ["a revoked node's message", 'this.sessions.isRevoked(origin)', 'false'],
    ['the end-to-end tag', '!node.keys.verify(', 'false && !node.keys.verify('],
    ['a message of an earlier boot', 'boot < this.boots[origin]', 'false'],
    ['a message too old to tell', 'ahead <= -WINDOW_MESSAGES || ', ''],
    ['a message seen before', ' || (this.windows[origin] & (1 << -ahead)) !== 0', ''],
  ],
  'messaging/reassembly.ts': [
    ['a fragment for an earlier boot', ' && read32(node.frame, at + RECEIVER_BOOT_AT) === this.boot', ''],
    ['a fragment of an earlier message', 'boot === this.boots[origin] && ahead < 0', 'false'],
    ["a sender's lease", 'this.node.until(this.leasesMs[i]) > 0', 'false'],
  ],
  'messaging/broadcasts.ts': [
    ["a revoked node's broadcast", 'this.link.isRevoked(origin)', 'false'],
    ["a broadcast's hop limit", ' || frame[HOP_LIMIT_AT] > MAX_PATH_HOPS', ''],
  ],
  'guard/levee-guard.ts': [
    ['a blocked neighbour', 'this.requests.levels[node.sender] === Trust.Blocked', 'false'],
    ['blame for its own requests alone', ' && node.frame[HOP_COUNT_AT] === 0', ''],
    ['a resent request', ' || this.recordUnicast()', ' || true'],
    ["the sender's clock", 'this.link.sentAtMs()', 'this.node.nowMs'],
  ],
  'guard/request-trust.ts': [
    ['the maximum threshold', 'this.exceeds(neighbour, this.maxThreshold(), elapsedMs)', 'false'],
    ['the minimum threshold', 'flooding && this.answers[neighbour] === 0', 'false'],
  ],
  'guard/fair-shares.ts': [
    ["a neighbour's share of requests", 'spend(this.node, this.buckets, bucket, costMs, REQUEST_BURST_MS)', 'true'],
    ['the cap on relayed requests', 'RELAY_COST_MS, RELAY_BURST_MS);', '0, RELAY_BURST_MS);'],
    ['the DATA threshold', 'this.dataCostMs, DATA_BURST_MS', '0, DATA_BURST_MS'],
    ["a flow's share", 'this.flowCostMs, FLOW_BURST_MS', '0, FLOW_BURST_MS'],
    ['the share of unproven flows', 'UNPROVEN_FACTOR * this.flowCostMs', '0'],
    ["a neighbour's share of broadcasts", 'REQUEST_BURST_MS >>> BROADCAST_SHARE_SHIFT', '0x7fffffff'],
  ],
  'guard/proven-flows.ts': [
    ["that a flow's row is one neighbour's", '(neighbour << 16) | origin', 'origin'],
    ["a neighbour's share of the rows", 'room--', 'room += 0'],
  ],
  'queues/fair-queues.ts': [["a neighbour's share of a queue", 'backlog > 0 && backlog >= 2 * free', 'false']],
};
