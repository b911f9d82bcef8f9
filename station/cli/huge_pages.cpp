#include "station/cli/huge_pages.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <climits>
#include <cstdlib>

namespace lcdqc {

void use_huge_pages() {
    constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;
    constexpr std::size_t heap_bytes = 400 * huge_page_bytes;  // only addresses, until they are touched
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
    // The advice stays on the heap after the block is freed. Where it is refused, pages are merely small.
    if (void* block = std::aligned_alloc(huge_page_bytes, heap_bytes)) {
        madvise(block, heap_bytes, MADV_HUGEPAGE);
        std::free(block);
    }
}

}  // namespace lcdqc
