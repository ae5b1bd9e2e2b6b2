/* SPDX-License-Identifier: MIT */

/* The calls that open a file or ask what it is. */

#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "tests/rig/rig.h"

static int open_file(int at, const char *path, int flags, mode_t mode)
{
	return syscall(SYS_openat, at, RIG_PATH(path), flags | O_LARGEFILE, mode);
}

static int open_file_va(int at, const char *path, int flags, va_list ap)
{
	bool creates = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;

	return open_file(at, path, flags, creates ? va_arg(ap, mode_t) : 0);
}

#define OPEN(name, at, ...)                                  \
	INTERPOSE(int, name, __VA_ARGS__, int flags, ...)    \
	{                                                    \
		va_list ap;                                  \
		int fd;                                      \
                                                             \
		va_start(ap, flags);                         \
		fd = open_file_va(at, path, flags, ap);      \
		va_end(ap);                                  \
		return fd;                                   \
	}                                                    \
	INTERPOSE(int, __##name##_2, __VA_ARGS__, int flags) \
	{                                                    \
		return open_file(at, path, flags, 0);        \
	}

OPEN(open, AT_FDCWD, const char *path)
OPEN(open64, AT_FDCWD, const char *path)
OPEN(openat, at, int at, const char *path)
OPEN(openat64, at, int at, const char *path)

#define STAT(name)                                       \
	INTERPOSE(int, name, const char *path, void *st) \
	{                                                \
		return REAL(name)(RIG_PATH(path), st);   \
	}
#define STATAT(name)                                                        \
	INTERPOSE(int, name, int at, const char *path, void *st, int flags) \
	{                                                                   \
		return REAL(name)(at, RIG_PATH(path), st, flags);           \
	}

STAT(stat)
STAT(stat64)
STAT(__stat64_time64)
STAT(lstat)
STAT(lstat64)
STAT(__lstat64_time64)
STATAT(fstatat)
STATAT(fstatat64)
STATAT(__fstatat64_time64)

INTERPOSE(int, statx, int at, const char *path, int flags, unsigned int mask, void *st)
{
	return REAL(statx)(at, RIG_PATH(path), flags, mask, st);
}
