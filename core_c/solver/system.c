#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include "system.h"

#include <stdlib.h>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
typedef HANDLE NativeThread;
#else
#include <pthread.h>
#include <sys/mman.h>
#include <time.h>
typedef pthread_t NativeThread;
#endif

struct Thread {
    NativeThread native;
    void (*run)(void *);
    void *argument;
};

#ifdef _WIN32

double iqc_clock(void) {
    LARGE_INTEGER now, rate;
    QueryPerformanceCounter(&now);
    QueryPerformanceFrequency(&rate);
    return (double)now.QuadPart / (double)rate.QuadPart;
}

void iqc_nap(void) {
    Sleep(0); /* Sleep(1) can last 15 ms, longer than the wait that it is part of. */
}

void iqc_doze(void) {
    Sleep(5);
}

static unsigned __stdcall enter(void *thread) {
    ((Thread *)thread)->run(((Thread *)thread)->argument);
    return 0;
}

static bool launch(Thread *thread) {
    thread->native = (HANDLE)_beginthreadex(NULL, 0, enter, thread, 0, NULL);
    return thread->native != NULL;
}

static void wait_for(Thread *thread) {
    WaitForSingleObject(thread->native, INFINITE);
    CloseHandle(thread->native);
}

#else

double iqc_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void iqc_nap(void) {
    nanosleep(&(struct timespec){.tv_nsec = 10000}, NULL);
}

void iqc_doze(void) {
    nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
}

static void *enter(void *thread) {
    ((Thread *)thread)->run(((Thread *)thread)->argument);
    return NULL;
}

static bool launch(Thread *thread) {
    return pthread_create(&thread->native, NULL, enter, thread) == 0;
}

static void wait_for(Thread *thread) {
    pthread_join(thread->native, NULL);
}

#endif

void iqc_prefer_large_pages(void *start, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t page = 4096, skip = -(uintptr_t)start % page;
    if (start && bytes >= 4 << 20)
        madvise((char *)start + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

Thread *iqc_thread_start(void (*run)(void *), void *argument) {
    Thread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    thread->run = run;
    thread->argument = argument;
    if (launch(thread))
        return thread;
    free(thread);
    return NULL;
}

void iqc_thread_join(Thread *thread) {
    if (thread)
        wait_for(thread);
    free(thread);
}
