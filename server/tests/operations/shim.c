// Preloaded into the program under test, to stand between it and the C library.
//
// With SHIM_CLOCKS naming a file of two numbers, the wall clock and the monotonic one are ahead by that many seconds.
// With SHIM_WATCHER naming a socket, the program halts after each call that changes or flushes a file, until the
// watcher has looked. It sends the inode that was flushed, or 0.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static int watcher = -1;

__attribute__((constructor)) static void connect_to_watcher(void) {
    const char *path = getenv("SHIM_WATCHER");
    if (!path) return;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    strncpy(address.sun_path, path, sizeof address.sun_path - 1);
    watcher = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(watcher, (struct sockaddr *)&address, sizeof address) != 0) abort();
}

// The inode of a file or a folder, and 0 for a socket or a pipe.
static uint64_t inode_of(int descriptor) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return 0;
    return S_ISREG(status.st_mode) || S_ISDIR(status.st_mode) ? status.st_ino : 0;
}

static void halt(uint64_t flushed) {
    int error = errno;
    char go_on;
    send(watcher, &flushed, sizeof flushed, MSG_NOSIGNAL);
    while (recv(watcher, &go_on, 1, 0) < 0 && errno == EINTR) {}
    errno = error;
}

#define HALT_AFTER(call, counts, flushed)         \
    if (watcher < 0 || !(counts)) return call;    \
    pthread_mutex_lock(&turn);                    \
    __typeof__(call) result = call;               \
    if (result >= 0) halt(flushed);               \
    pthread_mutex_unlock(&turn);                  \
    return result;

#define WRITES(type, name, parameters, arguments) type name parameters { HALT_AFTER(REAL(name) arguments, inode_of(fd), 0) }
#define NAMES(name, parameters, arguments) int name parameters { HALT_AFTER(REAL(name) arguments, 1, 0) }
#define FLUSHES(name) int name(int fd) { HALT_AFTER(REAL(name)(fd), 1, inode_of(fd)) }
#define OPENS(name)                                                                    \
    int name(const char *path, int flags, ...) {                                       \
        va_list rest;                                                                  \
        va_start(rest, flags);                                                         \
        mode_t mode = va_arg(rest, mode_t);                                            \
        va_end(rest);                                                                  \
        HALT_AFTER(REAL(name)(path, flags, mode), flags & (O_CREAT | O_TRUNC), 0)      \
    }

WRITES(ssize_t, write, (int fd, const void *bytes, size_t count), (fd, bytes, count))
WRITES(ssize_t, writev, (int fd, const struct iovec *parts, int count), (fd, parts, count))
WRITES(ssize_t, pwrite, (int fd, const void *bytes, size_t count, off_t at), (fd, bytes, count, at))
WRITES(ssize_t, pwrite64, (int fd, const void *bytes, size_t count, off64_t at), (fd, bytes, count, at))
WRITES(ssize_t, sendfile64, (int fd, int from, off64_t *at, size_t count), (fd, from, at, count))
WRITES(ssize_t, copy_file_range, (int from, off64_t *at, int fd, off64_t *to, size_t count, unsigned flags),
       (from, at, fd, to, count, flags))
WRITES(int, ftruncate, (int fd, off_t length), (fd, length))
WRITES(int, ftruncate64, (int fd, off64_t length), (fd, length))
NAMES(rename, (const char *from, const char *to), (from, to))
NAMES(mkdir, (const char *path, mode_t mode), (path, mode))
NAMES(rmdir, (const char *path), (path))
NAMES(unlink, (const char *path), (path))
NAMES(unlinkat, (int folder, const char *path, int flags), (folder, path, flags))
FLUSHES(fsync)
FLUSHES(fdatasync)
OPENS(open)
OPENS(open64)

int clock_gettime(clockid_t clock, struct timespec *time) {
    int result = REAL(clock_gettime)(clock, time);
    const char *path = getenv("SHIM_CLOCKS");
    FILE *file = path ? fopen(path, "re") : NULL;
    if (!file) return result;
    long wall = 0, monotonic = 0;
    if (fscanf(file, "%ld %ld", &wall, &monotonic) == 2) {
        time->tv_sec += clock == CLOCK_REALTIME ? wall : clock == CLOCK_MONOTONIC ? monotonic : 0;
    }
    fclose(file);
    return result;
}
