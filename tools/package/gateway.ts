/** `levee-mesh/gateway`: a board on a serial port, as a Node program's way into the mesh. */
import { BoardGateway } from '../device/gateway/board-gateway.js';
import type { Gateway } from '../device/gateway/contract.js';
import { greetBoard, mustBeRunning } from '../device/inspect/board.js';
import { openPort } from '../device/serial/port.js';

export type { Gateway, GatewayOutcome, GatewaySendOptions } from '../device/gateway/contract.js';
export type { ReceivedMessage } from './received.js';

/** Opens `port`, or the only USB one. It rejects, with the cause and the fix, unless a board runs Levee there. */
export async function openGateway(port?: string): Promise<Gateway> {
  if (port !== undefined && typeof port !== 'string')
    throw new TypeError("A port is named by its path, as in openGateway('/dev/ttyUSB0').");
  const opened = await openPort(port).catch((cause: Error): never => {
    throw new Error(cause.message.replaceAll('--port', "openGateway's argument"), { cause });
  });
  const board = await greetBoard(opened);
  try {
    mustBeRunning(board);
  } catch (error) {
    await board.close();
    throw error;
  }
  return new BoardGateway(board);
}
