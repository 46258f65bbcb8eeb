/* Lets libFuzzer drive a target under Node: each input goes down a socket, and its branch counts come back. */
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* libFuzzer takes what is in this section for coverage. The build defines COUNTERS, NODE and SCRIPT. */
__attribute__((section("__libfuzzer_extra_counters"))) static uint8_t counters[COUNTERS];
static int to_node;

/* Node ends on a fault, and libFuzzer saves the input of whatever aborts. */
static void move_all(ssize_t (*move)(int, void *, size_t, int), void *bytes, size_t length) {
  for (size_t done = 0; done < length;) {
    ssize_t moved = move(to_node, (uint8_t *)bytes + done, length - done, MSG_NOSIGNAL);
    if (moved > 0) done += (size_t)moved;
    else if (moved == 0 || errno != EINTR) abort();
  }
}

static ssize_t put(int to, void *bytes, size_t length, int flags) { return send(to, bytes, length, flags); }

/* Gives Node the time to write its report. */
static void finish(void) {
  close(to_node);
  while (wait(NULL) < 0 && errno == EINTR) continue;
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) abort();
  if (fork() == 0) {
    /* A target that hangs would never notice that its fuzzer has gone. */
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(ends[1], STDIN_FILENO);
    execl(NODE, NODE, SCRIPT, (char *)NULL);
    _exit(EXIT_FAILURE);
  }
  close(ends[1]);
  to_node = ends[0];
  return atexit(finish);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  uint32_t length = (uint32_t)size;
  move_all(put, &length, sizeof length);
  move_all(put, (void *)data, size);
  move_all(recv, counters, sizeof counters);
  return 0;
}
