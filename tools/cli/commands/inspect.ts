/** The commands that talk to a board that is running. */
import type { Command } from 'commander';
import type { DoctorOptions } from '../../device/doctor/doctor.js';
import type { MonitorOptions } from '../../device/inspect/monitor.js';
import type { PingOptions } from '../../device/inspect/ping.js';
import type { SendOptions } from '../../device/inspect/send.js';
import { storeOption } from './keys.js';

const PORT_HELP = "the board's serial port (default: the only USB one)";

const SEND_EXAMPLES = `
Examples:
  levee send 3 hello
  levee send --reliable 3 lamp on
  levee send --broadcast closing time
  date | levee send --port /dev/ttyUSB1 3
  levee keys revoke 5 | levee send --revoke -`;

export function addInspect(program: Command): void {
  program
    .command('monitor')
    .description("watch a board's neighbours, routes, counters and events")
    .option('--port <port>', PORT_HELP)
    .option('--json', 'print an object on each line')
    .addHelpText('after', '\nExample:\n  levee monitor --port /dev/ttyUSB0')
    .action(async (options: MonitorOptions): Promise<void> =>
      (await import('../../device/inspect/monitor.js')).monitor(options),
    );
  program
    .command('send')
    .description('send a message, or release a revocation, through a board')
    .argument('[id]', 'the node to send to')
    .argument('[text...]', 'the message (default: standard input)')
    .option('--port <port>', PORT_HELP)
    .option('--reliable', 'wait for the outcome, and exit 1 unless it is delivered')
    .option('--broadcast', 'send to every node, with no id')
    .option('--revoke <token>', 'release what "levee keys revoke" printed; - reads it from standard input')
    .addHelpText('after', SEND_EXAMPLES)
    .action(async (id: string | undefined, words: string[], options: SendOptions): Promise<void> =>
      (await import('../../device/inspect/send.js')).send(id, words, options),
    );
  program
    .command('ping')
    .description('measure the round trip from a board to a node, and show its path')
    .argument('<id>', 'the node to reach')
    .option('--port <port>', PORT_HELP)
    .option('--count <n>', 'how many pings to send', '4')
    .option('--timeout <seconds>', 'how long to wait for each', '10')
    .option('--json', 'print one object')
    .addHelpText('after', '\nExample:\n  levee ping 3 --count 10')
    .action(async (id: string, options: PingOptions): Promise<void> =>
      (await import('../../device/inspect/ping.js')).ping(id, options),
    );
  program
    .command('doctor')
    .description('test a board, and say why it is alone')
    .option(
      '--port <port>',
      `${PORT_HELP}; repeat it to compare boards`,
      (port: string, earlier: string[] | undefined): string[] => [...(earlier ?? []), port],
    )
    .addOption(storeOption())
    .option('--seconds <n>', 'how long to listen', '5')
    .option('--json', 'print one object')
    .addHelpText('after', '\nExample:\n  levee doctor --port /dev/ttyUSB0 --port /dev/ttyUSB1')
    .action(async (options: DoctorOptions): Promise<void> =>
      (await import('../../device/doctor/doctor.js')).doctor(options, program.version() ?? ''),
    );
}
