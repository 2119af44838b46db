#include "core/matrix.h"

#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace ntf {

void AlignedFree::operator()(void* memory) const noexcept {
  ::operator delete(memory, std::align_val_t(alignment));
}

std::unique_ptr<void, AlignedFree> allocate_aligned(std::size_t bytes) {
  constexpr std::size_t kCacheLine = 64;
  constexpr std::size_t kHugePage = std::size_t{1} << 21;
  const std::size_t alignment = bytes >= kHugePage ? kHugePage : kCacheLine;
  const std::size_t rounded = (bytes + alignment - 1) / alignment * alignment;
  void* const memory = ::operator new(rounded, std::align_val_t(alignment));
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) madvise(memory, rounded, MADV_HUGEPAGE);
#endif
  return {memory, AlignedFree{alignment}};
}

}  // namespace ntf
