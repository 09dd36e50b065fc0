/* The plainest libmodbus master: it reads the DAT 1400's live block from each unit in turn, until it is killed.
 *
 *   libmodbus_loop rtu DEVICE BAUD UNITS TIMEOUT_MS      as fast as it can
 *   libmodbus_loop tcp FIRST_PORT UNITS PERIOD_MS        one round a period, on 127.0.0.1 */
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LIVE_REGISTERS = 9, MAX_UNITS = 1020 };
static uint16_t registers[LIVE_REGISTERS];

static modbus_t *connected(modbus_t *context) {
  if (!context || modbus_connect(context)) perror("connect"), exit(1);
  return context;
}

static void poll_line(const char *device, int baud, int units, int timeout_ms) {
  modbus_t *line = connected(modbus_new_rtu(device, baud, 'N', 8, 1));
  modbus_set_response_timeout(line, 0, timeout_ms * 1000);
  for (int unit = 0;; unit = (unit + 1) % units) {
    modbus_set_slave(line, unit + 1);
    modbus_read_registers(line, 0, LIVE_REGISTERS, registers);
  }
}

static void poll_fleet(int first_port, int units, int period_ms) {
  static modbus_t *fleet[MAX_UNITS];
  if (units > MAX_UNITS) fprintf(stderr, "libmodbus uses select(), and takes %d units at most\n", MAX_UNITS), exit(2);
  for (int i = 0; i < units; i++) fleet[i] = connected(modbus_new_tcp("127.0.0.1", first_port + i));
  struct timespec next;
  for (clock_gettime(CLOCK_MONOTONIC, &next);; clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, 0)) {
    for (int i = 0; i < units; i++) modbus_read_registers(fleet[i], 0, LIVE_REGISTERS, registers);
    next.tv_nsec += period_ms * 1000000L;
    next.tv_sec += next.tv_nsec / 1000000000L, next.tv_nsec %= 1000000000L;
  }
}

int main(int argc, char **argv) {
  if (argc == 6 && !strcmp(argv[1], "rtu")) poll_line(argv[2], atoi(argv[3]), atoi(argv[4]), atoi(argv[5]));
  if (argc == 5 && !strcmp(argv[1], "tcp")) poll_fleet(atoi(argv[2]), atoi(argv[3]), atoi(argv[4]));
  return fprintf(stderr, "usage: see the head of libmodbus_loop.c\n"), 2;
}
