/* An Ethernet fleet for benchmarks: COUNT DAT 1400 look-alikes answering Modbus TCP reads on
 * 127.0.0.1, one port each from FIRST_PORT. It is in C so that it costs less than what it measures.
 *
 *   cc -O2 -o fleet fleet.c && ./fleet FIRST_PORT COUNT SECONDS [WRAP_MS]
 *
 * The load changes on every poll and no weighing is ever made. Once a second it prints the number
 * of live-block reads (function 3 from address 0) served so far. It stops after SECONDS.
 *
 * With WRAP_MS the load is the time of the poll, in milliseconds modulo that, so whoever gets a
 * weight can tell how old it is. */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum { MAX_FD = 1 << 16, MAX_ADU = 260 };
static struct peer { int listening, held; unsigned polls; unsigned char in[MAX_ADU]; } peers[MAX_FD];
static unsigned long polls;
static long wrap_ms, clock_ms;

/* The value of register `number` (1-based, as in the manual), or -1 where the map has a hole. */
static int value(const struct peer *p, int number) {
  static const int spans[][2] = {{1, 9}, {101, 104}, {201, 204}, {1001, 1007}, {1101, 1111}, {1151, 1172},
                                 {1201, 1206}, {1301, 1308}, {1401, 1416}, {1501, 1508}, {2100, 2100}};
  switch (number) {
    case 3: case 5: case 7: return wrap_ms ? clock_ms % wrap_ms : 1000 + p->polls % 5000;
    case 1101: case 1102: return 1;
    case 1104: return 3000;
    case 1105: return 20000;
    case 1302: return 15000;
  }
  for (unsigned i = 0; i < sizeof spans / sizeof *spans; i++)
    if (number >= spans[i][0] && number <= spans[i][1]) return 0;
  return -1;
}

static void answer(int fd, struct peer *p) {
  unsigned char out[MAX_ADU];
  int first = p->in[8] << 8 | p->in[9], count = p->in[10] << 8 | p->in[11];
  int exception = p->in[7] != 3 ? 1 : count < 1 || count > 125 ? 3 : 0;
  struct timespec now;
  if (wrap_ms) clock_gettime(CLOCK_REALTIME, &now), clock_ms = now.tv_sec * 1000 + now.tv_nsec / 1000000;
  memcpy(out, p->in, 8);
  for (int i = 0; i < count && !exception; i++) {
    int v = value(p, first + i + 1);
    if (v < 0) exception = 2;
    out[9 + 2 * i] = v >> 8, out[10 + 2 * i] = v;
  }
  if (!exception && first == 0) polls++, p->polls++;
  if (exception) out[7] |= 0x80;
  out[8] = exception ? exception : 2 * count;
  out[4] = 0, out[5] = exception ? 3 : 3 + 2 * count;
  send(fd, out, 6 + out[5], MSG_NOSIGNAL);
}

static void watch(int epoll, int fd, int listening) {
  if (fd < 0 || fd >= MAX_FD) perror("socket"), exit(1);
  peers[fd] = (struct peer){.listening = listening};
  epoll_ctl(epoll, EPOLL_CTL_ADD, fd, &(struct epoll_event){EPOLLIN, {.fd = fd}});
}

static void receive(int fd, struct peer *p) {
  int got = read(fd, p->in + p->held, MAX_ADU - p->held);
  if (got <= 0) { close(fd); return; }
  for (p->held += got; p->held >= 6 && p->held >= 6 + p->in[5];) {
    int length = 6 + p->in[5];
    answer(fd, p);
    memmove(p->in, p->in + length, p->held -= length);
  }
}

int main(int argc, char **argv) {
  if (argc != 4 && argc != 5) return fprintf(stderr, "usage: fleet FIRST_PORT COUNT SECONDS [WRAP_MS]\n"), 2;
  if (argc == 5) wrap_ms = atol(argv[4]);
  struct rlimit files;
  getrlimit(RLIMIT_NOFILE, &files), files.rlim_cur = files.rlim_max, setrlimit(RLIMIT_NOFILE, &files);
  int epoll = epoll_create1(0), on = 1;
  for (int i = 0; i < atoi(argv[2]); i++) {
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    struct sockaddr_in at = {AF_INET, htons(atoi(argv[1]) + i), {htonl(INADDR_LOOPBACK)}, {0}};
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    if (bind(fd, (void *)&at, sizeof at) || listen(fd, 8)) return perror("listen"), 1;
    watch(epoll, fd, 1);
  }
  for (time_t shown = 0, end = time(0) + atoi(argv[3]); time(0) < end;) {
    struct epoll_event events[256];
    for (int n = epoll_wait(epoll, events, 256, 5); n-- > 0;) {
      int fd = events[n].data.fd;
      if (peers[fd].listening) watch(epoll, accept(fd, 0, 0), 0);
      else receive(fd, &peers[fd]);
    }
    if (time(0) != shown) shown = time(0), printf("%lu\n", polls), fflush(stdout);
  }
}
