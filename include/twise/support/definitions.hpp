#pragma once

// A public header declares its functions, and then, under `#if TWISE_DEFINITIONS`, defines them.
//
// By default every definition is inline, and there is nothing to link. A program that would rather
// compile them once defines TWISE_SEPARATE_COMPILATION in all of its files, and TWISE_IMPLEMENTATION in
// the one that is to hold them. The CMake target twise::compiled does both.

#if defined(TWISE_IMPLEMENTATION)
#define TWISE_DEFINITIONS 1
#define TWISE_INLINE
#elif defined(TWISE_SEPARATE_COMPILATION)
#define TWISE_DEFINITIONS 0
#else
#define TWISE_DEFINITIONS 1
#define TWISE_INLINE inline
#endif
