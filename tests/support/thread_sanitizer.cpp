// The thread sanitizer takes every clone() for a fork, and aborts when Qt starts a process that shares the
// parent's memory. Under that sanitizer alone, this makes such a call a real fork.
#if defined(__has_feature)
#if __has_feature(thread_sanitizer)

#include <sched.h>

using Clone = int(int (*)(void*), void*, int, void*, int*, void*, int*);
extern "C" Clone sanitizersClone __asm__("__interceptor_clone");
extern "C" Clone cloneAsFork __asm__("clone");

int cloneAsFork(int (*start)(void*), void* stack, int flags, void* argument, int* parent, void* storage,
                int* child) {
    return sanitizersClone(start, stack, flags & ~(CLONE_VM | CLONE_VFORK), argument, parent, storage, child);
}

#endif
#endif
