/* Preloaded, it has a program list the folder that the variable DEVICES names in place of /dev. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

DIR *opendir(const char *path) {
    char other[4096];
    if (!strncmp(path, "/dev", 4)) snprintf(other, sizeof other, "%s%s", getenv("DEVICES"), path + 4), path = other;
    return ((DIR *(*)(const char *))dlsym(RTLD_NEXT, "opendir"))(path);
}
