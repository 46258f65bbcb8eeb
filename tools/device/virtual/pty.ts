/** A pseudo-terminal. Node cannot make one, so it comes from a program that most systems already have. */
import { createInterface } from 'node:readline';
import { InputError } from '../../input-error.js';
import { startChild } from './child.js';
import type { Child } from './child.js';
import { findProgram } from './programs.js';

/** It keeps the far end open so that the port outlives each user, and drops output that nobody reads, as a UART does. */
const PYTHON_RELAY = `
import os, select, sys, tty
near, far = os.openpty()
tty.setraw(far)
os.set_blocking(near, False)
print("PTY is", os.ttyname(far), file=sys.stderr, flush=True)
while True:
    for source in select.select([0, near], [], [])[0]:
        try:
            data = os.read(source, 4096)
            if not data:
                sys.exit()
            os.write(1 if source == near else near, data)
        except BlockingIOError:
            pass
`;

/**
 * The same in Perl, which Debian's smallest images have. The numbers are Linux's TIOCSPTLCK and TIOCGPTN: on another
 * system they fail, and the next program is tried.
 */
const PERL_RELAY = `
use POSIX;
sysopen(my $near, "/dev/ptmx", O_RDWR | O_NOCTTY | O_NONBLOCK) or exit 1;
my $number = pack("i", 0);
ioctl($near, 0x40045431, $number) && ioctl($near, 0x80045430, $number) or exit 1;
my $path = "/dev/pts/" . unpack("i", $number);
sysopen(my $far, $path, O_RDWR | O_NOCTTY) or exit 1;
my $mode = POSIX::Termios->new;
$mode->getattr(fileno $far);
$mode->$_(0) for qw(setiflag setoflag setlflag);
$mode->setattr(fileno $far, TCSANOW);
print STDERR "PTY is $path\\n";
while (1) {
  my ($ready, $data) = ("");
  vec($ready, $_, 1) = 1 for 0, fileno $near;
  select($ready, undef, undef, undef) > 0 or next;
  if (vec($ready, 0, 1)) { sysread(STDIN, $data, 4096) or exit; syswrite($near, $data); }
  syswrite(STDOUT, $data) if vec($ready, fileno $near, 1) && sysread($near, $data, 4096);
}
`;

/** Each names the port on its standard error, and then relays between it and its standard input and output. */
const RELAYS: Readonly<Record<string, readonly string[]>> = {
  python3: ['-I', '-c', PYTHON_RELAY],
  perl: ['-e', PERL_RELAY],
  // Last, since it holds back what nobody reads, and gives it to whoever opens the port next.
  socat: ['-d', '-d', 'pty,raw,echo=0', 'STDIO'],
};

export interface Pty {
  readonly path: string;
  readonly relay: Child;
}

function portOf(relay: Child): Promise<string | undefined> {
  return new Promise((resolve: (path: string | undefined) => void): void => {
    createInterface({ input: relay.process.stderr })
      .on('close', (): void => resolve(undefined))
      .on('line', (line: string): void => {
        const found = /PTY is (\S+)/.exec(line);
        if (found !== null) resolve(found[1]);
      });
  });
}

export async function openPty(): Promise<Pty> {
  if (process.platform === 'win32')
    throw new InputError('Virtual boards need pseudo-terminals, which Windows lacks. Run this command under WSL.');
  for (const [name, parameters] of Object.entries(RELAYS)) {
    const program = findProgram(name);
    if (program === undefined) continue;
    const relay = startChild(program, parameters);
    const path = await portOf(relay);
    if (path !== undefined) return { path, relay };
    await relay.end();
  }
  throw new InputError('Virtual boards need python3 or socat to make a pseudo-terminal. Install either one.');
}
