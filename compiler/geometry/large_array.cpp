#include "compiler/geometry/large_array.h"

#include <malloc.h>
#include <sys/mman.h>

#include <memory>

namespace fabc {

void prepareLargeArray(void* start, size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  constexpr size_t kLarge = 16 * kHugePage;
  if (bytes < kLarge) return;
#ifdef __GLIBC__
  // Parsing thousands of obstacles leaves a free heap in pieces that one array cannot use.
  malloc_trim(0);
#endif
  // A wave's front is a diagonal, so each of its cells would lie on another small page.
  std::align(kHugePage, kHugePage, start, bytes);
  madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace fabc
