/* Stands in for a Raspberry Pi's devices beneath the real spidev, rpi_ws281x and gpiod.
 * It is loaded by LD_PRELOAD.
 *
 * The Pi's paths lead into the folder $SHIM_ROOT. An SPI device there is a plain file, to which
 * each transfer is appended as a record. spi_shim.py makes the folder and reads the records.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) \
    ({ static __typeof__(name) *real; real ? real : (real = dlsym(RTLD_NEXT, #name)); })
#define MAX_FDS 1024
#define NS_PER_SECOND 1000000000ULL
#define BUFSIZ_PATH "/sys/module/spidev/parameters/bufsiz"
#define GPIO_CHIP "/dev/gpiochip"
#define MAILBOX_LOCK_MEMORY 0x3000d

struct record {
    uint64_t started_ns;
    uint32_t clock_hz, size, kept, mode, flags, unused;
};

enum { SILENT = 1, NINTH_CLOCK_HELD = 2, NINTH_CLOCK_LOW = 4, IDLE_HIGH = 8 };

/* How a bus departs from the ideal. A test may change it at any time. */
struct wire {
    double slowdown;
    uint32_t flags, delay_us;
    uint64_t pause_ns;
};

static struct device {
    enum { OTHER, SPI, MAILBOX, CHIP, LINE } kind;
    uint8_t mode, bits;
    uint32_t clock_hz, bufsiz;
    int records, keeps_bytes, takes_time;
    char *failing, *wire;
    int chip, pin;
    uint64_t line_flags;
} devices[MAX_FDS];

static int starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static int is_set(const char *name) {
    const char *value = getenv(name);
    return value && *value == '1';
}

static uint64_t monotonic_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

#include "gpio_shim.c"

/* The path to use in place of `path`, or NULL where the test denies access. */
static const char *redirect(const char *path, char *buffer) {
    static const char *const stood_in[] = {
        "/dev/spidev", "/dev/gpiomem", "/dev/mem", "/dev/vcio", GPIO_CHIP,
        "/sys/module/spidev", "/proc/cpuinfo", "/proc/device-tree",
        "/sys/class/spi_master", "/sys/class/dma", "/boot",
    };
    const char *root = getenv("SHIM_ROOT");
    for (size_t i = 0; root && i < sizeof stood_in / sizeof *stood_in; i++) {
        if (!starts_with(path, stood_in[i])) continue;
        snprintf(buffer, PATH_MAX, "%s%s.denied", root, path);
        if (REAL(access)(buffer, F_OK) == 0) return errno = EACCES, NULL;
        snprintf(buffer, PATH_MAX, "%s%s.barred", root, path);
        if (REAL(access)(buffer, F_OK) == 0) return errno = EPERM, NULL;
        snprintf(buffer, PATH_MAX, "%s%s", root, path);
        return buffer;
    }
    return path;
}

static struct device *device_of(int fd) {
    return fd >= 0 && fd < MAX_FDS && devices[fd].kind != OTHER ? &devices[fd] : NULL;
}

/* A process that was killed in the middle of a record leaves a stump. */
static int drop_unfinished_record(int fd) {
    off_t end = lseek(fd, 0, SEEK_END), whole = 0;
    struct record record;
    while (pread(fd, &record, sizeof record, whole) == sizeof record &&
           whole + (off_t)sizeof record + record.kept <= end)
        whole += sizeof record + record.kept;
    return whole < end ? ftruncate(fd, whole) : 0;
}

static void attach_spi(int fd, const char *file) {
    struct device *device = &devices[fd];
    *device = (struct device){
        .kind = SPI, .bits = 8, .clock_hz = 125000000, .bufsiz = 4096,
        .records = is_set("SHIM_RECORD"), .keeps_bytes = is_set("SHIM_KEEP_BYTES"),
        .takes_time = is_set("SHIM_WIRE_TIME"),
    };
    FILE *setting = fopen(BUFSIZ_PATH, "r");
    if (setting && (fscanf(setting, "%u", &device->bufsiz) != 1 || fclose(setting))) abort();
    if (asprintf(&device->failing, "%s.failing", file) < 0 || drop_unfinished_record(fd)) abort();
    if (asprintf(&device->wire, "%s.wire", file) < 0) abort();
}

static int open_file(const char *path, int flags, mode_t mode) {
    char buffer[PATH_MAX];
    const char *file = redirect(path, buffer);
    if (!file) return -1;
    int is_spi = file != path && starts_with(path, "/dev/spidev");
    int fd = REAL(open64)(file, is_spi ? O_RDWR | O_APPEND | O_CLOEXEC : flags, mode);
    if (fd < 0 || fd >= MAX_FDS || file == path) return fd;
    if (is_spi) attach_spi(fd, file);
    if (starts_with(path, "/dev/vcio")) devices[fd] = (struct device){.kind = MAILBOX};
    if (starts_with(path, GPIO_CHIP))
        devices[fd] = (struct device){.kind = CHIP, .chip = atoi(path + strlen(GPIO_CHIP))};
    return fd;
}

static int read_wire(const struct device *device, struct wire *wire) {
    int fd = REAL(open64)(device->wire, O_RDONLY | O_CLOEXEC);
    if (fd < 0) return 0;
    if (read(fd, wire, sizeof *wire) != sizeof *wire) abort();
    REAL(close)(fd);
    return 1;
}

