#include "agent/capacity.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include "support/system.h"

#include "frames.h"
#include "support/memory.h"

enum { RESERVED_PIDS = 300 };

/* The number after `prefix` on the first line that starts so, or UINT64_MAX. */
static uint64_t read_number(const char *path, const char *prefix) {
    uint64_t value = UINT64_MAX;
    FILE *in = fopen(path, "re");
    if (!in) return value;
    for (char line[256]; fgets(line, sizeof line, in);) {
        if (strncmp(line, prefix, strlen(prefix)) != 0) continue;
        char *end = NULL;
        uint64_t parsed = strtoull(line + strlen(prefix), &end, 10);
        if (end > line + strlen(prefix)) value = parsed;
        break;
    }
    fclose(in);
    return value;
}

static uint64_t soft_limit(__rlimit_resource_t resource) {
    struct rlimit limit = {RLIM_INFINITY, RLIM_INFINITY};
    getrlimit(resource, &limit);
    return limit.rlim_cur;
}

static uint64_t count_own_tasks(void) {
    uint64_t tasks = 0;
    DIR *proc = opendir("/proc");
    if (!proc) return 0;
    for (struct dirent *entry; (entry = readdir(proc));) {
        char path[sizeof entry->d_name + 8];
        struct stat info;
        snprintf(path, sizeof path, "%s/task", entry->d_name);
        if (entry->d_name[0] >= '1' && entry->d_name[0] <= '9' &&
            fstatat(dirfd(proc), path, &info, 0) == 0 && info.st_uid == getuid())
            tasks += info.st_nlink > 2 ? info.st_nlink - 2 : 1;
    }
    closedir(proc);
    return tasks;
}

static void tighten(capacity *c, uint64_t limit, uint64_t used, const char *name) {
    uint64_t room = limit > used ? limit - used : 0;
    if (limit == UINT64_MAX || room >= c->processes) return;
    c->processes = room;
    c->process_limit = name;
}

static uint64_t read_cgroup_number(const char *group, const char *file) {
    char *path = memory_format("/sys/fs/cgroup%s/%s", group, file);
    uint64_t value = read_number(path, "");
    free(path);
    return value;
}

/* cpu.max holds the time that the group may use in each period, or "max", and then the period. */
static void tighten_cores(capacity *c, const char *group) {
    char *path = memory_format("/sys/fs/cgroup%s/cpu.max", group), line[64] = "", *rest = NULL;
    FILE *in = fopen(path, "re");
    if (in && !fgets(line, sizeof line, in)) line[0] = '\0';
    if (in) fclose(in);
    free(path);
    uint64_t quota = strtoull(line, &rest, 10), period = strtoull(rest, NULL, 10);
    if (quota && period && (quota - 1) / period + 1 < c->cores) c->cores = (quota - 1) / period + 1;
}

/* A limit can sit on this process's control group or on any above it. */
static void tighten_by_cgroups(capacity *c) {
    FILE *in = fopen("/proc/self/cgroup", "re");
    if (!in) return;
    for (char line[4096]; fgets(line, sizeof line, in);) {
        if (strncmp(line, "0::", 3) != 0) continue;
        char *group = line + 3;
        for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
            *end = '\0';
            tighten(c, read_cgroup_number(group, "pids.max"),
                    read_cgroup_number(group, "pids.current"),
                    "the control group's pids.max (systemd's TasksMax, Docker's --pids-limit)");
            tighten_cores(c, group);
            uint64_t memory_kib = read_cgroup_number(group, "memory.max") / 1024;
            if (memory_kib < c->memory_kib) c->memory_kib = memory_kib;
        }
    }
    fclose(in);
}

static uint64_t ephemeral_ports(void) {
    char line[64] = "32768 60999", *second = NULL;
    FILE *in = fopen("/proc/sys/net/ipv4/ip_local_port_range", "re");
    if (in && !fgets(line, sizeof line, in)) line[0] = '\0';
    if (in) fclose(in);
    uint64_t first = strtoull(line, &second, 10);
    return strtoull(second, NULL, 10) + 1 - first;
}

capacity capacity_measure(const agent_options *options, bool one_address) {
    capacity c = {UINT32_MAX - 1, soft_limit(RLIMIT_NOFILE),
                  read_number("/proc/meminfo", "MemAvailable:"), "cleave itself"};
    struct sysinfo system = {0};
    sysinfo(&system);
    c.cores = system_cores();
    if (getuid() != 0)
        tighten(&c, soft_limit(RLIMIT_NPROC), count_own_tasks(),
                "the hard limit on processes (ulimit -u)");
    tighten(&c, read_number("/proc/sys/kernel/pid_max", ""), system.procs + (uint64_t)RESERVED_PIDS,
            "sysctl kernel.pid_max");
    tighten(&c, read_number("/proc/sys/kernel/threads-max", ""), system.procs,
            "sysctl kernel.threads-max");
    tighten_by_cgroups(&c);
    c.tasks = c.processes; /* The limits below bind only vertex processes. */
    c.task_limit = c.process_limit;
    tighten(&c, c.files, AGENT_FILES, "the hard limit on open files (ulimit -n)");
    tighten(&c, c.memory_kib / PROCESS_KIB, 0, "the free memory");
    tighten(&c, options->capacity, 0, "--capacity");
    if (options->first_port)
        tighten(&c, options->last_port + 1, options->first_port, "--ports");
    else if (one_address)
        tighten(&c, ephemeral_ports() / 2, 0, "sysctl net.ipv4.ip_local_port_range");
    return c;
}
