/* The process of a virtual native board. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "freertos/task.h"
#include "world.h"

void app_main(void);

static void run_main(void *unused) {
  (void)unused;
  app_main();
  vTaskDelete(NULL);
}

int main(int count, char **arguments) {
  signal(SIGPIPE, SIG_IGN);
  stand_in_open_stdout();
  air_join(count == 2 ? arguments[1] : "");
  stand_in_report_pins();
  xTaskCreate(run_main, "main", 3584, NULL, 1, NULL);
  stand_in_run_uart();
  /* A power cut runs no destructors under the other tasks. */
  _exit(EXIT_SUCCESS);
}
