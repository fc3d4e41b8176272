// Preloaded, it shows a process WSL2's device file, without which `auto` looks for no card.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <string.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static const char *disguise(const char *path) { return strcmp(path, "/dev/dxg") == 0 ? "/" : path; }

// Which of these .NET calls depends on the C library that it was built against.
int stat64(const char *path, void *status) { return REAL(stat64)(disguise(path), status); }
int lstat64(const char *path, void *status) { return REAL(lstat64)(disguise(path), status); }
int __xstat64(int version, const char *path, void *status) { return (void)version, stat64(path, status); }
int __lxstat64(int version, const char *path, void *status) { return (void)version, lstat64(path, status); }
