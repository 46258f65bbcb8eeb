/* Tasks are threads, which run at once as on a chip with two cores. Priorities and stack sizes have no effect. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "esp_timer.h"
#include "freertos/semphr.h"
#include "freertos/task.h"
#include "world.h"

#define HIGHEST_PRIORITY 24
#define SECOND_NS 1000000000

struct Task {
  TaskFunction_t run;
  void *argument;
  struct Task *next;
};

struct Semaphore {
  pthread_mutex_t lock;
  pthread_cond_t given;
  bool is_free, is_mutex;
  TaskHandle_t holder;
};

static pthread_mutex_t critical = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local int critical_depth;
static _Thread_local TaskHandle_t current;
/* Keeps the handle of a task that has ended from being taken for a leak. */
static TaskHandle_t tasks;

void portENTER_CRITICAL(portMUX_TYPE *mux) {
  if (critical_depth++ == 0) pthread_mutex_lock(&critical);
  mux->depth++;
}

void portEXIT_CRITICAL(portMUX_TYPE *mux) {
  stand_in_require(critical_depth > 0 && mux->depth-- > 0, "a critical section was left that had not been entered");
  if (--critical_depth == 0) pthread_mutex_unlock(&critical);
}

static void *run_task(void *task) {
  current = task;
  current->run(current->argument);
  stand_in_require(false, "a task's function has returned");
  return NULL;
}

BaseType_t xTaskCreate(TaskFunction_t run, const char *name, uint32_t stack_bytes, void *argument, UBaseType_t priority,
                       TaskHandle_t *created) {
  (void)name;
  stand_in_require(priority <= HIGHEST_PRIORITY, "a task's priority is too high");
  TaskHandle_t task = malloc(sizeof *task);
  if (task == NULL) return -1;
  pthread_mutex_lock(&critical);
  *task = (struct Task){run, argument, tasks};
  tasks = task;
  pthread_mutex_unlock(&critical);
  if (created != NULL) *created = task;
  stand_in_use_heap(stack_bytes);
  pthread_t thread;
  return pthread_create(&thread, NULL, run_task, task) == 0 && pthread_detach(thread) == 0 ? pdPASS : -1;
}

void vTaskDelete(TaskHandle_t task) {
  stand_in_require(task == NULL || task == current, "on a virtual board a task can delete only itself");
  pthread_exit(NULL);
}

TaskHandle_t xTaskGetCurrentTaskHandle(void) { return current; }

TickType_t xTaskGetTickCount(void) { return (TickType_t)(esp_timer_get_time() / 1000 / portTICK_PERIOD_MS); }

static struct timespec after(struct timespec start, TickType_t ticks) {
  stand_in_require(critical_depth == 0, "a task has waited inside a critical section");
  int64_t ns = start.tv_nsec + (int64_t)ticks * portTICK_PERIOD_MS * 1000000;
  return (struct timespec){start.tv_sec + (time_t)(ns / SECOND_NS), (long)(ns % SECOND_NS)};
}

void vTaskDelay(TickType_t ticks) {
  struct timespec left = after((struct timespec){0, 0}, ticks);
  while (nanosleep(&left, &left) != 0 && errno == EINTR) continue;
}

/* macOS can time a wait only by the clock of the day. */
#ifdef __APPLE__
#define WAITING_CLOCK CLOCK_REALTIME
#define pthread_condattr_setclock(attributes, clock)
#else
#define WAITING_CLOCK CLOCK_MONOTONIC
#endif

static SemaphoreHandle_t create_semaphore(bool is_mutex) {
  SemaphoreHandle_t semaphore = calloc(1, sizeof *semaphore);
  if (semaphore == NULL) return NULL;
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, WAITING_CLOCK);
  pthread_cond_init(&semaphore->given, &attributes);
  pthread_mutex_init(&semaphore->lock, NULL);
  semaphore->is_free = semaphore->is_mutex = is_mutex;
  return semaphore;
}

SemaphoreHandle_t xSemaphoreCreateBinary(void) { return create_semaphore(false); }

SemaphoreHandle_t xSemaphoreCreateMutex(void) { return create_semaphore(true); }

BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks) {
  stand_in_require(semaphore != NULL, "a semaphore was taken that does not exist");
  struct timespec end;
  clock_gettime(WAITING_CLOCK, &end);
  end = after(end, ticks);
  pthread_mutex_lock(&semaphore->lock);
  while (!semaphore->is_free && pthread_cond_timedwait(&semaphore->given, &semaphore->lock, &end) == 0) continue;
  bool is_taken = semaphore->is_free;
  semaphore->is_free = false;
  if (is_taken) semaphore->holder = current;
  pthread_mutex_unlock(&semaphore->lock);
  return is_taken;
}

BaseType_t xSemaphoreGive(SemaphoreHandle_t semaphore) {
  stand_in_require(semaphore != NULL, "a semaphore was given that does not exist");
  pthread_mutex_lock(&semaphore->lock);
  bool was_taken = !semaphore->is_free;
  stand_in_require(!semaphore->is_mutex || !was_taken || semaphore->holder == current, "another task holds this mutex");
  semaphore->is_free = true;
  pthread_cond_signal(&semaphore->given);
  pthread_mutex_unlock(&semaphore->lock);
  return was_taken;
}
