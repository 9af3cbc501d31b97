#pragma once

#include <cstdlib>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace sidestep {

/// Returns the allocator's free memory to the operating system.
inline void trim_heap() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

/// `trim_heap` leaves the free end of each thread's heap, which glibc otherwise lets grow to 64 MB.
inline void keep_heap_ends_short() {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
    // Setting one threshold stops the other from adapting, so it gets the value that it would reach.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
}

}  // namespace sidestep