static int is_silent(const uint8_t *data, size_t size) {
    return size == 0 || (data[0] == 0 && memcmp(data, data + 1, size - 1) == 0);
}

static ssize_t transfer(int fd, const void *data, size_t size, uint32_t clock_hz) {
    struct device *device = &devices[fd];
    uint64_t started = monotonic_ns();
    if (size > device->bufsiz) return errno = EMSGSIZE, -1;
    struct wire wire = {.slowdown = 1};
    int takes_time = (device->records && read_wire(device, &wire)) || device->takes_time;
    clock_hz /= wire.slowdown;
    if (device->records) {
        if (REAL(access)(device->failing, F_OK) == 0) return errno = EIO, -1;
        size_t kept = device->keeps_bytes ? size : 0;
        uint32_t flags = wire.flags | (is_silent(data, size) ? SILENT : 0);
        struct record record = {started, clock_hz, size, kept, device->mode, flags, 0};
        struct iovec parts[] = {{&record, sizeof record}, {(void *)data, kept}};
        if (writev(fd, parts, 2) < 0) return -1;
    }
    if (takes_time) {
        uint64_t clocks = size * (wire.flags & (NINTH_CLOCK_HELD | NINTH_CLOCK_LOW) ? 9 : 8);
        uint64_t done = started + clocks * NS_PER_SECOND / clock_hz + wire.delay_us * 1000ULL;
        done += size * wire.pause_ns;
        struct timespec until = {done / NS_PER_SECOND, done % NS_PER_SECOND};
        while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL) == EINTR) {}
    }
    return size;
}

static int send_message(int fd, const struct spi_ioc_transfer *parts, size_t count) {
    int total = 0;
    for (const struct spi_ioc_transfer *part = parts; part < parts + count; part++) {
        uint32_t clock_hz = part->speed_hz ? part->speed_hz : devices[fd].clock_hz;
        if (part->tx_buf && transfer(fd, (void *)(uintptr_t)part->tx_buf, part->len, clock_hz) < 0)
            return -1;
        if (part->rx_buf) memset((void *)(uintptr_t)part->rx_buf, 0, part->len);
        total += part->len;
    }
    return total;
}

static int spi_ioctl(int fd, uint32_t request, void *argument) {
    struct device *device = &devices[fd];
    uint8_t *byte = argument;
    uint32_t *word = argument;
    switch (request) {
    case SPI_IOC_RD_MODE: return *byte = device->mode, 0;
    case SPI_IOC_WR_MODE: return device->mode = *byte, 0;
    case SPI_IOC_RD_MODE32: return *word = device->mode, 0;
    case SPI_IOC_WR_MODE32: return device->mode = *word, 0;
    case SPI_IOC_RD_BITS_PER_WORD: return *byte = device->bits, 0;
    case SPI_IOC_WR_BITS_PER_WORD: return device->bits = *byte, 0;
    case SPI_IOC_RD_MAX_SPEED_HZ: return *word = device->clock_hz, 0;
    case SPI_IOC_WR_MAX_SPEED_HZ: return device->clock_hz = *word, 0;
    }
    if (_IOC_TYPE(request) != SPI_IOC_MAGIC || _IOC_NR(request) != 0) return errno = ENOTTY, -1;
    return send_message(fd, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
}

/* The firmware's part: each allocation gets the next megabyte of the stand-in /dev/mem. */
static int mailbox_ioctl(uint32_t *message) {
    static uint32_t allocations;
    message[5] = message[2] == MAILBOX_LOCK_MEMORY ? 0xC0000000 | ++allocations << 20 : 1;
    return 0;
}

int ioctl(int fd, unsigned long request, ...) {
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    struct device *device = device_of(fd);
    if (!device) return REAL(ioctl)(fd, request, argument);
    if (device->kind == CHIP) return chip_ioctl(fd, request, argument);
    if (device->kind == LINE) return line_ioctl(device, request, argument);
    return device->kind == SPI ? spi_ioctl(fd, request, argument) : mailbox_ioctl(argument);
}

ssize_t write(int fd, const void *data, size_t size) {
    struct device *device = device_of(fd);
    if (!device || device->kind != SPI) return REAL(write)(fd, data, size);
    return transfer(fd, data, size, device->clock_hz);
}

int close(int fd) {
    struct device *device = device_of(fd);
    if (device) {
        if (device->kind == LINE) record_level(device, RELEASED);
        free(device->failing);
        free(device->wire);
        device->kind = OTHER;
    }
    return REAL(close)(fd);
}

#define OPEN(name)                                                                         \
    int name(const char *path, int flags, ...) {                                           \
        va_list rest;                                                                      \
        va_start(rest, flags);                                                             \
        int creates = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;                 \
        mode_t mode = creates ? va_arg(rest, mode_t) : 0;                                  \
        va_end(rest);                                                                      \
        return open_file(path, flags, mode);                                               \
    }
OPEN(open)
OPEN(open64)

#define REDIRECT(result, name, second, refusal)                                            \
    result name(const char *path, second argument) {                                       \
        char buffer[PATH_MAX];                                                             \
        const char *file = redirect(path, buffer);                                         \
        return file ? REAL(name)(file, argument) : refusal;                                \
    }
REDIRECT(FILE *, fopen, const char *, NULL)
REDIRECT(FILE *, fopen64, const char *, NULL)
REDIRECT(int, access, int, -1)
REDIRECT(int, stat, struct stat *, -1)
REDIRECT(int, stat64, struct stat64 *, -1)
